import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { formatGraph } from '../../lib/formats/graph/format-graph.js';
import { generateGraph } from '../../lib/graph/generate.js';
import {
  CAFFEINE,
  endlessGraph,
  manySpectra,
  SLOW_FLAGS,
  slowSpectrum,
  toMgf,
  withoutTimes,
} from './support/inputs.js';
import { until, useProcesses } from './support/processes.js';

const linesOf = (text) => text.trim().split('\n');

describe('batches on the command line', () => {
  const { start, fragtree, path } = useProcesses();
  function write(name, text) {
    writeFileSync(path(name), text);
    return path(name);
  }
  function listingModules() {
    const script = "process.on('exit', () => console.error(Object.keys(require.cache).join()));";
    return { NODE_OPTIONS: `--require ${JSON.stringify(write('list.cjs', script))}` };
  }

  it('solves files in input order, alike on one thread and on three, and fails a bad one alone', async () => {
    const graphs = [400, 20, 200, 10].map((vertices) =>
      write(`${vertices}.txt`, formatGraph(generateGraph({ vertices }))),
    );
    const files = [graphs[0], write('bad.txt', '1\nx\n'), '-', path('missing.txt'), ...graphs.slice(1)];
    const outputs = [];
    for (const threads of ['1', '3']) {
      const child = fragtree(['solve', ...files, '--format', 'json', '--threads', threads]);
      child.stdin.end(readFileSync(graphs[1]));
      assert.equal(await child.ended, 1);
      outputs.push(linesOf(child.stdout).map((line) => withoutTimes(JSON.parse(line))));
    }
    assert.deepEqual(outputs[1], outputs[0]);
    assert.deepEqual(
      outputs[0].map(({ file, status }) => [file, status]),
      files.map((file, index) => [file, index === 1 || index === 3 ? 'error' : 'optimal']),
    );
  });

  it('loads neither piscina nor cli-progress for one thread', async () => {
    for (const threads of ['1', '2']) {
      const child = fragtree(
        ['solve', 'examples/graph.txt', 'examples/graph.txt', '--threads', threads],
        listingModules(),
      );
      assert.equal(await child.ended, 0);
      assert.equal(/piscina|cli-progress/.test(child.stderr), threads === '2');
    }
  });

  for (const [threads, ending] of [
    ['1', 'SIGINT'],
    ['2', 130],
  ]) {
    it(`stops on Ctrl-C in the middle of a solve with --threads ${threads}, and keeps what it wrote`, async () => {
      const endless = write('endless.txt', formatGraph(endlessGraph()));
      const child = fragtree([
        'solve',
        'examples/graph.txt',
        endless,
        endless,
        endless,
        '--format',
        'json',
        '--threads',
        threads,
      ]);
      await child.says(/\n/);
      assert.equal(await child.stop('SIGINT'), ending);
      assert.equal(JSON.parse(child.stdout).status, 'optimal');
    });
  }

  it('identifies alike on one thread and on three', async () => {
    const file = write('run.mgf', manySpectra(30).map(toMgf).join(''));
    const [one, three] = ['1', '3'].map((threads) =>
      fragtree(['identify', file, '--format', 'tsv', '--threads', threads]),
    );
    assert.deepEqual([await one.ended, await three.ended], [1, 1]);
    assert.equal(three.stdout, one.stdout);
    assert.deepEqual(
      [...new Set(one.stdout.match(/compound-\d+/g))],
      manySpectra(30).map(({ id }) => id),
    );
  });

  for (const [threads, signal] of [
    ['1', 'SIGINT'],
    ['1', 'SIGTERM'],
    ['2', 'SIGINT'],
  ]) {
    it(`stops on ${signal} within a slow compound with --threads ${threads}, and keeps all before it`, async () => {
      const quick = Array(300).fill(CAFFEINE);
      const file = write('run.mgf', [...quick, slowSpectrum(), ...quick].map(toMgf).join(''));
      const slow = ['--top', '1000', '--ppm', '20', '--max-peaks', '150', '--time-limit', '600'];
      const child = fragtree([
        'identify',
        file,
        ...slow,
        '--format',
        'tsv',
        '--threads',
        threads,
        '-o',
        path('out.tsv'),
      ]);
      const written = () =>
        new Set(existsSync(path('out.tsv')) ? readFileSync(path('out.tsv'), 'utf8').match(/^\d+/gm) : []).size;
      await until(() => written() >= quick.length);
      assert.equal(await child.stop(signal), 130);
      assert.equal(written(), quick.length);
      assert.match(child.stderr, /The results so far are in/);
    });
  }

  it('starts no thread to identify with --threads 1, or for one compound', async () => {
    for (const [file, threads, startsThreads] of [
      ['spectra', '1', false],
      ['caffeine', '2', false],
      ['spectra', '2', true],
    ]) {
      const child = fragtree(['identify', `examples/${file}.mgf`, '--threads', threads], listingModules());
      assert.equal(await child.ended, 0);
      assert.equal(/piscina/.test(child.stderr), startsThreads, `${file} on ${threads}`);
    }
  });

  it('answers while standard input stays open, and stops on Ctrl-C', async () => {
    const child = fragtree(['identify', '-', '--format', 'tsv']);
    child.stdin.write(toMgf(CAFFEINE).repeat(3));
    await child.says(/C8H10N4O2/);
    assert.equal(await child.stop('SIGINT'), 130);
  });

  it('names a slow compound in the progress bar, shortened and as text', async () => {
    const slow = { ...slowSpectrum(), id: `\x1b[2J${'long '.repeat(30)}scan=812` };
    const args = ['identify', write('slow.mgf', [CAFFEINE, slow].map(toMgf).join('')), ...SLOW_FLAGS];
    const pretend = write('terminal.cjs', 'process.stderr.isTTY = true;');
    const shown = start(process.execPath, ['--require', pretend, 'dist/cli/main.js', ...args], { TERM: 'xterm' });
    await shown.says(/1 compounds \(\d+ s on .{15}….{8}scan=812\)/);
    assert.ok(!shown.stderr.includes('\x1b[2J') && !/\([0-2] s on/.test(shown.stderr));
  });

  it('draws a progress bar on a terminal only', async () => {
    const endless = write('endless.txt', formatGraph(endlessGraph()));
    const args = ['solve', 'examples/graph.txt', endless, '--threads', '2', '--time-limit', '1.5', '--format', 'json'];
    const pretend = write('terminal.cjs', 'process.stderr.isTTY = true;');
    const piped = fragtree(args);
    const shown = start(process.execPath, ['--require', pretend, 'dist/cli/main.js', ...args], { TERM: 'xterm' });
    await Promise.all([piped.ended, shown.ended]);
    assert.equal(piped.stderr, '');
    assert.match(shown.stderr, /█{12}░{12} 1 graphs/);
    assert.equal(linesOf(shown.stdout).length, 2);
  });
});
