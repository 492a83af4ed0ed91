import assert from 'node:assert/strict';
import { flowKernels as nativeFlow } from '../../../lib/engine/native/flow.js';
import { loadEngine } from '../../../lib/engine/select.js';
import { flowKernels as tsFlow } from '../../../lib/engine/ts/flow.js';
import { createGraph } from '../../../lib/graph/create-graph.js';
import { verifyTree } from '../../../lib/graph/verify-tree.js';
import { solveClassic } from '../../../lib/solve/lp/classic.js';
import { solveWithCuts } from '../../../lib/solve/lp/cuts.js';
import { Search } from '../../../lib/solve/search.js';
import { Stop } from '../../../lib/support/stop.js';
import { seededRandom } from '../../support/graphs.js';

export const FLOW_KERNELS = { native: nativeFlow, ts: tsFlow };

export const SOLVERS = {
  cuts: solveWithCuts,
  priced: (engine, instance, search) => solveWithCuts(engine, instance, search, { pricing: true }),
  classic: solveClassic,
};

/** Runs one solver on the unreduced graph, and checks its tree. */
export async function run(solver, graph, { engine = 'native', options = {}, stop = new Stop(), search, kernels } = {}) {
  search ??= new Search(graph, options, stop);
  const instance = (await loadEngine(engine)).load(graph);
  try {
    await SOLVERS[solver](kernels ?? FLOW_KERNELS[engine], instance, search);
  } finally {
    instance.dispose();
  }
  verifyTree(graph, search.tree);
  return search;
}

export function assertOptimal(search, optimum, note = '') {
  const found = `${note}: ${search.status()}, ${search.weight} to ${search.upperBound}, for the optimum ${optimum}`;
  assert.equal(search.status(), 'optimal', found);
  assert.ok(Math.abs(search.weight - optimum) <= Math.max(Math.min(1e-6, 2e-7 * optimum), 1e-9 * optimum), found);
  assert.ok(search.upperBound >= optimum * (1 - 1e-14), found);
}

export function graphOf(colors, edges) {
  const column = (index) => edges.map((edge) => edge[index]);
  return createGraph({ colors, from: column(0), to: column(1), weights: column(2) });
}

/**
 * Costly hubs that share the prizes below them, with colours in conflict: a set cover, on which the LP is often
 * fractional. `weigh` may change each weight.
 */
export function coverGraph(seed, weigh = (weight, _random) => weight) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const colors = Array.from({ length: 14 }, (_, vertex) => (vertex > 0 && random() < 0.15 ? 1 + below(13) : vertex));
  const edges = [];
  const link = (tail, head, weight) => edges.push([tail, head, weigh(weight, random)]);
  for (let hub = 1; hub <= 4; hub++) link(0, hub, -2 - below(2));
  for (let prize = 5; prize < 11; prize++) {
    const tails = prize < 10 ? 4 : prize - 1;
    const first = below(tails);
    const weight = 2 + below(3);
    link(1 + first, prize, weight);
    link(1 + ((first + 1 + below(tails - 1)) % tails), prize, weight);
  }
  // One more prize lies where two ways from one hub join, which only a cut prices fairly.
  for (const way of [11, 12]) {
    link(1, way, 0);
    link(way, 13, 1);
  }
  return graphOf(colors, edges);
}

/** A vertex cover of a random graph, too large for any solver to finish. */
export function endlessGraph() {
  const random = seededRandom(1);
  const edges = Array.from({ length: 400 }, (_, hub) => [0, 1 + hub, -1]);
  for (let prize = 401; prize < 3000; prize++) {
    for (const _ of [1, 2]) edges.push([1 + Math.floor(400 * random()), prize, 2]);
  }
  return graphOf([...new Array(3000).keys()], edges);
}
