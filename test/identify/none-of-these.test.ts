import assert from 'node:assert/strict';
import { identify } from '../../lib/index.js';
import { assertNear, CAFFEINE, peaksOf, spectrumOfIons } from '../support/spectra.js';

describe('identify: none of these', () => {
  it('is what the listed confidences leave, and is small for a good spectrum', async () => {
    for (const top of [1, 5, 9]) {
      const { candidates, noneOfThese, warnings } = await identify(CAFFEINE, { top });
      assertNear(
        candidates.reduce((sum, { confidence }) => sum + confidence, noneOfThese),
        1,
        1e-12,
      );
      assert.ok(noneOfThese < 0.1);
      assert.deepEqual(warnings, []);
    }
  });

  it('is likely for noise, and the warning says so', async () => {
    const peaks = peaksOf([58.0127, 40], [77.0951, 100], [96.1263, 70], [121.1418, 55], [150.1642, 30]);
    const { candidates, noneOfThese, warnings } = await identify({ ...CAFFEINE, peaks });
    assert.ok(noneOfThese > 0.5 && candidates[0].confidence < 0.5);
    assert.match(warnings.join(), /explains 0 % of the fragments/);
  });

  it('is likely under the wrong polarity', async () => {
    assert.ok((await identify({ ...CAFFEINE, adduct: '[M-H]-', polarity: 'negative' })).noneOfThese > 0.5);
  });

  it('is likely for a molecule that can hardly exist', async () => {
    const spectrum = spectrumOfIons(['C2H8NO6+', 'C2H6NO5+', 'CH4NO4+'], { adduct: '[M+H]+', instrument: 'orbitrap' });
    const { candidates } = await identify(spectrum);
    assert.ok(candidates.find(({ formula }) => formula === 'C2H7NO6').confidence < 0.5);
  });

  it('is likely when the fragments make sense, but not what they lack of the precursor', async () => {
    const ions = ['C15H11O5+', 'C15H9O4+', 'C14H11O4+', 'C13H11O3+', 'C12H9O2+', 'C7H5O4+', 'C7H5O2+'];
    const { peaks, precursorMz } = spectrumOfIons(ions);
    const noneAt = async (shift) =>
      (await identify({ precursorMz: precursorMz + shift, peaks: peaks.slice(1), adduct: '[M+H]+' })).noneOfThese;
    assert.ok((await noneAt(0)) < 0.02 && (await noneAt(0.0939)) > 0.5);
  });

  it('names a formula that lies just outside the tolerance', async () => {
    const spectrum = {
      ...CAFFEINE,
      precursorMz: CAFFEINE.precursorMz + 0.0031,
      peaks: CAFFEINE.peaks.slice(1),
      instrument: 'orbitrap',
    };
    const { candidates, warnings } = await identify(spectrum);
    assert.ok(candidates.every(({ confidence }) => confidence < 0.5));
    assert.match(warnings.join(), /C8H10N4O2 as \[M\+H\]\+ explains the fragments, but is 16 ppm from the precursor/);
  });

  it('does not apply to a given formula', async () => {
    assert.equal((await identify(CAFFEINE, { formula: 'C8H10N4O2' })).noneOfThese, null);
  });
});
