import { type ArrayInstance, NONE } from '../../array-instance.js';
import type { Outcome } from '../../reductions.js';
import { loadInstance } from '../graph/load.js';
import type { TsReducer } from './reducer.js';

const NO_FEEDER = -2;

/** Per colour: the one colour that it feeds, or a negative number. */
function fedColors({ color, colorCount, firstOut, head, weight }: ArrayInstance): Int32Array {
  const fed = new Int32Array(colorCount).fill(NONE);
  fed[0] = NO_FEEDER;
  for (let vertex = 0; vertex < color.length; vertex++) {
    if (firstOut[vertex] === firstOut[vertex + 1]) continue;
    const target = color[head[firstOut[vertex]]];
    const agrees = fed[color[vertex]] === NONE || fed[color[vertex]] === target;
    fed[color[vertex]] = agrees && color[head[firstOut[vertex + 1] - 1]] === target ? target : NO_FEEDER;
  }
  for (let edge = 0; edge < head.length; edge++) {
    if (weight[edge] >= 0) fed[color[head[edge]]] = NO_FEEDER;
  }
  return fed;
}

function translate(numbers: Int32Array, meaning: Int32Array): Int32Array {
  for (let index = 0; index < numbers.length; index++) numbers[index] = meaning[numbers[index]];
  return numbers;
}

/** Loads the graph anew under other colours, so that it is sorted by them, and keeps the caller's numbers. */
function recolor(graph: ArrayInstance, newColor: Int32Array): void {
  const { color, colorCount, firstOut, head, weight } = graph;
  const from = new Int32Array(head.length);
  for (let vertex = 0; vertex < color.length; vertex++) from.fill(vertex, firstOut[vertex], firstOut[vertex + 1]);
  const colors = translate(color.slice(), newColor);
  const reloaded = loadInstance({ colors, from, to: head, weights: weight, root: 0, colorCount });
  translate(reloaded.inputVertex, graph.inputVertex);
  translate(reloaded.inputColor, graph.inputColor);
  translate(reloaded.inputEdge, graph.inputEdge);
  Object.assign(graph, reloaded);
}

/**
 * A colour feeds colour j if only negative edges enter it, and all edges that leave it enter j. In an optimal tree a
 * feeder's vertex is no leaf, so it is the parent of the one vertex of colour j. Hence all feeders of j can share one
 * colour; taking that of the last keeps the colours ordered. It deletes no edge, but tightens the LP. O(m).
 */
export function combineColors({ graph }: TsReducer): Outcome {
  const fed = fedColors(graph);
  const lastFeeder = new Int32Array(graph.colorCount);
  for (let color = 0; color < fed.length; color++) {
    if (fed[color] >= 0) lastFeeder[fed[color]] = color;
  }
  const newColor = fed.map((target, color) => (target >= 0 ? lastFeeder[target] : color));
  if (newColor.some((color, old) => color !== old)) recolor(graph, newColor);
  return 'done';
}
