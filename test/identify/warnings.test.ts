import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { parseAdduct } from '../../lib/chemistry/adduct.js';
import { identify } from '../../lib/index.js';
import { WARNING_CODES } from '../../lib/support/warnings.js';
import { mzmlScanAt } from '../support/runs.js';
import { CAFFEINE, patternOf, peaksOf, spectrumOfIons } from '../support/spectra.js';
import { mzml, CAFFEINE as RECORD, readAll } from '../support/spectrum-files.js';

const MZ = CAFFEINE.precursorMz;
const PATTERN = patternOf('C8H11N4O2', 3);

async function outcomeOf(change, options) {
  const { candidates, warningCodes, warnings } = await identify({ ...CAFFEINE, ...change }, options);
  assert.equal(warnings.length, warningCodes.length);
  return [candidates[0]?.formula, ...warningCodes];
}

describe('the codes of warnings', () => {
  it('are all in the manual', () => {
    const listed = [...readFileSync('docs/warnings.md', 'utf8').matchAll(/^\| `([a-z\d-]+)`/gm)].map(
      ([, code]) => code,
    );
    assert.deepEqual(listed, [...WARNING_CODES]);
  });

  it("stand beside the messages, with `other` for a caller's own", async () => {
    assert.deepEqual(await outcomeOf({}), ['C8H10N4O2']);
    assert.deepEqual(await outcomeOf({ warnings: ['mine'], precursorMz: 195.1 }), [
      'C8H10N4O2',
      'other',
      'precursor-rounded',
    ]);
  });
});

describe('a record that leaves something open', () => {
  it('gets its precursor from formula and adduct, or from MS1', async () => {
    const fragments = CAFFEINE.peaks.slice(1);
    for (const change of [
      { statedFormula: 'C8H10N4O2', peaks: fragments },
      { statedFormula: 'C8H10N4O2', adduct: undefined, polarity: 'positive' },
      { ms1: PATTERN, peaks: fragments },
      { ms1: [...peaksOf([400.2, 1e9]), ...PATTERN] },
    ]) {
      assert.deepEqual(await outcomeOf({ ...change, precursorMz: undefined }), ['C8H10N4O2', 'precursor-implied']);
    }
    assert.deepEqual(await outcomeOf({ precursorMz: undefined }), [undefined]);
  });

  it('stays positive without a polarity, if its peaks fit cations', async () => {
    assert.deepEqual(await outcomeOf({ adduct: undefined, polarity: undefined }), ['C8H10N4O2', 'polarity-assumed']);
  });

  it('gets the adduct of a bare metal, unless it knows its molecule', async () => {
    const record = { precursorMz: 219.0265, adduct: '[M+H]+', peaks: peaksOf([38.9632, 100], [219.0265, 30]) };
    assert.deepEqual((await outcomeOf(record)).slice(0, 2), ['C6H12O6', 'adduct-from-peaks']);
    assert.ok(!(await outcomeOf({ ...record, statedFormula: 'C8H10O5S' })).includes('adduct-from-peaks'));
  });

  it('has the adduct of a feature finder questioned, if its acetate comes off', async () => {
    const record = spectrumOfIons(['C44H85NO10P-', 'C41H79NO8P-', 'C18H33O2-', 'C16H31O2-'], { adduct: '[M-H]-' });
    const codesOf = async (change) => (await identify({ ...record, ...change })).warningCodes;
    assert.ok((await codesOf({ retentionTime: 600 })).includes('adduct-from-peaks'));
    assert.ok(!(await codesOf({ retentionTime: 600, statedFormula: 'C44H86NO10P' })).includes('adduct-from-peaks'));
  });

  it("gets an adduct's charge from the valence of its metal", () => {
    for (const text of ['M+Ca-H', 'M-H+Mg', 'M+Fe-H', 'M+Fe-2H', 'M+Al-2H', 'M+Ag'])
      assert.equal(parseAdduct(text, -1).charge, 1, text);
    assert.equal(parseAdduct('M+Ca-3H').charge, -1);
  });
});

describe('an in-source fragment', () => {
  const HEIGHTS = [10, 40, 90, 100];
  async function codesBeside(others) {
    const surveys = HEIGHTS.map((height, at) =>
      mzmlScanAt(at, {
        id: at,
        peaks: [
          [MZ, height],
          [MZ + 162.05282, others[at]],
        ],
      }),
    );
    return (await readAll(mzml(...surveys, mzmlScanAt(4, RECORD))))[0].warningCodes;
  }

  it('is suspected only where a heavier ion has the same course', async () => {
    assert.deepEqual(await codesBeside([31, 118, 280, 300]), ['in-source-fragment']);
    assert.equal(await codesBeside([300, 280, 118, 31]), undefined);
    assert.equal(await codesBeside([300, 300, 300, 300]), undefined);
  });
});
