import type { TreeNode } from '../../identify/result.js';
import { customaryFormula } from './customary-formula.js';
import { formulaLabel } from './markup.js';
import type { DrawnNode } from './render-tree.js';
import { fixed, percent } from './wording.js';

/** Ions in the boxes, tinted by intensity, and losses on the edges. */
export function fragmentNodes(tree: readonly TreeNode[]): DrawnNode[] {
  return tree.map((node) => ({
    parent: node.parent,
    label: formulaLabel(node.ionFormula),
    detail: `${fixed(node.mz, 4)} · ${node.peak === null ? 'no peak' : percent(node.relativeIntensity)}`,
    edge: node.loss === null ? undefined : [{ text: '−' }, ...formulaLabel(customaryFormula(node.loss))],
    shade: Math.sqrt(Math.min(1, node.relativeIntensity)),
  }));
}
