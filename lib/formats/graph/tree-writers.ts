import type { Graph } from '../../graph/graph.js';
import type { BestTreesResult, SolveResult } from '../../solve/result.js';
import { printable } from '../drawing/markup.js';

export interface SolvedFile<Result = SolveResult | BestTreesResult> {
  readonly file: string;
  readonly result: Result;
  readonly seconds: { readonly read: number; readonly solve: number };
  readonly graph: Pick<Graph, 'colors' | 'root'>;
}

/** One tree of a file, as all formats but JSON show it. */
export interface ShownTree extends SolvedFile<SolveResult> {
  /** Among the best few, from 1. */
  readonly rank?: number;
}

/** A result without a tree is shown as one of weight −Infinity. */
export function treesToShow({ result, ...rest }: SolvedFile): ShownTree[] {
  if (!('trees' in result)) return [{ ...rest, result }];
  if (result.trees.length === 0) return [{ ...rest, result: { ...result, weight: -Infinity, edges: [] } }];
  return result.trees.map((tree, index) => ({ ...rest, result: { ...result, ...tree }, rank: index + 1 }));
}

function rounded(value: number, digits = 10): string {
  return String(Number(value.toPrecision(digits)));
}

function summary({ result: { status, weight, upperBound }, rank }: ShownTree): string {
  const parts = [
    ...(rank ? [`tree ${rank}`] : []),
    status,
    weight > -Infinity ? `weight ${rounded(weight)}` : 'no tree',
  ];
  if (status !== 'optimal' && status !== 'infeasible') {
    parts.push(`upper bound ${rounded(upperBound)}${rank ? ' on trees not listed' : ''}`);
  }
  return parts.join(', ');
}

/** Deeper branches are indented no further, or a long path would take quadratic room. */
const MOST_INDENT = 40;

/** Depth first, each edge indented below its parent. */
export function treeAsText(tree: ShownTree): string {
  const { file, result, seconds, graph } = tree;
  const { edges, engine } = result;
  const outEdges = new Map<number, number[]>();
  for (let index = edges.length - 1; index >= 0; index--) {
    if (!outEdges.get(edges[index].from)?.push(index)) outEdges.set(edges[index].from, [index]);
  }
  const size = `${edges.length} ${edges.length === 1 ? 'edge' : 'edges'}`;
  const lines = [
    `${printable(file)}: ${summary(tree)} (${size}, ${rounded(1000 * seconds.solve, 3)} ms, ${engine} engine)`,
  ];
  const stack = (outEdges.get(graph.root) ?? []).map((index) => ({ index, depth: 1 }));
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const { from, to, weight } = edges[next.index];
    const indent = '  '.repeat(Math.min(next.depth, MOST_INDENT));
    lines.push(`${indent}${from} -> ${to}  colour ${graph.colors[to]}  weight ${rounded(weight)}`);
    for (const index of outEdges.get(to) ?? []) stack.push({ index, depth: next.depth + 1 });
  }
  return `${lines.join('\n')}\n`;
}

export function treeAsJson({ file, result, seconds }: SolvedFile): string {
  return `${JSON.stringify({ file, ...result, seconds })}\n`;
}

export function treeAsDot(tree: ShownTree): string {
  const { file, result, graph } = tree;
  // Graphviz reads backslash escapes and HTML entities in a label.
  const title = printable(file).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  return [
    'digraph tree {',
    `  label="${title}\\n${summary(tree)}";`,
    `  ${graph.root} [label="${graph.root}\\nroot"];`,
    ...result.edges.map(({ to }) => `  ${to} [label="${to}\\ncolour ${graph.colors[to]}"];`),
    ...result.edges.map(({ from, to, weight }) => `  ${from} -> ${to} [label="${rounded(weight, 4)}"];`),
    '}\n',
  ].join('\n');
}

/** The canonical solution text of White et al.: the negated weight, then the edges sorted as strings. */
export function treeAsSol({ result, rank }: ShownTree): string {
  if (result.weight === -Infinity) return `# No tree: ${result.status}\n`;
  const edges = result.edges.map(({ from, to }) => `x${from}_${to}y 1\n`).sort();
  return `${rank ? `# Tree: ${rank}\n` : ''}# Objective value (to 6 d.p.) = ${(-result.weight).toFixed(6)}\n${edges.join('')}`;
}

export async function treeAsSvg(tree: ShownTree): Promise<string> {
  const { file, result, graph } = tree;
  const { treeSvg } = await import('../drawing/tree-svg.js');
  const place = new Map(result.edges.map(({ to }, index) => [to, index + 1]));
  const nodes = result.edges.map(({ from, to, weight }) => ({
    parent: place.get(from) ?? 0,
    label: String(to),
    detail: `colour ${graph.colors[to]}`,
    edge: rounded(weight, 4),
  }));
  const root = { parent: null, label: String(graph.root), detail: 'root' };
  return treeSvg({ title: file, subtitle: summary(tree), nodes: [root, ...nodes] });
}
