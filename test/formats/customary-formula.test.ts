import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseFormula } from '../../lib/chemistry/formula.js';
import { customaryFormula } from '../../lib/formats/drawing/customary-formula.js';
import { formulaLabel, labelHtml } from '../../lib/formats/drawing/markup.js';

describe('a loss as chemists write it', () => {
  it('has the customary order', () => {
    const hill = 'O2S O3S H3N H2N CHN CHNO ClH BrH FH HO H2O H2S H3O4P HO3P H2O4S HNO2 NO2 HNaO ClNa CO2 C2H4O2 CH3Cl';
    const usual = 'SO2 SO3 NH3 NH2 HCN HNCO HCl HBr HF OH H2O H2S H3PO4 HPO3 H2SO4 HNO2 NO2 NaOH NaCl CO2 C2H4O2 CH3Cl';
    assert.equal(hill.split(' ').map(customaryFormula).join(' '), usual);
  });

  it('keeps isotope labels with their elements', () => {
    assert.deepEqual(['H3[15N]', 'O[18O]S', '[13C]O2'].map(customaryFormula), ['[15N]H3', 'SO[18O]', '[13C]O2']);
  });

  it('has its mass numbers raised and its counts lowered, but no number of an adduct', () => {
    const html = (formula) => labelHtml(formulaLabel(formula));
    assert.equal(html('C5[13C]3[15N]2'), 'C<sub>5</sub>[<sup>13</sup>C]<sub>3</sub>[<sup>15</sup>N]<sub>2</sub>');
    assert.deepEqual(['[2M]+', '[M+2H]2+'].map(html), ['[2M]<sup>+</sup>', '[M+2H]<sup>2+</sup>']);
  });

  it('has the same atoms', () => {
    const atoms = (symbol) => fc.constantFrom('', '', '', symbol, `${symbol}2`, `${symbol}3`);
    const formulas = fc.tuple(...['C', 'Cl', 'F', 'H', 'N', 'O', 'P', 'S'].map(atoms)).map((parts) => parts.join(''));
    fc.assert(
      fc.property(formulas.filter(Boolean), (hill) => {
        assert.deepEqual(parseFormula(customaryFormula(hill)), parseFormula(hill));
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
