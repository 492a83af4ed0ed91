export interface HasParent {
  readonly parent: number | null;
}

/** For a tree given as a list, the places of each node's children, in the order of the list. */
export function childrenOf(nodes: readonly HasParent[]): number[][] {
  const children = nodes.map((): number[] => []);
  for (const [at, { parent }] of nodes.entries()) if (parent !== null) children[parent].push(at);
  return children;
}
