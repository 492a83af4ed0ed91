import { hierarchy, tree } from 'd3-hierarchy';
import { childrenOf, type HasParent } from './children.js';
import { renderTree, type TreeDrawing } from './render-tree.js';

export type { DrawnNode, TreeDrawing } from './render-tree.js';

/** Each node's vertical place, in rows from 0, by the tidy layout: parents are centred, and subtrees packed closely. */
export function layoutRows(nodes: readonly HasParent[]): number[] {
  const children = childrenOf(nodes);
  const layout = tree<number>()
    .nodeSize([1, 1])
    .separation((a, b) => (a.parent === b.parent ? 1 : 1.15));
  const rows = new Array<number>(nodes.length);
  layout(hierarchy(0, (node) => children[node])).each(({ data, x }) => {
    rows[data] = x;
  });
  const top = rows.reduce((least, row) => Math.min(least, row));
  return rows.map((row) => Math.round((row - top) * 100) / 100);
}

/** A labelled tree as a standalone SVG picture. */
export function treeSvg(drawing: TreeDrawing): string {
  return renderTree(drawing, layoutRows(drawing.nodes));
}
