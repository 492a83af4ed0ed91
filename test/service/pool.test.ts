import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { generateGraph } from '../../lib/graph/generate.js';
import { identify } from '../../lib/identify/identify.js';
import { createPool } from '../../lib/service/pool.js';
import { bestTrees } from '../../lib/solve/best/best-trees.js';
import { solve } from '../../lib/solve/solve.js';
import { AbortError, OptionError, QueueFullError } from '../../lib/support/errors.js';
import { bruteForce, randomGraph } from '../support/graphs.js';
import { CAFFEINE, endlessGraph, SLOW_OPTIONS, slowSpectrum, withoutTimes } from './support/inputs.js';
import { useProcesses } from './support/processes.js';

describe('createPool', () => {
  const { start } = useProcesses();
  const small = generateGraph();
  let pool;
  before(() => {
    pool = createPool({ threads: 2 });
  });
  after(() => pool.close());

  it('gives each of many concurrent calls its own optimum', async () => {
    const graphs = Array.from({ length: 100 }, (_, seed) => randomGraph(seed));
    const trees = await Promise.all(graphs.map((graph) => pool.solve(graph)));
    for (const [index, graph] of graphs.entries()) assert.ok(Math.abs(trees[index].weight - bruteForce(graph)) < 1e-6);
  });

  it('keeps to constraints, and gives the best few trees', async () => {
    const options = { require: [3], exclude: Int32Array.of(1) };
    assert.deepEqual((await pool.solve(small, options)).edges, (await solve(small, options)).edges);
    const { trees } = await pool.bestTrees(small, { count: 4, ...options });
    assert.equal(trees.length, 4);
    assert.deepEqual(trees, (await bestTrees(small, { count: 4, ...options })).trees);
    await assert.rejects(pool.bestTrees(small, { count: 2, require: [1e6] }), OptionError);
  });

  it('answers as the calling thread does, and leaves the graph usable', async () => {
    const reports = [];
    const tree = await pool.solve(small, { onProgress: (progress) => reports.push(progress) });
    assert.deepEqual(small, generateGraph());
    assert.deepEqual(withoutTimes(tree), withoutTimes(await solve(small)));
    assert.ok(Math.abs(reports.at(-1).weight - tree.weight) < 1e-6);
    assert.deepEqual(withoutTimes(await pool.identify(CAFFEINE)), withoutTimes(await identify(CAFFEINE)));
  });

  it('returns a tree and a bound at the time limit', async () => {
    const { status, weight, upperBound } = await pool.solve(endlessGraph(), { timeLimit: 0.1 });
    assert.equal(status, 'time-limit');
    assert.ok(weight >= 0 && upperBound > weight);
  });

  for (const [what, begin] of [
    ['native code', (signal) => pool.solve(endlessGraph(), { signal })],
    ['the cutting-plane loop', (signal) => pool.solve(endlessGraph(), { method: 'cuts', signal })],
    ['a MIP in HiGHS', (signal) => pool.solve(endlessGraph(), { method: 'classic', signal })],
    ['identify', (signal) => pool.identify(slowSpectrum(), { ...SLOW_OPTIONS, signal })],
  ]) {
    it(`frees a thread that is aborted in ${what}`, async () => {
      await assert.rejects(begin(AbortSignal.timeout(700)), AbortError);
      while (pool.running > 0) await sleep(5);
      assert.equal((await pool.solve(small)).status, 'optimal');
    });
  }

  it('rejects with the same typed errors as the calling thread', async () => {
    await assert.rejects(pool.solve(small, { method: 'guess' }), OptionError);
    await assert.rejects(pool.solve(small, { signal: AbortSignal.abort() }), AbortError);
    for (const call of [[small, { reduce: '(nonsense' }], [null], [{ colors: [0] }]]) {
      const { name, message } = await solve(...call).then(assert.fail, (error) => error);
      await assert.rejects(pool.solve(...call), { name, message });
    }
    assert.throws(() => createPool({ threads: 0 }), OptionError);
    assert.throws(() => createPool({ maxQueue: -1 }), OptionError);
  });

  it('bounds its queue', async () => {
    const narrow = createPool({ threads: 1, maxQueue: 1 });
    const accepted = [narrow.solve(small), narrow.solve(small)];
    await assert.rejects(narrow.solve(small), QueueFullError);
    await narrow.close();
    for (const tree of await Promise.all(accepted)) assert.equal(tree.status, 'optimal');
  });

  it('keeps the process alive while it works, and no longer', async () => {
    const script = `
      import { createPool, generateGraph } from 'fragtree';
      const [pool, unused] = [createPool({ threads: 3 }), createPool()];
      for (const seed of [1, 2, 3]) pool.solve(generateGraph({ seed })).then((tree) => console.log(tree.status));`;
    const child = start(process.execPath, ['--input-type=module', '-e', script]);
    assert.equal(await child.ended, 0, child.stderr);
    assert.equal(child.stdout, 'optimal\n'.repeat(3));
  });
});
