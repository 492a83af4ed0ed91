import assert from 'node:assert/strict';
import { loadInstance } from '../../../lib/engine/ts/graph/load.js';
import { Search } from '../../../lib/solve/search.js';
import { Stop } from '../../../lib/support/stop.js';
import { bruteForce, randomGraph } from '../../support/graphs.js';
import { assertOptimal, coverGraph, FLOW_KERNELS, graphOf, run, SOLVERS } from './support.js';

const RUNS = Number(process.env.FRAGTREE_TEST_RUNS ?? 30);

const jitter = (weight, random) => weight + 0.1 * random();

const FAMILIES = {
  'ties, zeros and unordered colours': (seed) => randomGraph(seed, { vertices: 13 }),
  'set covers with tied weights': (seed) => coverGraph(seed),
  'near-ties 1e-5 apart': (seed) => coverGraph(seed, (weight, random) => 50 * weight + 1e-5 * Math.floor(3 * random())),
  'weights scaled by 1e-9': (seed) => coverGraph(seed, (weight, random) => (weight + 0.1 * random()) * 1e-9),
  'weights scaled by 1e-300': (seed) => coverGraph(seed, (weight, random) => (weight + 0.1 * random()) * 1e-300),
  'weights scaled by 1e12': (seed) => coverGraph(seed, (weight, random) => (weight + 0.1 * random()) * 1e12),
  'huge weights that gain nothing': (seed) =>
    coverGraph(seed, (weight, random) => ((weight < 0 ? 5 : 1) * weight - random()) * 1e12),
  'a few edges of −1e30': (seed) => coverGraph(seed, (weight, random) => (random() < 0.15 ? -1e30 : weight)),
  'a few edges of ±1e9': (seed) =>
    coverGraph(seed, (weight, random) => (random() < 0.1 ? 1e9 * Math.sign(weight) : weight)),
  'prizes of 1e30 that cost more than they bring': (seed) => withBait(coverGraph(seed, jitter), 1e30),
  'prizes of 1e9 that cost more than they bring': (seed) => withBait(coverGraph(seed, jitter), 1e9),
};

/** Adds two prizes behind a toll that is more than either but less than both. A colour conflict allows only one. */
function withBait({ colors, from, to, weights }, size) {
  const edges = Array.from(from, (tail, edge) => [tail, to[edge], weights[edge]]);
  const [toll, prize, detour, otherPrize] = [0, 1, 2, 3].map((offset) => colors.length + offset);
  const bait = [
    [0, toll, -1.5 * size],
    [toll, prize, size],
    [toll, detour, 0],
    [detour, otherPrize, size],
  ];
  return graphOf([...colors, toll, prize, prize, otherPrize], [...edges, ...bait]);
}

for (const solver of Object.keys(SOLVERS)) {
  describe(`${solver} against brute force`, () => {
    for (const [name, family] of Object.entries(FAMILIES)) {
      it(name, async () => {
        for (let seed = 0; seed < (solver === 'classic' ? RUNS / 2 : RUNS); seed++) {
          const graph = family(seed);
          const search = await run(solver, graph, { engine: seed % 2 ? 'native' : 'ts' });
          assertOptimal(search, optimumOf(graph, `${name} ${seed}`), `seed ${seed}`);
        }
      });
    }

    it('honours minWeight and gap', async () => {
      for (let seed = 0; seed < 6; seed++) {
        const graph = coverGraph(seed);
        const optimum = bruteForce(graph);
        const below = await run(solver, graph, { options: { minWeight: optimum + 0.01 } });
        assert.equal(below.status(), 'below-min-weight');
        assert.ok(below.upperBound >= optimum);
        assertOptimal(await run(solver, graph, { options: { minWeight: optimum } }), optimum);
        const rough = await run(solver, graph, { options: { gap: 0.2 } });
        assert.ok(rough.isSettled() && rough.upperBound >= optimum && rough.upperBound <= 1.2001 * rough.weight);
      }
    });

    it('keeps an incumbent whose edges are gone from the instance', async () => {
      const whole = graphOf(
        [0, 1, 2, 3],
        [
          [0, 1, -1],
          [1, 2, 3],
          [0, 3, 5],
        ],
      );
      const search = new Search(whole, {}, new Stop());
      search.offer([2]);
      const rest = loadInstance(
        graphOf(
          [0, 1, 2, 3],
          [
            [0, 1, -1],
            [1, 2, 3],
          ],
        ),
      );
      await SOLVERS[solver](FLOW_KERNELS.ts, rest, search);
      assert.deepEqual([...search.tree], [2]);
      assertOptimal(search, 5);
    });

    it('solves side by side on one thread', async () => {
      const graphs = [1, 2, 3].map((seed) => coverGraph(seed));
      const searches = await Promise.all(graphs.map((graph) => run(solver, graph)));
      for (const [index, search] of searches.entries()) assertOptimal(search, bruteForce(graphs[index]));
    });
  });
}

const optima = new Map();

function optimumOf(graph, key) {
  if (!optima.has(key)) optima.set(key, bruteForce(graph));
  return optima.get(key);
}

describe('the set covers', () => {
  it('do make the solver cut and branch', async () => {
    let cuts = 0;
    let nodes = 0;
    for (let seed = 0; seed < 60; seed++) {
      const { stats } = await run('cuts', FAMILIES['near-ties 1e-5 apart'](seed));
      cuts += stats.cuts;
      nodes += stats.nodes;
    }
    assert.ok(cuts >= 10 && nodes >= 10, `${cuts} cuts, ${nodes} nodes`);
  });
});
