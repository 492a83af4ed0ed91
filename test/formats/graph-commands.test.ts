import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { createGraph, exportIlp, generateGraph, solve } from '../../lib/index.js';
import { METHODS } from '../../lib/solve/options.js';
import { bruteForce, randomGraph } from '../support/graphs.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const GRAPH = '4\n4\n3\n0 0\n1 1\n2 1\n3 2\n0 1 -1\n0 2 0.5\n1 3 4.25\n2 3 1\n';
const HAS_CBC = spawnSync('cbc', ['-quit']).error === undefined;

describe('graph commands', () => {
  let folder = '';
  const fragtree = (args, input) =>
    spawnSync(process.execPath, [MAIN, ...args], { cwd: folder, input, encoding: 'utf8' });
  const jsonLines = ({ stdout }) =>
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));

  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
    writeFileSync(join(folder, 'good.txt'), GRAPH);
    writeFileSync(join(folder, 'bad.txt'), GRAPH.replace('4.25', 'NaN'));
  });
  after(() => rmSync(folder, { recursive: true }));

  it('solve takes --require, --exclude and --best', () => {
    const written = (...flags) => fragtree(['solve', 'good.txt', ...flags]).stdout;
    assert.match(written('--require', '2,3'), /^good.txt: optimal, weight 1.5 /);
    assert.match(written('--require', '1', '--require', '2'), /^good.txt: infeasible, no tree /);
    assert.equal(written('--exclude', '0', '--best', '2', '--format', 'sol'), '# No tree: infeasible\n');
    assert.match(written('--best', '2'), /^good.txt: tree 1, optimal, weight 3.25 .*: tree 2, optimal, weight 1.5 /s);
    const [{ trees }] = jsonLines({ stdout: written('--best', '9', '--exclude', '3', '--format', 'json') });
    assert.deepEqual(
      trees.map(({ weight }) => weight),
      [0.5, 0, -1],
    );
    assert.match(fragtree(['solve', 'good.txt', '--best', '0']).stderr, /at least 1 for --best/);
  });

  it('solve goes on after a graph that lacks a required vertex', () => {
    writeFileSync(join(folder, 'short.txt'), '2\n1\n2\n0 0\n1 1\n0 1 1\n');
    const run = fragtree(['solve', 'short.txt', 'good.txt', '--require', '3', '--format', 'json']);
    assert.deepEqual([run.status, ...jsonLines(run).map(({ status }) => status)], [1, 'error', 'optimal']);
  });

  it('solve writes text, sol, dot and svg', () => {
    const written = (format) => fragtree(['solve', 'good.txt', '--format', format]).stdout;
    assert.match(
      written('text'),
      /^good.txt: optimal, weight 3.25 .*\n {2}0 -> 1 .*\n {4}1 -> 3 +colour 2 +weight 4.25\n$/,
    );
    assert.equal(written('sol'), '# Objective value (to 6 d.p.) = -3.250000\nx0_1y 1\nx1_3y 1\n');
    assert.match(written('dot'), /^digraph .*1 -> 3 \[label="4.25"\];\n}\n$/s);
    assert.match(written('svg'), /<svg .*4\.25.*<\/svg>/s);
  });

  it('solve keeps a file name as text in dot', () => {
    writeFileSync(join(folder, 'a"b\\N&lt;'), GRAPH);
    assert.ok(fragtree(['solve', 'a"b\\N&lt;', '--format', 'dot']).stdout.includes('"a\\"b\\\\N&amp;lt;\\n'));
  });

  for (const threads of ['1', '2']) {
    it(`solve answers the good files among bad ones, in order, on ${threads} thread(s)`, () => {
      const args = ['solve', 'bad.txt', 'good.txt', 'none.txt', '-', '--format', 'json', '--threads', threads];
      const outcome = fragtree(args, gzipSync(GRAPH));
      const summary = jsonLines(outcome).map(({ file, status, weight, line }) => [file, status, weight ?? line]);
      assert.deepEqual(summary, [
        ['bad.txt', 'error', 10],
        ['good.txt', 'optimal', 3.25],
        ['none.txt', 'error', undefined],
        ['-', 'optimal', 3.25],
      ]);
      assert.equal(outcome.status, 1);
      assert.match(outcome.stderr, /^fragtree: bad.txt:10: .*NaN.*\nfragtree: none.txt: .*\n$/);
    });
  }

  it('solve passes its flags on', () => {
    const result = (...flags) => jsonLines(fragtree(['solve', 'good.txt', '--format', 'json', ...flags]))[0];
    assert.equal(result('--min-weight', '4').status, 'below-min-weight');
    assert.equal(result('--method', 'heuristic').status, 'heuristic');
    assert.equal(result('--time-limit', '0', '--method', 'cuts').status, 'time-limit');
    const { engine, stats } = result('--method', 'classic', '--reduce', 'none', '--engine', 'ts', '--gap', '0');
    assert.deepEqual([engine, stats.stages.at(-1).name], ['ts', 'classic']);
  });

  it('a wrong call has status 2, and harms no file', () => {
    const calls = [
      ['--method', 'x'],
      ['--time-limit', '-1'],
      ['--reduce', 'r1 ('],
      ['good.txt', '--format', 'svg'],
      ['-o', './good.txt'],
    ];
    for (const flags of calls) assert.equal(fragtree(['solve', 'good.txt', ...flags]).status, 2, flags.join(' '));
    assert.equal(readFileSync(join(folder, 'good.txt'), 'utf8'), GRAPH);
  });

  it('generate and export write what the library makes', async () => {
    assert.equal(fragtree(['generate', '--seed', '3', '--colors', '12', '--bonus', '2', '-o', 'made.txt']).status, 0);
    const model = await exportIlp(generateGraph({ seed: 3, colors: 12, bonus: 2 }), { reduce: 'r1' });
    assert.equal(fragtree(['export', 'made.txt', '--reduce', 'r1']).stdout, model);
  });

  (HAS_CBC ? it : it.skip)('CBC reaches the optimum on exported models, of a lone root too', async () => {
    const graphs = Array.from({ length: 30 }, (_, seed) => randomGraph(seed, { scale: seed % 3 ? 1 : 1e-3 }));
    graphs.push(createGraph({ colors: [0], from: [], to: [], weights: [] }));
    graphs.push(createGraph({ colors: [0, 1, 2], from: [0, 0], to: [1, 2], weights: [-1e-7, 0] }));
    for (const [index, graph] of graphs.entries()) {
      writeFileSync(join(folder, 'model.lp'), await exportIlp(graph, { reduce: index % 2 ? 'r1' : 'none' }));
      execFileSync('cbc', ['model.lp', 'solve', 'solu', 'model.sol'], { cwd: folder });
      const [, value] = readFileSync(join(folder, 'model.sol'), 'utf8').match(/^Optimal - objective value (\S+)/);
      assert.ok(Math.abs(value - bruteForce(graph)) < 1e-6, `graph ${index}: ${value}`);
    }
  });
});

describe('every exact method', () => {
  it('equals brute force through solve, reduced or not', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const graph = randomGraph(seed);
      for (const method of METHODS.filter((name) => name !== 'heuristic')) {
        const { status, weight } = await solve(graph, { method, reduce: seed % 2 ? 'none' : undefined });
        assert.ok(status === 'optimal' && Math.abs(weight - bruteForce(graph)) < 1e-6, `${method}, seed ${seed}`);
      }
    }
  });
});
