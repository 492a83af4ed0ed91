import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { parseJsonLines, parseTsv, useIdentifyCommand } from '../support/identify-command.js';
import { MORPHINE, smallRun, toMgf } from '../support/linked-runs.js';
import { calibratedRun, runAsMgf, shifted } from '../support/runs.js';

describe('fragtree identify --link, --molecules and --known', () => {
  const { path, run, save } = useIdentifyCommand();
  const table = (name) => parseTsv(readFileSync(path(name)));
  beforeEach(() => {
    save('a.mgf', toMgf(smallRun()));
    save('b.mgf', toMgf(smallRun('b', 6).slice(0, 3), 7));
    save('list.csv', `Name;Formula\n=morphine;${MORPHINE}\nhydromorphone;${MORPHINE}\npolymer;(C2H4)n\n`);
  });

  it('writes a row for each compound, and one for each molecule, on any number of threads', () => {
    const args = ['a.mgf', 'b.mgf', '--known', 'list.csv', '--top', '1', '--molecules', 'molecules.tsv', '--format'];
    const { stdout, stderr, status } = run([...args, 'tsv', '--threads', '1']);
    assert.equal(status, 0);
    assert.match(stderr, /list\.csv: 1 row of 3 has no formula that can be read; the first is on line 4/);
    const rows = parseTsv(stdout);
    assert.deepEqual(
      rows.map(({ molecule }) => molecule),
      ['M1', 'M1', 'M2', 'M1', 'M3', 'M1', 'M1', 'M2'],
    );
    assert.deepEqual([rows[1].known, rows[1].linked_to.split(';')[0]], ["'=morphine | hydromorphone", '1']);
    const [{ confidence, ...first }, , third] = table('molecules.tsv');
    assert.deepEqual(first, {
      molecule: 'M1',
      formula: MORPHINE,
      retention_time_s: '100.5',
      adducts: '[M+H]+; [M+K]+; [2M+Na]+',
      known: "'=morphine | hydromorphone",
      'a.mgf': '4000',
      'b.mgf': '14',
    });
    assert.ok(confidence > 0.9 && third['b.mgf'] === '');
    assert.equal(run([...args, 'tsv', '--threads', '2']).stdout, stdout);
    const best = parseJsonLines(run([...args, 'json']).stdout).map(({ candidates }) => candidates[0]);
    assert.deepEqual(
      best.map(({ score }) => score.toFixed(4)),
      rows.map(({ score }) => score),
    );
  });

  it('names the links and the list in text, and writes the trees and graphs of proposed formulas', () => {
    const { stdout } = run([
      'a.mgf',
      '--link',
      '--known',
      'list.csv',
      '--top',
      '1',
      '--trees',
      'out',
      '--graphs',
      'out',
    ]);
    assert.match(
      stdout,
      /known \(by formula only, which identifies no structure\): =morphine \| hydromorphone\n {2}links: \[M\+H\]\+ at m\/z 286\.14\d\d in #1 \(\+/,
    );
    assert.equal(readdirSync(path('out')).filter((name) => /2M.*\.(?:txt|svg)$/.test(name)).length, 2);
  });

  it('links after merging and recalibrating', () => {
    save('raw.mgf', runAsMgf(shifted(calibratedRun(), 18), 2));
    run(['raw.mgf', '--merge-scans', '--recalibrate', '--molecules', 'molecules.tsv', '--elements', 'CHNO']);
    assert.deepEqual(
      table('molecules.tsv').map(({ formula }) => formula),
      calibratedRun().map(({ id }) => id),
    );
  });

  it('refuses a list without formulas, and a table that would overwrite something, before any work', () => {
    save('names.csv', 'Name,CAS\nmorphine,57-27-2\n');
    const refusals = [
      [['--known', 'names.csv'], /names\.csv:1: .*'Name', 'CAS'/],
      [['--known', 'list.csv', '--molecules', 'list.csv'], /is an input/],
      [['--molecules', 'out.tsv', '-o', 'out.tsv'], /file of its own/],
      [['--molecules', 'no/folder.tsv'], /Cannot write/],
    ];
    for (const [flags, message] of refusals) {
      const { stdout, stderr, status } = run(['a.mgf', ...flags]);
      assert.deepEqual([stdout, status > 0], ['', true]);
      assert.match(stderr, message);
    }
  });
});
