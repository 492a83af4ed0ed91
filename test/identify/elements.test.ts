import assert from 'node:assert/strict';
import { formatFormula, formulaMass, parseFormula } from '../../lib/chemistry/formula.js';
import { decompose, identify } from '../../lib/index.js';
import { assertNear, bestOf, spectrumOfIons } from '../support/spectra.js';

describe('isotope labels', () => {
  it('are read in each spelling, and follow their element', () => {
    for (const text of ['C8H9D5ClN5', 'C8[2H]5H9ClN5', 'D5C8H9N5Cl', 'C8H9(2H)5ClN5']) {
      assert.equal(formatFormula(parseFormula(text)), 'C8H9D5ClN5');
    }
    assert.equal(formatFormula(parseFormula('H10[13C]3C5[15N]N3O2')), 'C5[13C]3H10N3[15N]O2');
    assertNear(formulaMass(parseFormula('[13C]D4')), 13.003355 + 4 * 2.014102, 1e-5);
    assert.equal(parseFormula('[14C]H4'), undefined);
  });

  it('can be asked for as elements', () => {
    const found = decompose(formulaMass(parseFormula('[13C]2H5DO')), { elements: 'CHO[13C][2]D[1]', ppm: 1 });
    assert.deepEqual(
      found.map(({ formula }) => formula),
      ['[13C]2H5DO'],
    );
  });
});

describe('identify: a stated formula', () => {
  const CASES = {
    C10H9D5ClN5: ['C10H10D5ClN5+', 'C7H4D5ClN5+', 'C4H3D5N3+', 'C2H3ClN3+'],
    'C5[13C]3H10N4O2': ['C5[13C]3H11N4O2+', 'C4[13C]2H8N3O+', 'C3[13C]2H8N3+'],
    C14H22O2Si: ['C14H23O2Si+', 'C13H19O2Si+', 'C3H9Si+', 'C11H13O+'],
    C7H8AsNO4: ['C7H9AsNO4+', 'C7H7AsNO3+', 'AsO+', 'C7H7NO+'],
  };
  for (const [formula, ions] of Object.entries(CASES)) {
    it(`opens the search to its elements: ${formula}`, async () => {
      const spectrum = spectrumOfIons(ions, { adduct: '[M+H]+' });
      assert.notEqual((await bestOf(spectrum))?.formula, formula);
      assert.equal((await bestOf({ ...spectrum, statedFormula: formula })).formula, formula);
    });
  }

  it('says why it cannot', async () => {
    const spectrum = spectrumOfIons(CASES.C14H22O2Si, { adduct: '[M+H]+' });
    for (const [statedFormula, options, warning] of [
      ['C14H22O2Si', { elements: 'CHNO' }, /no candidate: it has more Si than the elements asked for/],
      ['C5H5BSiSeAsFe', {}, /no candidate: .* 4 rare elements/],
      ['C13[14C]H22O2', {}, /not understood/],
    ]) {
      assert.match((await identify({ ...spectrum, statedFormula }, options)).warnings.join(), warning);
    }
  });
});

describe('identify: metals', () => {
  it('take each of their usual valences', async () => {
    for (const [ion, formula] of [
      ['C15H22FeO6+', 'C15H21FeO6'],
      ['C10H15FeO4+', 'C10H14FeO4'],
    ]) {
      const { candidates } = await identify(spectrumOfIons([ion], { adduct: '[M+H]+' }), { elements: 'CHOFe[1-1]' });
      assert.ok(candidates.some((candidate) => candidate.formula === formula));
    }
  });
});
