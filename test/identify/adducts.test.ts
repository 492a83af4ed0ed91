import assert from 'node:assert/strict';
import { identify } from '../../lib/index.js';
import { bestOf, CAFFEINE, spectrumOfIons } from '../support/spectra.js';

const label = ({ formula, adduct }) => `${formula} ${adduct}`;

describe('identify: an unknown adduct', () => {
  const CASES = {
    'C17H24O10 [M+HCOO]-': ['C18H25O12-', 'C11H13O5-', 'C7H7O2-', 'C4H5O3-', 'C17H23O10-'],
    'C22H32O6 [M+NH4]+': ['C22H36NO6+', 'C20H27O3+', 'C20H25O2+', 'C22H31O5+', 'C22H33O6+'],
    'C15H10O5 [2M-H]-': ['C30H19O10-', 'C7H3O4-', 'C8H5O-', 'C15H9O5-'],
    'C14H11Cl2NO2 [M-H]-': ['C14H10Cl2NO2-', 'C13H9ClN-', 'C13H10Cl2N-'],
  };
  for (const [expected, ions] of Object.entries(CASES)) {
    it(`is told from the fragments: ${expected}`, async () => {
      assert.equal(label(await bestOf(spectrumOfIons(ions))), expected);
    });
  }

  it('may be a radical anion', async () => {
    const { candidates } = await identify(spectrumOfIons(['C14H8O2-', 'C13H8O-', 'C12H8-']));
    assert.ok(candidates.map(label).includes('C14H8O2 [M]-'));
  });

  it('is a dimer only beside its monomer', async () => {
    assert.ok(
      (await identify({ ...CAFFEINE, adduct: undefined })).settings.adducts.every((name) => !name.includes('2M')),
    );
  });

  it('leaves both readings a share where the spectrum cannot tell', async () => {
    const spectrum = spectrumOfIons(['C17H25O11-', 'C10H11O3-', 'C6H7O4-', 'C4H5O3-']);
    const [first, second] = (await identify({ ...spectrum, peaks: spectrum.peaks.slice(1) })).candidates;
    assert.deepEqual([first, second].map(label).sort(), ['C16H24O9 [M+HCOO]-', 'C17H26O11 [M-H]-']);
    assert.ok(first.confidence < 0.9 && second.confidence > 0.05);
  });

  it('is not favoured for being absent from the table', async () => {
    const options = { adduct: '[M+H]+, [M-3H2O+H]+, [M+CH3OH+H]+', top: 30 };
    const { candidates } = await identify({ ...CAFFEINE, adduct: undefined }, options);
    assert.equal(label(candidates[0]), 'C8H10N4O2 [M+H]+');
    const unlisted = candidates.filter(({ adduct }) => adduct !== '[M+H]+');
    assert.ok(unlisted.length > 0 && unlisted.every(({ terms }) => terms.adduct < candidates[0].terms.adduct - 4));
  });
});
