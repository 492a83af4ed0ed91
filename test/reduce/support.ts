import { addon } from '../../lib/engine/native/addon.js';
import { randomGraph, seededRandom } from '../support/graphs.js';

/** A graph from its colours, and edges written as `0>1:-2.5`. */
export function graphOf(colors, text, root = 0) {
  const edges = text.match(/\S+/g).map((edge) => edge.split(/[>:]/).map(Number));
  return {
    colors: Int32Array.from(colors),
    from: Int32Array.from(edges, (edge) => edge[0]),
    to: Int32Array.from(edges, (edge) => edge[1]),
    weights: Float64Array.from(edges, (edge) => edge[2]),
    root,
    colorCount: Math.max(...colors) + 1,
  };
}

export function edgesOf({ from, to }) {
  return Array.from(from, (tail, edge) => `${tail}>${to[edge]}`);
}

/** A path from the root, with a colour per vertex. */
export function chain(length, weightOf) {
  const from = new Int32Array(length).map((_, edge) => edge);
  const colors = new Int32Array(length + 1).map((_, vertex) => vertex);
  return {
    colors,
    from,
    to: colors.slice(1),
    weights: Float64Array.from(from, weightOf),
    root: 0,
    colorCount: length + 1,
  };
}

/** A small graph whose colours are mostly ordered. Every third is thinned, so that branches depend on single edges. */
export function testGraph(seed, scale = 1) {
  const graph = randomGraph(seed, { scale, ordered: seed % 8 !== 0 });
  const random = seededRandom(~seed);
  const isKept = Array.from(graph.from, () => seed % 3 !== 0 || random() < 0.6);
  const [from, to, weights] = [graph.from, graph.to, graph.weights].map((all) => all.filter((_, edge) => isKept[edge]));
  return { ...graph, from, to, weights };
}

/** A weight as an integer, without rounding. */
export function exact(weight) {
  return BigInt(Math.floor(weight * 2 ** 400));
}

/** The optimum in exact arithmetic, and the fewest edges that reach it, by trying every colourful set of vertices. */
export function leanOptimum({ colors, from, to, weights, root }) {
  const others = [...colors.keys()].filter((vertex) => vertex !== root);
  const inEdges = Array.from(colors, () => []);
  for (const edge of [...from.keys()].sort((a, b) => weights[b] - weights[a])) {
    inEdges[to[edge]].push({ tail: from[edge], weight: exact(weights[edge]) });
  }
  let best = { weight: 0n, edges: 0 };
  function visit(chosen, next) {
    const tree = chosen.map((vertex) => inEdges[vertex].find(({ tail }) => tail === root || chosen.includes(tail)));
    if (!tree.includes(undefined)) {
      const weight = tree.reduce((sum, edge) => sum + edge.weight, 0n);
      if (weight > best.weight || (weight === best.weight && tree.length < best.edges)) {
        best = { weight, edges: tree.length };
      }
    }
    for (let index = next; index < others.length; index++) {
      const vertex = others[index];
      const isFree = chosen.every((other) => colors[other] !== colors[vertex]);
      if (isFree && inEdges[vertex].length > 0) visit([...chosen, vertex], index + 1);
    }
  }
  visit([], 0);
  return best;
}

/** The results of `work` on the native engine under each instruction set, the fastest last. */
export async function underEachInstructionSet(work) {
  const results = [];
  try {
    for (const name of addon().instructionSets()) {
      addon().useInstructionSet(name);
      results.push(await work());
    }
  } finally {
    addon().useInstructionSet(addon().instructionSets().at(-1));
  }
  return results;
}
