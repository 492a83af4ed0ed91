import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { SaxesParser } from 'saxes';
import { readGraph } from '../../lib/formats/graph/read-graph.js';
import { solve } from '../../lib/solve/solve.js';
import { IDENTIFY, parseJsonLines, parseTsv, until, useIdentifyCommand } from '../support/identify-command.js';
import { CAFFEIC_ACID, CAFFEINE, HOSTILE_TITLES, mgf } from '../support/spectrum-files.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const EXAMPLES = resolve('examples/spectra.mgf');
const HOSTILE = HOSTILE_TITLES.map((id) => mgf({ ...CAFFEINE, id })).join('');
const TSV = ['--format', 'tsv', '--top', '1', '--threads', '1'];

/** Throws unless `xml` is well formed. */
function parseXml(xml) {
  const found = { elements: new Set(), text: '' };
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => found.elements.add(name));
  parser.on('text', (text) => {
    found.text += text;
  });
  parser.write(xml).close();
  return found;
}

describe('the output of fragtree identify', () => {
  const { identify, path, run, save, start } = useIdentifyCommand();
  const read = (...names) => readFileSync(path(...names), 'utf8');

  it('has the formula that each example states, with the version and settings', () => {
    const { stdout, stderr, status } = run([EXAMPLES, '--format', 'tsv', '--top', '2', '--ppm', '8']);
    const rows = parseTsv(stdout);
    assert.deepEqual([status, stderr, rows.filter(({ rank }) => rank === '1').length], [0, '', 5]);
    for (const row of rows) {
      assert.equal(row.formula === row.stated_formula, row.rank === '1');
      assert.equal(row.version, version);
      assert.match(row.settings, /ppm=8 .*top=2/);
    }
  });

  it('is the same byte for byte on any number of threads', () => {
    const [one, two] = ['1', '2'].map(
      (threads) => run([EXAMPLES, '--format', 'json', '--threads', threads, '--report', threads]).stdout,
    );
    assert.equal(one, two);
    assert.equal(read('1'), read('2'));
    const [first] = parseJsonLines(one);
    assert.deepEqual(
      [first.schemaVersion, first.version, first.index, first.options],
      [1, version, 1, { top: 5, timeLimit: 30, engine: 'auto' }],
    );
  });

  it('shows the ranking and the best tree in the terminal', () => {
    const { stdout } = run(
      ['-', '--formula', 'C8H10N4O2'],
      mgf({ ...CAFFEINE, peaks: [...CAFFEINE.peaks.slice(-2), [91.4, 200]] }),
    );
    assert.match(stdout, /^ +1 +C8H10N4O2 +\[M\+H\]\+ /m);
    assert.match(stdout, /^ {2}C8H11N4O2\+ +195\.087\d .*\n {2}└─ C6H8N3O\+ +-C2H3NO +138\.0662 .* 100 % +█{8}$/m);
    assert.match(stdout, /unexplained \(no subformula has this mass\): 91\.4000/);
  });

  it('keeps titles as text in TSV, the terminal, SVG, DOT and file names', () => {
    const rows = parseTsv(run(['-', ...TSV, '--trees', 'trees'], HOSTILE).stdout);
    const shown = HOSTILE_TITLES.map((title) => title.replace('\t', ' ').replace('\x1b', '�'));
    assert.deepEqual(
      rows.map(({ id }) => id),
      shown.map((title) => (/^"?[=+@-]/.test(title) ? `'${title}` : title)),
    );
    assert.ok(!run(['-'], HOSTILE).stdout.includes('\x1b'));

    const names = readdirSync(path('trees')).sort();
    assert.deepEqual([readdirSync(path()), names.length], [['trees'], 3 * shown.length]);
    for (const [at, title] of shown.entries()) {
      const [dot, json, svg] = names.slice(3 * at);
      assert.match(dot, /^\d{4}_[\p{L}\d_-]+\.dot$/u);
      assert.equal(JSON.parse(read('trees', json)).fragtree.id, HOSTILE_TITLES[at]);
      const picture = parseXml(read('trees', svg));
      assert.ok(picture.text.includes(title.slice(0, 50)));
      assert.deepEqual([...picture.elements].sort(), ['desc', 'g', 'path', 'rect', 'svg', 'text', 'tspan']);
      const label = parseXml(`<label>${/^ {2}label=<(.*)>;$/m.exec(read('trees', dot))[1]}</label>`);
      assert.deepEqual([...label.elements], ['label', 'br']);
      assert.ok(label.text.replaceAll('\\\\', '\\').includes(title.slice(0, 50)));
    }
  });

  it('has trees in the layout of SIRIUS', () => {
    const [{ candidates }] = identify(mgf(CAFFEIC_ACID), '--trees', 'trees', '--top', '1').results;
    const tree = JSON.parse(read('trees', '0001_caffeic_acid_1_C9H8O4.json'));
    assert.deepEqual(
      [tree.molecularFormula, tree.root, tree.annotations.precursorIonType],
      ['C9H8O4', 'C9H8O4', '[M - H]-'],
    );
    const loss = tree.losses.find(({ molecularFormula }) => molecularFormula === 'CO2');
    assert.deepEqual([loss.source, tree.fragments[loss.target].molecularFormula], [0, 'C8H8O2']);
    assert.match(tree.fragments[1].massDeviation, /^-?[\d.]+ ppm \(-?[\d.]+ m\/z\)$/);
    const total = [...tree.fragments, ...tree.losses].reduce((sum, { score }) => sum + score, 0);
    assert.ok(Math.abs(total - candidates[0].score) < 1e-6);
    assert.match(
      read('trees', '0001_caffeic_acid_1_C9H8O4.dot'),
      /^strict digraph \{.*Compound Score: .*"C9H7O4-" -> "C8H7O2-"/s,
    );
  });

  for (const strategy of ['candidates', 'global']) {
    it(`has graphs whose optima are the scores: ${strategy}`, async () => {
      const results = parseJsonLines(
        run([EXAMPLES, '--format', 'json', '--graphs', '.', '--strategy', strategy, '--top', '3']).stdout,
      );
      const scores = results.flatMap(({ candidates }) => candidates.map(({ score }) => score));
      const names = readdirSync(path())
        .filter((name) => name.endsWith('.txt'))
        .sort();
      assert.equal(names.length, scores.length);
      for (const [at, name] of names.entries()) {
        const graph = await readGraph(path(name));
        assert.ok(Math.abs((await solve(graph)).weight + graph.rootScore - scores[at]) < 1e-5, name);
        assert.equal(parseTsv(read(name.replace('.txt', '.vertices.tsv'))).length, graph.colors.length);
      }
    });
  }

  it('states the true optimum in a graph of a compound without an adduct', async () => {
    const { results } = identify(
      mgf({ ...CAFFEINE, adduct: undefined }, 'IONMODE=positive\n'),
      '--graphs',
      '.',
      '--top',
      '1',
    );
    const graph = await readGraph(path(readdirSync(path()).find((name) => name.endsWith('.txt'))));
    const [{ score, terms }] = results[0].candidates;
    assert.notEqual(terms.adduct, 0);
    assert.ok(Math.abs((await solve(graph)).weight - graph.knownOptimum) < 1e-5);
    assert.ok(Math.abs(graph.knownOptimum + graph.rootScore - score) < 1e-5);
  });

  it('follows a model file, and names it by a digest', () => {
    save('model.json', '\ufeff{ "precursorPpm": { "unknown": 3 } }');
    const [{ settings, options }] = identify(mgf(CAFFEINE), '--model', 'model.json').results;
    assert.equal(settings.ppm, 3);
    assert.match(options.model, /^sha256:[\da-f]{16}$/);
  });

  it('is a row for a file that cannot be read, beside those of the other files', () => {
    save('notes.txt', 'hello');
    const { stdout, status } = run(['absent.mgf', 'notes.txt', '-', ...TSV], mgf(CAFFEINE));
    assert.deepEqual(
      [status, parseTsv(stdout).map((row) => [row.file, row.status])],
      [
        1,
        [
          ['absent.mgf', 'error'],
          ['notes.txt', 'error'],
          ['<stdin>', 'optimal'],
        ],
      ],
    );
  });

  it('is nothing at all after a wrong call', () => {
    save('in.mgf', mgf(CAFFEINE));
    const calls = [
      ['--top', '0'],
      ['--ppm', 'x'],
      ['--threads', '0'],
      ['--elements', 'CHXx'],
      ['--model', 'in.mgf'],
      ['--model', 'absent'],
      ['-o', './in.mgf'],
      ['--report', 'out.tsv'],
    ];
    for (const call of calls) {
      const { status, stdout, stderr } = run(['in.mgf', '--format', 'tsv', '-o', 'out.tsv', ...call]);
      assert.deepEqual([status, stdout, readdirSync(path())], [2, '', ['in.mgf']], call.join(' '));
      assert.doesNotMatch(stderr, /^\s+at /m);
    }
    assert.equal(read('in.mgf'), mgf(CAFFEINE));
  });

  it('replaces an earlier file through its link when the run is complete', () => {
    save('real.tsv', 'earlier');
    symlinkSync('real.tsv', path('out.tsv'));
    run(['-', ...TSV, '-o', 'out.tsv'], mgf(CAFFEINE));
    assert.deepEqual([parseTsv(read('real.tsv')).length, readdirSync(path()).sort()], [1, ['out.tsv', 'real.tsv']]);
    assert.ok(lstatSync(path('out.tsv')).isSymbolicLink());
  });

  it('keeps its rows and every earlier file on Ctrl-C', async () => {
    save('report.html', 'earlier');
    const child = start(['-', ...TSV, '-o', 'out.tsv', '--report', 'report.html']);
    child.stdin.write(mgf(CAFFEINE).repeat(3));
    await until(() => existsSync(path('out.tsv')) && read('out.tsv').split('\n').length === 5);
    child.kill('SIGINT');
    assert.equal((await once(child, 'close'))[0], 130);
    assert.deepEqual([parseTsv(read('out.tsv')).length, read('report.html')], [3, 'earlier']);
    assert.equal(read('report.partial.html').match(/<script type="application\/json" class="compound">/g).length, 3);
  });

  // A limit on the size of files makes a write stop halfway and then fail, as a full disk does.
  for (const [title, redirection, kept] of [
    ['-o', '-o out.tsv', 'out.partial.tsv'],
    ['standard output', '> new.tsv', 'new.tsv'],
  ]) {
    it(`ends with a whole row when there is no more room: ${title}`, () => {
      save('out.tsv', 'earlier');
      const command = [`ulimit -f 8; exec "$@" ${redirection}`, 'sh', process.execPath, ...IDENTIFY, '-', ...TSV];
      const { status, stderr } = spawnSync('sh', ['-c', ...command], {
        cwd: path(),
        input: mgf(CAFFEINE).repeat(100),
        encoding: 'utf8',
      });
      assert.deepEqual([status, read('out.tsv')], [1, 'earlier']);
      assert.match(stderr, /Cannot write .*: file too large/);
      assert.ok(read(kept).endsWith('\n') && parseTsv(read(kept)).length > 5);
    });
  }

  it('ends quietly when its reader leaves, though more input may come', async () => {
    const child = start(['-', ...TSV]);
    child.stdin.write(mgf(CAFFEINE));
    await once(child.stdout, 'data');
    child.stdout.destroy();
    child.stdin.write(mgf(CAFFEINE).repeat(50));
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    assert.deepEqual([status, errors.join('')], [0, '']);
  });
});
