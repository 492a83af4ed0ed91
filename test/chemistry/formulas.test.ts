import assert from 'node:assert/strict';
import { ionFormula, ionMz, parseAdduct } from '../../lib/chemistry/adduct.js';
import { formatAlphabet, parseAlphabet } from '../../lib/chemistry/alphabet.js';
import { formatFormula, formulaMass, parseFormula } from '../../lib/chemistry/formula.js';
import { isotopePattern } from '../../lib/chemistry/isotopes.js';
import { assertNear } from '../support/spectra.js';

describe('formulas', () => {
  it('are written in Hill order', () => {
    const cases = { CH3COOH: 'C2H4O2', 'N(CH3)3': 'C3H9N', HCl: 'ClH', NH3: 'H3N', BrC6H5: 'C6H5Br', C1H4O0: 'CH4' };
    for (const [text, hill] of Object.entries(cases)) assert.equal(formatFormula(parseFormula(text)), hill);
  });

  it('are refused when they are none', () => {
    for (const text of ['', 'C-1H', 'HAla', 'c6h6', 'Xx2', 'C(H', 'CH)', 'C0', 'C6 H6', '2H', '()']) {
      assert.equal(parseFormula(text), undefined, text);
    }
  });

  it('weigh as their most abundant isotopes', () => {
    assertNear(formulaMass(parseFormula('C6H12O6')), 180.063388);
    assertNear(formulaMass(parseFormula('Fe')), 55.934936);
  });
});

describe('alphabets', () => {
  it('take upper and lower bounds', () => {
    assert.equal(formatAlphabet(parseAlphabet('C, H N[0-4] P[2]S[1-3]F[1-]Cl[0]')), 'CHN[4]P[2]S[1-3]F[1-]Cl[0]');
  });

  it('say what is wrong', () => {
    const cases = {
      CHXx: /Xx is none/,
      CHC: /C only once/,
      'C[5-2]': /rising bounds/,
      'C[]': /such as/,
      '': /such as/,
      chno: /such as/,
    };
    for (const [text, message] of Object.entries(cases)) assert.throws(() => parseAlphabet(text), message);
  });
});

describe('adducts', () => {
  const SPELLINGS = {
    '[M+H]+': ['[M + H]+', 'M+H', '[M+H]', '[M+H]1+', '[M+H]+1', 'M+H+', '(M+H)+', '[1M+H]+'],
    '[M+NH4]+': ['[M+NH3+H]+', '[M + H3N + H]+', 'M+NH4', '[(M+NH3)+H]+', '[M+H4N]+'],
    '[M+HCOO]-': [
      '[M+FA-H]-',
      '[M-H+FA]-',
      '[M+HCOOH-H]-',
      '[M+CH2O2-H]-',
      'M+FA-H',
      '[M+FA]-',
      '[M+HCOO-]-',
      '[M+formate]-',
    ],
    '[M+CH3COO]-': ['[M+Hac-H]-', '[M+OAc]-', '[M+Hac]-', '[(M+CH3COOH)-H]-', '[M+CH3COOH-H]-', '[M+HAc-H]-'],
    '[M-H2O+H]+': ['[M+H-H2O]+', '[M-OH]+', 'M-H2O+H'],
    '[M+ACN+H]+': ['[M+CH3CN+H]+', '[M+H+MeCN]+'],
    '[M-H]-': ['M-H', '[M−H]−', '[M-H]1-'],
    '[M+Cl]-': ['M+Cl'],
    '[M]+': ['M+', '[M]+*', '[M]+.', '[Cat]+', 'M'],
    '[M]-': ['M-'],
    '[2M+Na]+': ['2M+Na'],
    '[M-C6H10O5+H]+': [],
  };
  for (const [name, spellings] of Object.entries(SPELLINGS)) {
    it(`reads all spellings of ${name}`, () => {
      for (const text of [name, ...spellings]) assert.equal(parseAdduct(text).adduct.name, name, text);
    });
  }

  it('knows an unknown adduct', () => {
    assert.deepEqual(parseAdduct('[M+?]+'), { charge: 1 });
    assert.deepEqual(parseAdduct('[M + ?]-'), { charge: -1 });
    for (const text of ['', 'unknown', 'N/A']) assert.deepEqual(parseAdduct(text), {});
  });

  it('reads two to four charges in the usual spellings', () => {
    const spellings = {
      '[M+2H]2+': ['[M+2H]++', 'M+2H', '[M+H+H]+2', '(M+2H)2+', 'M+2H[2+]'],
      '[M+H+Na]2+': ['[M+Na+H]+2', 'M+H+Na'],
      '[M+H+NH4]2+': ['[M+2H+NH3]2+'],
      '[M+3H]3+': ['[M+3H]+++', 'M+3H'],
      '[M-2H]2-': ['M-2H', '[M-2H]--', '[M-2H]-2'],
      '[M]2+': ['[M]++', 'M2+'],
    };
    for (const [name, texts] of Object.entries(spellings)) {
      for (const text of texts) assert.deepEqual(parseAdduct(text).adduct, parseAdduct(name).adduct, text);
      assert.deepEqual([parseAdduct(name).adduct.name, parseAdduct(name).adduct.charges], [name, Number(name.at(-2))]);
    }
  });

  it('refuses more charges, and nonsense, by name', () => {
    for (const text of ['[M+5H]5+', '[M+5H]+++++', 'M+5H', '[M-5H]5-', '[M+4H+Na]+5', '[M]5+']) {
      assert.throws(
        () => parseAdduct(text),
        (error) => error.message.includes(`'${text}' has 5 charges`),
      );
    }
    for (const text of ['[M+Xyz]+', 'H+', '[M+H]+-', '[M-99U99]+', '[M+3H99]+', '[M+constructor]+']) {
      assert.throws(
        () => parseAdduct(text),
        (error) => error.message.includes(`'${text}' is not understood`),
      );
    }
  });

  it('counts the electron', () => {
    const mzOf = (formula, text) => {
      const { adduct } = parseAdduct(text);
      return ionMz(ionFormula(parseFormula(formula), adduct), adduct.charge);
    };
    const glucose = 180.063388;
    assertNear(mzOf('C6H12O6', '[M+H]+'), glucose + 1.007276, 2e-6);
    assertNear(mzOf('C6H12O6', '[M-H]-'), glucose - 1.007276, 2e-6);
    assertNear(mzOf('C6H12O6', '[2M+Na]+'), 2 * glucose + 22.989221, 2e-6);
    assertNear(mzOf('C6H12O6', '[M+Cl]-'), glucose + 34.969401, 2e-6);
    assertNear(mzOf('C5H14NO', '[M]+'), 104.10699, 2e-6);
  });
});

describe('isotope patterns', () => {
  it('follow the binomial law', () => {
    const [first, gap, third, , fifth] = isotopePattern({ Cl: 2 }, 5);
    assertNear(first.abundance, 0.7576 ** 2, 1e-3);
    assert.equal(gap.abundance, 0);
    assertNear(third.abundance, 2 * 0.7576 * 0.2424, 1e-3);
    assertNear(fifth.shift, 2 * 1.99705, 1e-4);
    const carbon = isotopePattern({ C: 100 }, 2);
    assertNear(carbon[1].abundance / carbon[0].abundance, 1.0816, 1e-3);
    assertNear(carbon[1].shift, 1.003355, 1e-5);
  });

  it('start at the most abundant isotope', () => {
    const [first, second] = isotopePattern({ B: 1 }, 2);
    assertNear(first.abundance, 0.801, 1e-3);
    assert.deepEqual([first.shift, second.abundance], [0, 0]);
  });
});
