// Spectra as users bring them, from the file to the answer.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { parseJsonLines, parseTsv, until, useIdentifyCommand } from '../support/identify-command.js';
import { EDITS, ENCODINGS } from '../support/saved-files.js';
import { describeWithShared, sharedPath, sharedTable } from '../support/shared.js';
import {
  CAFFEIC_ACID,
  CAFFEINE,
  compound,
  crowded,
  FORMATS,
  lines,
  mgf,
  msp,
  mzOf,
  siriusMs,
} from '../support/spectrum-files.js';

const bare = (spectrum) => ({ ...spectrum, adduct: undefined });
const best = ({ candidates }) => [candidates[0]?.formula, candidates[0]?.adduct];
const ranking = ({ candidates }) => candidates.map(({ formula, adduct, score }) => [formula, adduct, score.toFixed(9)]);
const ions = ({ candidates }) => candidates[0].tree.map(({ ionFormula }) => ionFormula);

describe('fragtree identify, on input as users bring it', () => {
  const { identify, run, save, start } = useIdentifyCommand();

  it('takes the polarity from the adduct, the ion mode, the sign of the charge, or the option', () => {
    const stated = {
      'CHARGE=1+': 'positive',
      'CHARGE=+1': 'positive',
      'CHARGE=1-': 'negative',
      'CHARGE=-1': 'negative',
      'CHARGE=-0': 'negative',
      'CHARGE=1 / IONMODE=negative': 'negative',
      'CHARGE=1- / IONMODE=Positive': 'positive',
      'CHARGE=1+ / IONMODE=positive / ADDUCT=[M-H]-': 'negative',
      'CHARGE=1+ / ADDUCT=[M+?]-': 'negative',
    };
    const unstated = ['CHARGE=1', 'CHARGE=0', 'COM=no charge'];
    const text = [...Object.keys(stated), ...unstated]
      .map((headers) => mgf(bare(headers in stated ? CAFFEIC_ACID : CAFFEINE), headers))
      .join('');
    for (const [args, assumed] of [
      [[], 'positive'],
      [['--polarity', 'negative'], 'negative'],
    ]) {
      const { results, stderr } = identify(text, ...args);
      assert.deepEqual(
        results.map(({ settings }) => settings.polarity),
        [...Object.values(stated), ...unstated.map(() => assumed)],
      );
      const reportsAssumption = ({ warnings }) => warnings.some((warning) => warning.includes(`${assumed} is assumed`));
      assert.deepEqual(results.filter(reportsAssumption), results.slice(-unstated.length));
      assert.match(stderr, /is assumed/);
    }
  });

  it('gives the codes of warnings a column, and ends with their counts', () => {
    const rounded = mgf({ ...CAFFEINE, precursorMz: 195.1 });
    save('codes.mgf', mgf(bare({ ...CAFFEINE, precursorMz: 195.09 })) + rounded + mgf(CAFFEINE));
    const { stdout, stderr } = run(['codes.mgf', '--format', 'tsv', '--top', '1']);
    assert.deepEqual(
      parseTsv(stdout).map((row) => row.warning_codes),
      ['precursor-rounded;polarity-assumed', 'precursor-rounded', ''],
    );
    assert.match(stderr, /compounds with warnings: 2 precursor-rounded, 1 polarity-assumed\n/);
  });

  it('gives each bad record one row with its file, line and cause, and finishes the others', () => {
    const bad = [
      [mgf(bare(CAFFEINE), 'CHARGE=5+'), /5 charges/],
      [mgf({ ...CAFFEINE, adduct: '[M+5H]5+' }), /\[M\+5H\]5\+/],
      [mgf({ ...CAFFEINE, adduct: '[M+5H]5+' }, 'CHARGE=1+'), /\[M\+5H\]5\+/],
      [mgf({ ...CAFFEINE, precursorMz: '352.1888 836632.25 5+' }), /5 charges/],
      [mgf({ ...CAFFEINE, adduct: '[M+Xyz]+' }), /\[M\+Xyz\]\+/],
      [mgf({ ...CAFFEINE, peaks: [] }), /no MS2 peaks/],
      [mgf({ ...CAFFEINE, precursorMz: undefined }), /no precursor/],
      [mgf({ ...CAFFEINE, peaks: [['50', 'x']] }), /Expected a peak/],
    ];
    save('day.mgf', mgf(CAFFEINE) + bad.map(([text]) => text).join('') + mgf(CAFFEIC_ACID));
    const { stdout, stderr, status } = run(['day.mgf', '--format', 'tsv', '--top', '1']);
    const rows = parseTsv(stdout);
    assert.equal(status, 1);
    assert.doesNotMatch(stderr, /^\s+at /m);
    assert.deepEqual(
      rows.map(({ index }) => Number(index)),
      [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
    );
    assert.deepEqual([rows[0].formula, rows[9].formula], ['C8H10N4O2', 'C9H8O4']);
    for (const [at, [, cause]] of bad.entries()) {
      const row = rows[at + 1];
      assert.deepEqual([row.id, row.rank, row.status], ['caffeine', '', 'error']);
      assert.match(row.message, /^day\.mgf:\d+: /);
      assert.match(row.message, cause);
    }
  });

  it('gives one adduct for equal spellings, under any key', () => {
    const sucrose = (ion, fragment) => bare(compound('sucrose', '', { [ion]: 100, [fragment]: 50 }));
    const groups = [
      [bare(CAFFEINE), '[M+H]+', ['[M + H]+', 'M+H', '[M+H]1+']],
      [sucrose('C12H26NO11+', 'C12H21O10+'), '[M+NH4]+', ['[M+NH3+H]+', 'M+NH4']],
      [sucrose('C13H23O13-', 'C12H21O11-'), '[M+HCOO]-', ['[M+FA-H]-', '[M-H+FA]-']],
      [sucrose('C14H25O13-', 'C12H21O11-'), '[M+CH3COO]-', ['[M+Hac-H]-']],
      [sucrose('C14H26NO11+', 'C12H23O11+'), '[M+C2H3N+H]+', ['[M+ACN+H]+']],
    ];
    const keys = ['ADDUCT', 'ION', 'PRECURSORTYPE', 'Precursor_type'];
    const texts = groups.map(([spectrum, usual, others]) =>
      [usual, ...others].map((adduct, at) => mgf(spectrum, `${keys[at]}=${adduct}`)),
    );
    const { results } = identify(texts.flat().join('') + mgf({ ...CAFFEINE, adduct: '[M+?]+' }), '--elements', 'CHNO');
    for (const [at, { length }] of texts.entries()) {
      const [first, ...others] = results.splice(0, length);
      assert.equal(first.settings.adducts.length, 1);
      assert.ok(
        first.candidates.some(({ formula }) => formula === (at === 0 ? 'C8H10N4O2' : 'C12H22O11')),
        groups[at][1],
      );
      for (const other of others) assert.deepEqual(ranking(other), ranking(first));
    }
    assert.ok(results[0].settings.adducts.length > 1);
    assert.equal(results[0].candidates[0].ionFormula, 'C8H11N4O2+');
  });

  it('keeps ion and molecule apart, and counts the electron', () => {
    const choline = compound('choline', '[M]+', { 'C5H14NO+': 800, 'C3H10N+': 1000, 'C3H8N+': 200, 'C2H5O+': 150 });
    const dimer = compound('dimer', '[2M+H]+', { 'C16H21N8O4+': 100, 'C8H11N4O2+': 1000, 'C6H8N3O+': 300 });
    const dried = compound('coumaric acid', '[M-H2O+H]+', { 'C9H7O2+': 500, 'C8H7O+': 1000, 'C7H7+': 700 });
    const { results } = identify([choline, dimer, dried].map((one) => mgf(one)).join(''));
    assert.deepEqual(results.map(best), [
      ['C5H14NO', '[M]+'],
      ['C8H10N4O2', '[2M+H]+'],
      ['C9H8O3', '[M-H2O+H]+'],
    ]);
    for (const { candidates } of results) assert.ok(Math.abs(candidates[0].massErrorPpm) < 0.2);
  });

  it('merges the blocks of a feature, and uses its MS1 as the isotope pattern alone', () => {
    const pattern = [
      [CAFFEINE.precursorMz, 1000],
      [196.09015, 103],
      [197.09239, 9],
    ];
    const blocks = [
      [pattern, 'MSLEVEL=1'],
      [CAFFEINE.peaks.slice(0, 4), 'MSLEVEL=2'],
      [CAFFEINE.peaks.slice(2), 'MSLEVEL=2'],
    ];
    const { results } = identify(
      blocks.map(([peaks, level]) => mgf({ ...CAFFEINE, peaks }, `FEATURE_ID=12 / ${level}`)).join(''),
    );
    assert.deepEqual(
      results.map(({ featureId }) => featureId),
      ['12'],
    );
    assert.deepEqual(
      results[0].peaks.map(({ mz }) => Number(mz.toFixed(5))),
      CAFFEINE.peaks.map(([mz]) => mz),
    );
    assert.deepEqual(best(results[0]), ['C8H10N4O2', '[M+H]+']);
    assert.equal(typeof results[0].candidates[0].isotopeScore, 'number');
  });

  it('ranks one spectrum alike in every format, however it was saved and whatever the file is called', () => {
    const shuffled = { ...CAFFEINE, peaks: [...CAFFEINE.peaks].reverse() };
    const repeated = { ...CAFFEINE, peaks: [...CAFFEINE.peaks, CAFFEINE.peaks[1], CAFFEINE.peaks[4]] };
    const contents = Object.entries(FORMATS).flatMap(([format, write]) => [
      ...[CAFFEINE, shuffled, repeated].map((spectrum) => write([spectrum])),
      ...Object.values({ ...ENCODINGS, ...(/ml$|cef|gnps|mona/.test(format) ? {} : EDITS) }).map((change) =>
        change(write([CAFFEINE])),
      ),
    ]);
    contents.push(
      lines(
        `Name: c / Formula: / Comments: "SMILES=O=P(O)(O)CCN" / PrecursorMZ: ${CAFFEINE.precursorMz} / Num Peaks: 2 / ${CAFFEINE.peaks.map((peak) => `${peak.join(' ')};`).join(' ')}`,
      ),
    );
    const files = contents.map((_, at) => `${at}${['', '.mgf', '.gz', '.mzML'][at % 4]}`);
    for (const [at, file] of files.entries()) save(file, contents[at]);
    const results = parseJsonLines(run([...files, '--format', 'json', '--adduct', '[M+H]+']).stdout);
    assert.equal(results.length, files.length);
    assert.deepEqual(best(results[0]), ['C8H10N4O2', '[M+H]+']);
    for (const result of results) assert.deepEqual(ranking(result), ranking(results[0]), result.source.file);
    assert.match(results.at(-1).warnings[0], /announces 2 peaks, but has 6/);
  });

  it('shows a stated formula without using it, but obeys the one in a .ms file', () => {
    save('plain.mgf', mgf(CAFFEINE));
    save('library.msp', msp(CAFFEINE).replace('Num Peaks', 'Formula: C7H14O6\nNum Peaks'));
    save('fixed.ms', siriusMs(CAFFEINE, '>formula C7H14O6'));
    const [plain, library, fixed] = parseJsonLines(
      run(['plain.mgf', 'library.msp', 'fixed.ms', '--format', 'json']).stdout,
    );
    assert.deepEqual([library.statedFormula, ranking(library)], ['C7H14O6', ranking(plain)]);
    assert.deepEqual(
      fixed.candidates.map(({ formula }) => formula),
      ['C7H14O6'],
    );
  });

  it('lists each unexplained peak with its reason, and makes no fragment of an isotope peak', () => {
    const isotope = Number((mzOf('C6H8N3O+') + 1.00336).toFixed(5));
    const peaks = [...CAFFEINE.peaks, [91.4, 200], [isotope, 60], [250.1, 50]];
    const [result, clean] = identify(mgf({ ...CAFFEINE, peaks }) + mgf(CAFFEINE)).results;
    const reasons = result.candidates[0].unexplained.map(({ mz, reason }) => [Number(mz.toFixed(5)), reason]);
    assert.deepEqual(reasons, [
      [91.4, 'no-subformula'],
      [isotope, 'isotope'],
      [250.1, 'above-precursor'],
    ]);
    assert.deepEqual(ions(result).sort(), ions(clean).sort());
  });

  it('gives a root alone for the precursor peak alone, with null for what is undefined', () => {
    const text = mgf({ ...CAFFEINE, peaks: CAFFEINE.peaks.slice(-1) });
    const [{ candidates }] = identify(text).results;
    const { tree, explainedPeaks, explainedIntensity, medianFragmentErrorPpm } = candidates[0];
    assert.deepEqual([tree.length, explainedPeaks, explainedIntensity, medianFragmentErrorPpm], [1, 0, null, null]);
    for (const format of ['text', 'tsv'])
      assert.doesNotMatch(run(['-', '--format', format], text).stdout, /NaN|undefined|null|Infinity/);
  });

  it('returns the best so far, its bound and a status when the time is up', () => {
    const heavy = { ...crowded('heavy', mzOf('C62H95O36-'), 150), adduct: '[M+FA-H]-' };
    const { results, status } = identify(
      mgf(heavy) + mgf(CAFFEINE),
      '--time-limit',
      '1',
      '--max-peaks',
      '150',
      '--ppm',
      '20',
      '--elements',
      'CHNOPS',
    );
    assert.deepEqual([status, results[0].status, results[1].status], [0, 'time-limit', 'optimal']);
    assert.match(results[0].message, /time/);
    assert.ok(results[0].candidates.length > 0);
    for (const { score, upperBound } of results[0].candidates) assert.ok(upperBound >= score - 1e-9);
  });

  it('fails a compound that is too large alone, and names the setting to change', () => {
    const { results } = identify(
      mgf(crowded('huge', 1500.6, 500)) + mgf(CAFFEINE),
      '--ppm',
      '50',
      '--max-peaks',
      '500',
    );
    assert.deepEqual(
      results.map(({ status }) => status),
      ['error', 'optimal'],
    );
    assert.match(results[0].message, /^<stdin>:1: .*ppm/);
  });

  it('streams results ahead of a heavy compound, and stops in the middle of it on Ctrl-C', async () => {
    const child = start([
      '-',
      '--format',
      'tsv',
      '--top',
      '1',
      '--threads',
      '2',
      '--max-peaks',
      '200',
      '--elements',
      'CHNOPS',
      '--ppm',
      '20',
    ]);
    let output = '';
    child.stdout.on('data', (data) => {
      output += data;
    });
    child.stdin.write(mgf(CAFFEINE).repeat(20) + mgf(crowded('heavy', 1200.5, 200)) + mgf(CAFFEINE).repeat(2000));
    await until(() => output.split('\n').length > 21);
    child.kill('SIGINT');
    assert.equal((await once(child, 'close'))[0], 130);
    assert.deepEqual(
      parseTsv(output).map(({ id }) => id),
      new Array(20).fill('caffeine'),
    );
  });
});

describeWithShared('fragtree identify, on real files', () => {
  const { run } = useIdentifyCommand();

  it('gives every compound an answer or a reason', () => {
    const table = sharedTable('formats', 'expected.tsv');
    assert.equal(table.length, readdirSync(sharedPath('formats')).filter((name) => !name.endsWith('.tsv')).length);
    const files = table.map(({ file }) => sharedPath('formats', file));
    const rows = parseTsv(run([...files, '--format', 'tsv', '--top', '1', '--time-limit', '0.05']).stdout);
    for (const row of rows) assert.ok(row.formula !== '' || row.message !== '', row.index);
    for (const [at, file] of files.entries()) {
      assert.ok(rows.filter((row) => row.file === file).length >= Math.max(1, Number(table[at].compounds)), file);
    }
  });
});
