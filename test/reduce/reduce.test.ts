import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { formatGraph, generateGraph, parseGraph, readGraph, reduce, solve } from '../../lib/index.js';
import { describeWithShared, ENGINES, sharedPath, sharedTable } from '../support/shared.js';
import { edgesOf, graphOf } from './support.js';

describe('reduce()', () => {
  it("keeps the caller's numbers, order and exact weights, and leaves the input alone", async () => {
    const graph = graphOf([9, 4, 4, 2], `3>0:${0.1 + 0.2} 2>1:-9 2>3:1e-7 2>0:-1 2>3:-5 1>0:2`, 2);
    const before = structuredClone(graph);
    const { graph: reduced, status, stats } = await reduce(graph);
    assert.deepEqual(reduced, graphOf([9, 4, 4, 2], `3>0:${0.1 + 0.2} 2>3:1e-7`, 2));
    assert.deepEqual(graph, before);
    assert.equal(status, 'done');
    assert.equal(stats.edgesRemoved, 4);
  });

  it('keeps both of two tied optima that differ by rounding only', async () => {
    const graph = graphOf([0, 1, 2, 2, 3, 4], '0>1:0 1>2:1 1>3:1 1>4:0.6 1>5:0.6 2>4:1 2>5:0.1 3>4:0.1 3>5:1');
    for (const engine of ENGINES) {
      const left = edgesOf((await reduce(graph, { script: 'dominating-path-rule r3', engine })).graph);
      assert.deepEqual(left, ['0>1', '1>2', '1>3', '1>4', '1>5', '2>4', '3>5']);
    }
  });

  it('returns the whole graph when there is no time', async () => {
    const graph = generateGraph();
    const result = await reduce(graph, { timeLimit: 0 });
    assert.equal(result.status, 'time-limit');
    assert.deepEqual(result.graph, graph);
  });

  it('refuses a wrong call', async () => {
    const graph = generateGraph();
    for (const options of [null, 'r1', { script: 1 }, { script: 'r4' }, { engine: 'gpu' }, { timeLimit: -1 }]) {
      await assert.rejects(reduce(graph, options), { name: 'OptionError' });
    }
    await assert.rejects(reduce({ colors: [0] }), /Expected a graph/);
  });
});

describe('fragtree reduce', () => {
  const graph = { ...generateGraph({ seed: 2, bonus: 1 }), knownOptimum: 1.5, rootScore: -2 };
  const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
  const run = (args, input = formatGraph(graph)) =>
    spawnSync(process.execPath, [main, 'reduce', ...args], { input, encoding: 'utf8' });

  it('writes a graph that can be read again, and statistics apart from it', async () => {
    const { status, stdout, stderr } = run(['-', '--script', 'r3', '--stats']);
    const expected = await reduce(graph, { script: 'r3' });
    assert.equal(status, 0);
    assert.deepEqual(parseGraph(stdout), expected.graph);
    for (const { name, calls, edgesRemoved } of expected.stats.rules) {
      assert.match(stderr, new RegExp(`^${name} +${calls} +\\d+\\.\\d+ +${edgesRemoved}$`, 'm'));
    }
  });

  it('writes to a file', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
    try {
      const { stdout, stderr } = run(['-', '--engine', 'ts', '-o', join(folder, 'out.txt')]);
      assert.equal(stdout + stderr, '');
      assert.equal(readFileSync(join(folder, 'out.txt'), 'utf8'), formatGraph((await reduce(graph)).graph));
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it('warns of a rule that steps aside', () => {
    const unordered = formatGraph(graphOf([0, 1, 2, 1], '0>1:1 1>2:1 2>3:1'));
    assert.match(
      run(['-', '--script', 'r2'], unordered).stderr,
      /skipped strong-forest-bound: the colours admit no order/,
    );
  });

  it('tells a wrong call from a bad file', () => {
    const wrongCall = run(['missing.txt', '--script', 'r1 (']);
    assert.equal(wrongCall.status, 2);
    assert.match(wrongCall.stderr, /character 4/);
    const badFile = run(['-'], '2\n1\n2\n0 0\n1 1\n0 1 heavy\n');
    assert.equal(badFile.status, 1);
    assert.match(badFile.stderr, /^fragtree: \S+:6: .*\n$/);
  });
});

describeWithShared('reductions on real graphs', () => {
  const R3_EDGES = { C22H40N7O12: 2534, C16H41N11O11P: 6726, C17H45N11O6PS2: 13822 };

  it("leave exactly the edges of the authors' R1 and R2, and fewer than their R3, on both engines", async () => {
    for (const row of sharedTable('graphs', 'paper', 'expected.tsv')) {
      const graph = await readGraph(sharedPath('graphs', 'paper', row.file));
      const left = {};
      for (const script of ['r1', 'r2', 'r3']) {
        const native = (await reduce(graph, { script, engine: 'native' })).graph;
        assert.deepEqual((await reduce(graph, { script, engine: 'ts' })).graph, native, row.file);
        left[script] = native.from.length;
      }
      assert.deepEqual([left.r1, left.r2], [Number(row.r1_edges), Number(row.r2_edges)], row.file);
      assert.ok(left.r3 < Number(row.r3_edges), row.file);
      assert.ok(left.r3 <= (R3_EDGES[row.file.slice('pos44247'.length, -'.txt'.length)] ?? Infinity), row.file);
    }
  });

  for (const folder of ['paper', 'dense', 'small']) {
    it(`keep the optima of ${folder}/ under R3`, async () => {
      for (const { file, optimum } of sharedTable('graphs', folder, 'expected.tsv')) {
        const { graph, upperBound } = await reduce(await readGraph(sharedPath('graphs', folder, file)), {
          script: 'r3',
        });
        const { weight } = await solve(graph);
        assert.ok(Math.abs(weight - Number(optimum)) < 2e-6 && upperBound >= weight, `${file}: ${weight}`);
      }
    });
  }
});
