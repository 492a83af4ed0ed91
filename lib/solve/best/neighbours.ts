import type { Graph } from '../../graph/graph.js';
import type { Ranking } from './ranking.js';
import type { Spanned } from './spanner.js';

const NONE = -1;

/** A leaf goes, or comes, or gives way to a rival for its colour. */
interface Move {
  readonly dropped: number;
  readonly added: number;
  readonly loss: number;
}

/** By rising loss. O(n log n + m). */
function leafMoves({ colors, from, to, weights, root }: Graph, { vertices, edges }: Spanned): Move[] {
  const isMember = new Uint8Array(colors.length);
  for (const vertex of [root, ...vertices]) isMember[vertex] = 1;
  const bestIn = new Float64Array(colors.length).fill(-Infinity);
  for (let edge = 0; edge < to.length; edge++) {
    if (isMember[from[edge]] !== 0 && weights[edge] > bestIn[to[edge]]) bestIn[to[edge]] = weights[edge];
  }
  const parents = new Set(edges.map((edge) => from[edge]));
  const holders = new Map(Array.from(vertices, (vertex) => [colors[vertex], vertex]));
  const moves: Move[] = [];
  for (let vertex = 0; vertex < colors.length; vertex++) {
    const dropped = holders.get(colors[vertex]) ?? NONE;
    if (vertex === root || bestIn[vertex] === -Infinity || parents.has(dropped)) continue;
    const given = dropped === NONE ? 0 : bestIn[dropped];
    if (dropped === vertex) moves.push({ dropped, added: NONE, loss: given });
    else moves.push({ dropped, added: vertex, loss: given - bestIn[vertex] });
  }
  return moves.sort((a, b) => a.loss - b.loss);
}

/** Undefined if an earlier move has changed the same colour. */
function moved(vertices: Int32Array, { dropped, added }: Move, colors: Int32Array): Int32Array | undefined {
  const color = colors[added === NONE ? dropped : added];
  if ((vertices.find((vertex) => colors[vertex] === color) ?? NONE) !== dropped) return undefined;
  const rest = vertices.filter((vertex) => vertex !== dropped);
  return added === NONE ? rest : Int32Array.from([...rest, added]).sort();
}

/** Fills the ranking with trees that differ from a good one in some leaves, so that the search starts with a cutoff. */
export function offerNeighbours(ranking: Ranking, tree: Spanned): void {
  const { graph } = ranking.spanner;
  for (const move of leafMoves(graph, tree)) {
    if (!ranking.wants(tree.weight - move.loss)) return;
    for (const { vertices, weight } of [...ranking.trees]) {
      if (ranking.stop.reached()) return;
      if (!ranking.wants(weight - move.loss)) break;
      const changed = moved(vertices, move, graph.colors);
      if (changed !== undefined) ranking.offerSet(changed);
    }
  }
}
