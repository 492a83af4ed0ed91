import { accurateSum } from '../support/accurate-sum.js';
import { FragtreeError } from '../support/errors.js';
import type { Edge, Graph } from './graph.js';

export interface VerifiedTree {
  /** Breadth first: every edge comes after the edge into its tail. */
  readonly edges: Edge[];
  readonly weight: number;
}

type Edges = Record<'colors' | 'from' | 'to' | 'weights', ArrayLike<number>> & Pick<Graph, 'root'>;

function refuse(fault: string): never {
  throw new FragtreeError('internal', `The solver produced an invalid tree: ${fault}. Please report this graph.`);
}

/** Checks that the edges with these numbers form a colourful tree below the root, trusting only the input graph. */
export function verifyTree(graph: Edges, edgeNumbers: Iterable<number>): VerifiedTree {
  const outEdges = new Map<number, Edge[]>();
  const usedColors = new Set<number>();
  for (const number of edgeNumbers) {
    const edge = { from: graph.from[number], to: graph.to[number], weight: graph.weights[number] };
    if (edge.to === undefined) refuse(`there is no edge ${number}`);
    if (edge.to === graph.root) refuse('an edge enters the root');
    if (usedColors.has(graph.colors[edge.to])) refuse(`colour ${graph.colors[edge.to]} is used twice`);
    usedColors.add(graph.colors[edge.to]);
    const siblings = outEdges.get(edge.from);
    if (siblings) siblings.push(edge);
    else outEdges.set(edge.from, [edge]);
  }

  const edges: Edge[] = [];
  for (let parent = -1; parent < edges.length; parent++) {
    const children = outEdges.get(parent < 0 ? graph.root : edges[parent].to) ?? [];
    for (const edge of children.sort((a, b) => a.to - b.to)) edges.push(edge);
  }
  if (edges.length < usedColors.size) refuse('a vertex is not connected to the root');
  return { edges, weight: accurateSum(edges.map((edge) => edge.weight)) };
}
