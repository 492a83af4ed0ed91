import assert from 'node:assert/strict';
import { createGraph, generateGraph, OptionError, solve } from '../../lib/index.js';
import { allTrees, faultOfConstrained, randomConstraints } from '../support/all-trees.js';
import { CountingStop, FORCED, listableGraph, solveForced, stepsOf } from '../support/forced-paths.js';
import { ENGINES } from '../support/shared.js';

const small = createGraph({ colors: [0, 1, 1, 2], from: [0, 0, 1, 2], to: [1, 2, 3, 3], weights: [2, -5, 0.5, 4] });

describe('require and exclude', () => {
  const WAYS = [
    ['auto', {}, {}, 400],
    ['early splits', {}, FORCED['early splits'], 150],
    ['stuck subproblems', {}, FORCED['stuck subproblems'], 60],
    ['the route of sparse graphs', {}, FORCED['the route of sparse graphs'], 40],
    ['auto after r3', { reduce: 'r3' }, {}, 100],
    ['cuts', { method: 'cuts' }, {}, 60],
    ['classic', { method: 'classic' }, {}, 20],
  ];
  for (const [name, options, forced, graphs] of WAYS) {
    it(`equal brute force, by the same steps on all engines: ${name}`, async () => {
      const seen = new Set();
      for (let seed = 0; seed < graphs; seed++) {
        const graph = listableGraph(seed);
        const constraints = randomConstraints(seed, graph);
        const results = [];
        for (const engine of ENGINES)
          results.push(await solveForced(graph, { ...options, ...constraints, engine }, forced));
        assert.equal(faultOfConstrained(graph, results[0], allTrees(graph, constraints)), undefined, `seed ${seed}`);
        assert.deepEqual(stepsOf(results.at(-1)), stepsOf(results[0]), `seed ${seed}`);
        seen.add(results[0].status);
      }
      assert.deepEqual([...seen].sort(), ['infeasible', 'optimal']);
    });
  }

  it('give a tree that weighs less than 0', async () => {
    const { status, weight, edges } = await solve(small, { require: Int32Array.of(2) });
    assert.deepEqual([status, weight, edges.map(({ to }) => to)], ['optimal', -1, [2, 3]]);
  });

  it('are infeasible where the paths to two vertices need the same colour', async () => {
    const graph = createGraph({
      colors: [0, 1, 1, 2, 3],
      from: [0, 0, 1, 2],
      to: [1, 2, 3, 4],
      weights: [1, -1, 0, 1],
    });
    for (const constraints of [
      { require: [3, 4] },
      { require: [1, 2] },
      { require: [3], exclude: [1] },
      { exclude: [0] },
    ]) {
      const { status, weight, upperBound, edges } = await solve(graph, constraints);
      assert.deepEqual([status, weight, upperBound, edges], ['infeasible', -Infinity, -Infinity, []]);
    }
  });

  it('take a dear path where the cheap one is of no use', async () => {
    const input = { colors: [0, 1, 1, 2, 3], from: [0, 0, 1, 2, 0], to: [1, 2, 3, 4, 4], weights: [1, 1, 1, 1, -1e9] };
    const { status, weight } = await solve(createGraph(input), { require: [3, 4] });
    assert.deepEqual([status, weight], ['optimal', 2 - 1e9]);
  });

  it('keep to minWeight and gap below 0', async () => {
    for (const [minWeight, status] of [
      [-2, 'optimal'],
      [-1, 'optimal'],
      [-0.5, 'below-min-weight'],
      [0, 'below-min-weight'],
    ]) {
      assert.equal((await solve(small, { require: [2], minWeight })).status, status);
    }
    const { weight, upperBound } = await solve(small, { require: [2], gap: 1000 });
    assert.ok(weight >= -5 && upperBound >= -1);
  });

  it('keep a valid bound wherever they are stopped, and report only trees that keep to them', async () => {
    let stopped = 0;
    for (let seed = 0; seed < 200; seed++) {
      const graph = listableGraph(seed);
      const constraints = randomConstraints(seed, graph);
      const all = allTrees(graph, constraints);
      const check = (result) => assert.equal(faultOfConstrained(graph, result, all), undefined, `seed ${seed}`);
      const onProgress = (progress) => check({ ...progress, status: 'time-limit' });
      const result = await solveForced(graph, { ...constraints, onProgress }, {}, new CountingStop(1 + (seed % 12)));
      check(result);
      stopped += Number(result.status === 'time-limit');
    }
    assert.ok(stopped > 20, `${stopped} were stopped`);
  });

  it('agree with the cutting planes on larger graphs', async () => {
    for (let seed = 0; seed < 6; seed++) {
      const graph = generateGraph({ seed, vertices: 100, colors: 25, bonus: seed % 3 });
      const constraints = randomConstraints(seed, graph);
      const [auto, cuts] = [await solve(graph, constraints), await solve(graph, { ...constraints, method: 'cuts' })];
      assert.equal(auto.status, cuts.status);
      assert.ok(auto.weight === cuts.weight || Math.abs(auto.weight - cuts.weight) < 1e-6);
    }
  });

  it('refuse what is no vertex, and the method that cannot honour them', async () => {
    for (const name of ['require', 'exclude']) {
      for (const list of [[4], [-1], [0.5], ['1'], [null], 1, '1', new Set([1])]) {
        await assert.rejects(
          solve(small, { [name]: list }),
          (e) => e instanceof OptionError && e.message.includes(name),
        );
      }
    }
    await assert.rejects(solve(small, { method: 'heuristic', require: [2] }), /heuristic cannot honour require/);
    assert.equal((await solve(small, { method: 'heuristic', exclude: [3] })).weight, 2);
  });
});
