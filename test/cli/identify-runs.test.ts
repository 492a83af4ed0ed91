import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { parseGraph, solve } from '../../lib/index.js';
import { parseJsonLines, parseTsv, useIdentifyCommand } from '../support/identify-command.js';
import { calibratedRun, runAsMgf, shifted } from '../support/runs.js';
import { assertNear } from '../support/spectra.js';
import { CAFFEINE, mgf } from '../support/spectrum-files.js';

const RUN = calibratedRun().slice(0, 12);

describe('fragtree identify, on raw runs', () => {
  const { run, save, path, identify } = useIdentifyCommand();

  it('merges and recalibrates each file by itself, and says what it did', () => {
    save('high.mgf', runAsMgf(shifted(RUN, 25), 3));
    save('low.mgf', runAsMgf(shifted(RUN, -18), 3));
    save('one.mgf', mgf(CAFFEINE));
    const files = ['high.mgf', 'absent.mgf', 'low.mgf', 'one.mgf'];
    const { stdout, stderr } = run([...files, '--merge-scans', '--recalibrate', '--format', 'tsv', '--top', '1']);
    const rows = parseTsv(Buffer.from(stdout), 'results');
    assert.equal(rows.length, 2 * RUN.length + 2);
    for (const [file, ppm] of [
      ['high.mgf', 25],
      ['low.mgf', -18],
    ]) {
      const own = rows.filter((row) => row.file === file);
      assert.ok(own.filter(({ id, formula }) => id === formula).length >= RUN.length - 2);
      assert.deepEqual([own[0].scans, own[1].scans], ['1;2;3', '4;5;6']);
      for (const column of ['mass_offset_ppm', 'precursor_offset_ppm']) assertNear(Number(own[0][column]), ppm, 1);
      assert.match(own[0].settings, /mergeScans=true .*recalibrate=true/);
    }
    assert.match(
      stderr,
      /high\.mgf: recalibrated .* \+2\d\.\d ppm.*\n.*low\.mgf: .* -1\d\.\d ppm.*\n.*one\.mgf: not recal/,
    );
    assert.doesNotMatch(stderr, /--recalibrate/);
  });

  it('recalibrates a pipe as it does a file, on any number of threads', () => {
    const text = runAsMgf(shifted(RUN, 25));
    save('run.mgf', text);
    const essence = (results) => results.map(({ massOffset, candidates }) => [massOffset, candidates]);
    const fromFile = parseJsonLines(run(['run.mgf', '--recalibrate', '--format', 'json', '--threads', '2']).stdout);
    assertNear(fromFile[0].massOffset.fragmentPpm, 25, 1);
    assert.deepEqual(essence(identify(text, '--recalibrate').results), essence(fromFile));
  });

  it('without the flags, changes nothing, and gives one notice for the files that are off', () => {
    save('off.mgf', runAsMgf(shifted(RUN, 15), 2));
    save('good.mgf', runAsMgf(RUN));
    const { stdout, stderr } = run(['good.mgf', 'off.mgf', 'off.mgf', '--format', 'json', '--top', '1']);
    assert.deepEqual(
      parseJsonLines(stdout).map(({ massOffset }) => massOffset),
      Array(5 * RUN.length).fill(null),
    );
    const notices = stderr.split('\n').filter((line) => line.includes('--recalibrate'));
    assert.equal(notices.length, 1);
    assert.match(notices[0], /off\.mgf: .* about \+15 ppm off .*1 more file/);
  });

  it('writes the graph of the precursor that it used', async () => {
    for (const precursorMz of [195.1, 195.1012]) {
      const { results } = identify(mgf({ ...CAFFEINE, precursorMz }), '--top', '1', '--graphs', `${precursorMz}`);
      const [file] = readdirSync(path(`${precursorMz}`)).filter((name) => name.endsWith('C8H10N4O2.txt'));
      const { weight } = await solve(parseGraph(readFileSync(path(`${precursorMz}`, file))));
      assertNear(weight, results[0].candidates[0].treeScore);
    }
  });

  it('shows the chance that no listed formula is right, in the terminal and in TSV', () => {
    const [{ noneOfThese }] = identify(mgf(CAFFEINE)).results;
    assert.match(run(['-'], mgf(CAFFEINE)).stdout, /^ +none of these +<?[\d.]+ %$/m);
    const [row] = parseTsv(Buffer.from(run(['-', '--format', 'tsv'], mgf(CAFFEINE)).stdout), 'results');
    assert.equal(row.none_of_these, noneOfThese.toFixed(4));
  });
});
