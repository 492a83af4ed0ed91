import assert from 'node:assert/strict';
import { addon } from '../../lib/engine/native/addon.js';
import { bestTrees, createGraph, generateGraph, OptionError, solve } from '../../lib/index.js';
import { allTrees, faultOfRanking, randomConstraints } from '../support/all-trees.js';
import { CountingStop, FORCED, listableGraph, rankForced, stepsOf } from '../support/forced-paths.js';
import { ENGINES } from '../support/shared.js';

const small = createGraph({ colors: [0, 1, 1, 2], from: [0, 0, 1, 2], to: [1, 2, 3, 3], weights: [2, -5, 0.5, 4] });
const weightsOf = ({ trees }) => trees.map(({ weight }) => weight);

describe('bestTrees', () => {
  for (const name of ['as shipped', 'early splits', 'no memory']) {
    it(`equals brute force, by the same steps on all engines: ${name}`, async () => {
      const handles = addon().liveHandles();
      let branched = 0;
      for (let seed = 0; seed < 150; seed++) {
        const graph = listableGraph(seed);
        const options = { count: [1, 2, 5, 12, 40][seed % 5], ...(seed % 3 === 0 && randomConstraints(seed, graph)) };
        const results = [];
        for (const engine of ENGINES)
          results.push(await rankForced(graph, { ...options, engine, threads: 2 }, FORCED[name]));
        assert.notEqual(results[0].status, 'time-limit');
        assert.equal(
          faultOfRanking(graph, results[0], allTrees(graph, options), options.count),
          undefined,
          `seed ${seed}`,
        );
        assert.deepEqual(stepsOf(results.at(-1)), stepsOf(results[0]), `seed ${seed}`);
        branched += Number(results[0].stats.nodes > 4);
      }
      assert.ok(branched > 20);
      assert.equal(addon().liveHandles(), handles);
    });
  }

  it('lists all trees where there are fewer than asked for, the root alone among them', async () => {
    const result = await bestTrees(small, { count: 1e9 });
    assert.deepEqual(
      [result.status, weightsOf(result), result.upperBound],
      ['optimal', [2.5, 2, 0, -1, -5], -Infinity],
    );
    assert.deepEqual(result.trees[2].edges, []);
  });

  it('leaves out trees below minWeight', async () => {
    const some = await bestTrees(small, { count: 9, minWeight: 0 });
    assert.deepEqual([some.status, weightsOf(some)], ['optimal', [2.5, 2, 0]]);
    assert.ok(some.upperBound >= -1 && some.upperBound < 0);
    const none = await bestTrees(small, { count: 9, minWeight: 3 });
    assert.deepEqual([none.status, none.trees], ['below-min-weight', []]);
  });

  it('gives the best so far, and a valid bound, wherever it is stopped', async () => {
    let stopped = 0;
    for (let seed = 0; seed < 200; seed++) {
      const graph = listableGraph(seed);
      const result = await rankForced(graph, { count: 8 }, {}, new CountingStop(1 + (seed % 100)));
      assert.equal(faultOfRanking(graph, result, allTrees(graph), 8), undefined, `seed ${seed}`);
      stopped += Number(result.status === 'time-limit' && result.trees.length > 1);
    }
    assert.ok(stopped > 20, `${stopped} were stopped`);
  });

  it('finds, on a larger graph, the second tree that changing each vertex in turn finds', async () => {
    const graph = generateGraph({ seed: 4, vertices: 120, colors: 25, bonus: 2 });
    const { trees } = await bestTrees(graph, { count: 2 });
    const held = new Set(trees[0].edges.map(({ to }) => to));
    let second = -Infinity;
    for (let vertex = 1; vertex < graph.colors.length; vertex++) {
      second = Math.max(second, (await solve(graph, { [held.has(vertex) ? 'exclude' : 'require']: [vertex] })).weight);
    }
    assert.ok(Math.abs(trees[1].weight - second) < 1e-6);
  });

  it('keeps within a gap', async () => {
    const graph = generateGraph({ seed: 2, vertices: 300, colors: 40, bonus: 2 });
    const [exact, rough] = [await bestTrees(graph, { count: 6 }), await bestTrees(graph, { count: 5, gap: 0.1 })];
    assert.equal(rough.status, 'within-gap');
    assert.ok(rough.upperBound >= exact.trees[5].weight && rough.upperBound <= 1.1001 * rough.trees[4].weight);
  });

  it('refuses a wrong count, and methods and reductions that keep one optimum', async () => {
    for (const count of [undefined, 0, 1.5, '2']) await assert.rejects(bestTrees(small, { count }), /count/);
    for (const options of [{ method: 'cuts' }, { method: 'heuristic' }, { reduce: 'r1' }, { exclude: [9] }]) {
      await assert.rejects(bestTrees(small, { count: 2, ...options }), OptionError);
    }
  });
});
