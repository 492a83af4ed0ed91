// Runs the release's tarball on other systems. It needs Debian on x64, root, and micromamba.
// FRAGTREE_TARBALL names a tarball to test; without it, `release:pack` makes one.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { formatGraph, generateGraph } from '../../lib/index.js';
import { TARGETS } from '../../scripts/release/targets.js';
import { ROOT, run } from '../../scripts/release/tools.js';
import { conflictGraph } from '../support/hard-graphs.js';
import { parseJsonLines } from '../support/identify-command.js';
import { CAFFEINE, mgf } from '../support/spectrum-files.js';
import { SYSTEMS, thisSystem, windowsPath } from './systems.js';
import { evaluateInWebKit } from './webkit.js';

const PACKAGE = 'node_modules/fragtree';
const GRAPHS = [`${PACKAGE}/examples/graph.txt`, 'medium.txt', 'ties.txt'];
const SPECTRA = `${PACKAGE}/examples/spectra.mgf`;
/** Logarithms may differ in the last bit between processors and versions of Node. */
const SCORE_TOLERANCE = 1e-9;

function succeeded({ status, stdout, stderr }) {
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

function assertSameRankings(results, expected) {
  const shapeOf = ({ id, status, candidates }) => [
    id,
    status,
    candidates.map(({ formula, adduct, tree }) => [formula, adduct, tree.map((node) => [node.parent, node.formula])]),
  ];
  assert.deepEqual(results.map(shapeOf), expected.map(shapeOf));
  const scoresOf = (all) => all.flatMap(({ candidates }) => candidates.map(({ score }) => score));
  for (const [at, score] of scoresOf(expected).entries()) {
    assert.ok(Math.abs(scoresOf(results)[at] - score) <= SCORE_TOLERANCE, `${scoresOf(results)[at]} is not ${score}`);
  }
}

const treeOf = ({ status, weight, edges }) => ({ status, weight, edges });

describe('the tarball', function () {
  this.timeout(3_600_000);
  let scratch;
  let tarball;
  let folder;
  let expected;

  function install(name, program, args) {
    const place = join(scratch, name);
    mkdirSync(place);
    writeFileSync(join(place, 'package.json'), '{}');
    run(program, [...args, '--ignore-scripts', '--prefer-offline', tarball], place);
    return place;
  }

  const fragtree = (node, ...args) => node(folder, [`${PACKAGE}/dist/cli/main.js`, ...args]);
  const resultsOf = (node, ...args) => parseJsonLines(succeeded(fragtree(node, ...args, '--format', 'json')));
  const library = (node) => JSON.parse(succeeded(node(folder, ['library.mjs'])));

  before(() => {
    const pack = () => run('npm', ['run', '--silent', 'release:pack']).trim().split('\n').at(-1);
    tarball = resolve(ROOT, process.env.FRAGTREE_TARBALL ?? pack());
    scratch = mkdtempSync(join(tmpdir(), 'fragtree-platforms-'));
    folder = install('a folder with spaces', 'npm', ['install']);
    cpSync(join(ROOT, 'test/platforms/library.mjs'), join(folder, 'library.mjs'));
    for (const [name, graph] of Object.entries({
      'medium.txt': generateGraph({ seed: 3, colors: 40, bonus: 2 }),
      'ties.txt': conflictGraph(2, { choices: 20, clauses: 120 }),
      'hard.txt': conflictGraph(1, { choices: 1000, clauses: 10_000 }),
    })) {
      writeFileSync(join(folder, name), formatGraph(graph));
    }
    expected = {
      trees: resultsOf(thisSystem, 'solve', ...GRAPHS).map(treeOf),
      rankings: resultsOf(thisSystem, 'identify', SPECTRA, '--engine', 'ts'),
      library: library(thisSystem),
    };
  });
  after(() => scratch && rmSync(scratch, { recursive: true, force: true }));

  it('has an addon for each target, and the page', () => {
    assert.deepEqual(readdirSync(join(folder, PACKAGE, 'prebuilds')), TARGETS.map(({ name }) => name).sort());
    assert.ok(existsSync(join(folder, PACKAGE, 'fragtree.html')));
  });

  it('gives the trees of the TypeScript engine', () => {
    assert.deepEqual(resultsOf(thisSystem, 'solve', ...GRAPHS, '--engine', 'ts').map(treeOf), expected.trees);
  });

  it('is native from npm and from pnpm, without install scripts', () => {
    const pnpm = ['exec', '--yes', '--package=pnpm@10', '--', 'pnpm', 'add', '--store-dir', join(scratch, 'store')];
    for (const place of [folder, install('pnpm', 'npm', pnpm)]) {
      const first = (...args) =>
        parseJsonLines(run('node_modules/.bin/fragtree', [...args, '--format=json'], place))[0];
      assert.equal(first('solve', GRAPHS[0]).engine, 'native');
      assert.equal(first('identify', SPECTRA).settings.engine, 'native');
    }
  });

  it("has a page that gives the command's formulas in WebKit", async () => {
    const formulas = await evaluateInWebKit(
      join(folder, PACKAGE, 'fragtree.html'),
      `new Promise((resolve) => {
        document.querySelector('#example').click();
        setInterval(() => {
          const formulas = [...document.querySelectorAll('#compounds b')].map((cell) => cell.textContent);
          if (document.querySelector('#running').hidden) resolve(formulas);
        }, 100);
      })`,
    );
    assert.deepEqual(
      formulas,
      expected.rankings.map(({ candidates }) => candidates[0].formula),
    );
  });

  // All that can be said of them without a Mac.
  for (const [name, processor] of [
    ['darwin-x64', 0x01000007],
    ['darwin-arm64', 0x0100000c],
  ]) {
    it(`has a library of macOS for ${name}, which is only built`, () => {
      const bytes = readFileSync(join(folder, PACKAGE, 'prebuilds', name, 'fragtree.node'));
      assert.deepEqual([bytes.readUInt32LE(0), bytes.readUInt32LE(4)], [0xfeedfacf, processor]);
      assert.ok(bytes.includes('register_module_v1'));
      // Apple's processors run no code without a signature.
      if (name === 'darwin-arm64') assert.ok(bytes.includes(Buffer.from('fade0cc0', 'hex')));
    });
  }

  for (const { name, addon, vectors, open } of SYSTEMS) {
    describe(name, () => {
      let node;
      before(() => {
        node = open(scratch);
      });

      it('compiles nothing on install', () => {
        const { status, stdout, stderr } = node(join(folder, PACKAGE), ['scripts/build-addon.js', '--optional']);
        assert.deepEqual([status, stdout, stderr], [0, '', '']);
        assert.ok(!existsSync(join(folder, PACKAGE, 'build')));
      });

      it('solves to the same trees', () => {
        const results = resultsOf(node, 'solve', ...GRAPHS, '--threads', '2', '--engine', 'native');
        assert.deepEqual(results.map(treeOf), expected.trees);
      });

      it('keeps a time limit', () => {
        const [{ status, weight, upperBound, engine }] = resultsOf(node, 'solve', 'hard.txt', '--time-limit', '1');
        assert.deepEqual([status, engine], ['time-limit', 'native']);
        assert.ok(weight < upperBound);
      });

      it('identifies on threads, and writes trees and a report', () => {
        const [trees, report] = [`trees of ${name}`, `report of ${name}.html`];
        const flags = ['--threads', '2', '--time-limit', 'Infinity', '--trees', trees, '--report', report];
        const results = resultsOf(node, 'identify', SPECTRA, ...flags);
        assert.deepEqual([...new Set(results.map(({ settings }) => settings.engine))], ['native']);
        assertSameRankings(results, expected.rankings);
        const pictures = readdirSync(join(folder, trees)).filter((file) => file.endsWith('.svg'));
        assert.equal(pictures.length, results.flatMap(({ candidates }) => candidates).length);
        const html = readFileSync(join(folder, report), 'utf8');
        assert.equal(html.match(/class="compound">/g).length, results.length);
        assert.match(html, /id="complete"/);
      });

      it('picks its vector instructions, runs threads, and survives an exception, a cancel and the end of a worker', () => {
        const { trees, onThreads, ...rest } = library(node);
        assert.ok(onThreads[0].nodes > 4, 'Without subproblems, no thread starts');
        for (const found of onThreads) assert.deepEqual(found, expected.library.onThreads[0]);
        const exception = 'This processor does not run none';
        assert.deepEqual(rest, { folders: [addon], exception, cancelled: 'AbortError', onHighs: 'optimal' });
        assert.equal(Object.keys(trees).at(-1), vectors ?? Object.keys(expected.library.trees).at(-1));
        for (const found of Object.values(trees)) assert.deepEqual(found, expected.library.trees.baseline);
      });

      if (addon !== 'win32-x64') return;

      it('expands wildcards, in paths with spaces and backslashes', () => {
        mkdirSync(join(folder, 'my data/run 1'), { recursive: true });
        for (const id of ['a.mgf', 'B.MGF', 'größe.mgf', 'c.txt']) {
          writeFileSync(join(folder, 'my data/run 1', id), mgf({ ...CAFFEINE, id }).replaceAll('\n', '\r\n'));
        }
        for (const pattern of ['my data\\run 1\\*.mgf', windowsPath(join(folder, 'my data/run ?/*.mgf'))]) {
          const ids = resultsOf(node, 'identify', pattern).map(({ id }) => id);
          assert.deepEqual(ids.sort(), ['B.MGF', 'a.mgf', 'größe.mgf']);
        }
        assert.equal(resultsOf(node, 'solve', 'medi*.txt', 'tie?.txt').length, 2);
        const { status, stderr } = fragtree(node, 'identify', '*.none');
        assert.equal(status, 1);
        assert.match(stderr, /\*\.none: .*no such file/);
      });

      it('makes file names of titles that Windows reserves', () => {
        const titles = ['CON', 'nul.txt', 'a:b', 'a?*|"<>', 'dot.', 'Case', 'case', 'C:\\x'];
        writeFileSync(join(folder, 'titles.mgf'), titles.map((id) => mgf({ ...CAFFEINE, id })).join(''));
        const results = resultsOf(node, 'identify', 'titles.mgf', '--top', '1', '--trees', 'my trees\\reserved');
        assert.deepEqual(
          results.map(({ id }) => id),
          titles,
        );
        const names = readdirSync(join(folder, 'my trees/reserved'));
        assert.equal(new Set(names.map((file) => file.toLowerCase())).size, 3 * titles.length);
        for (const file of names) assert.doesNotMatch(file, /[<>:"/\\|?*]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)\b/i);
      });

      it('writes the same to a redirected output as to a file, replaces a file, and keeps an input', () => {
        const redirected = succeeded(fragtree(node, 'identify', SPECTRA, '--format', 'tsv'));
        writeFileSync(join(folder, 'my results.tsv'), 'earlier');
        succeeded(fragtree(node, 'identify', SPECTRA, '--format', 'tsv', '-o', '.\\my results.tsv'));
        assert.match(redirected, /\tC8H10N4O2\t/);
        assert.equal(readFileSync(join(folder, 'my results.tsv'), 'utf8'), redirected);
        assert.match(fragtree(node, 'solve', 'medium.txt', '-o', 'MEDIUM.TXT').stderr, /is an input/);
        succeeded(fragtree(node, 'solve', 'medium.txt', '-o', 'NUL'));
        assert.equal(succeeded(fragtree(node, 'page')), readFileSync(join(folder, PACKAGE, 'fragtree.html'), 'utf8'));
      });
    });
  }
});
