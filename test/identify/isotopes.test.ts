import assert from 'node:assert/strict';
import { ionMz } from '../../lib/chemistry/adduct.js';
import { ElementSlots } from '../../lib/chemistry/element-slots.js';
import { parseFormula } from '../../lib/chemistry/formula.js';
import { isotopePattern, PatternSimulator } from '../../lib/chemistry/isotopes.js';
import { isotopePeaks } from '../../lib/identify/spectrum/isotope-peaks.js';
import { identify } from '../../lib/index.js';
import {
  assertNear,
  bestOf,
  CAFFEINE,
  patternOf,
  peaksOf,
  simulateSpectrum,
  spectrumOfIons,
} from '../support/spectra.js';

describe('the simulator of patterns', () => {
  it('agrees with the plain convolution', () => {
    for (const text of ['C40H81NO8P', 'C14H9Cl5', 'C9H7Br3S2', 'C10H14B2O4Se', 'C25H46FeN6O8', 'C8H9D5ClN5']) {
      const formula = parseFormula(text);
      const slots = ElementSlots.of(Object.keys(formula));
      const simulator = new PatternSimulator(slots.symbols, 6);
      simulator.simulate(slots.rows([formula]), 0);
      const expected = isotopePattern(formula, 6);
      for (const [step, { shift, abundance }] of expected.entries()) {
        assertNear(simulator.ratio(step), abundance / expected[0].abundance);
        assertNear(simulator.shift(step), shift);
      }
    }
  });
});

describe('the measured pattern', () => {
  const IONS = [
    'C5H12NO2',
    'C27H39N2O4',
    'C42H81NO8P',
    'C12H5Br6O',
    'C10Cl10HO',
    'C10H31O5Si5',
    'C6H13N2O4S2',
    'C8F17O3S',
  ];
  const follow = (ms1, mz) => isotopePeaks(ms1, mz, 10e-6 * Math.max(mz, 200));

  it('is whole for any elements, also beside a stronger isobar and its isotope peaks', () => {
    for (const ion of IONS) {
      const pattern = patternOf(ion, 8);
      const total = pattern.reduce((sum, { intensity }) => sum + intensity, 0);
      const visible = pattern.slice(0, pattern.findLastIndex(({ intensity }) => intensity >= 0.01 * total) + 1);
      const { mz, intensity } = pattern[0];
      const isobar = [9, 2.5, 0.4].map((height, step) => ({
        mz: mz - 0.011 + 1.003355 * step,
        intensity: height * intensity,
      }));
      assert.deepEqual(follow(pattern, mz), visible, ion);
      assert.deepEqual(follow([...isobar, ...pattern], mz).slice(0, 2), visible.slice(0, 2), ion);
    }
  });

  it('ends before a peak that is too tall for its place', () => {
    const own = peaksOf([118.0861, 3900], [119.0896, 200]);
    const others = peaksOf([119.0854, 160], [120.0896, 15], [121.0931, 240], [122.0963, 1100]);
    assert.deepEqual(follow([...own, ...others], 118.0861), own);
  });
});

describe('identify: isotope patterns', () => {
  const lone = (ion) => spectrumOfIons([`${ion}+`], { adduct: '[M+H]+' });

  it('decide where the fragments cannot', async () => {
    for (const [ion, formula] of [
      ['C24H25BrN3O5', 'C24H24BrN3O5'],
      ['C23H28Cl2N3O4', 'C23H27Cl2N3O4'],
    ]) {
      assert.notEqual((await bestOf(lone(ion))).formula, formula);
      const best = await bestOf({ ...lone(ion), ms1: patternOf(ion, 7) });
      assert.equal(best.formula, formula);
      assert.ok(best.isotopeScore > 5);
    }
  });

  it('rule out Cl and Br where the third peak is small', async () => {
    const { settings } = await identify({ ...lone('C27H31O16'), ms1: patternOf('C27H31O16') });
    assert.match(settings.elements, /Cl\[0\]Br\[0\]/);
  });

  it('do no harm when they are missing or make no sense', async () => {
    const elsewhere = await identify({ ...CAFFEINE, ms1: peaksOf([300, 5]) });
    assert.equal(elsewhere.candidates[0].isotopeScore, null);
    assert.match(elsewhere.warnings.join(), /no isotope pattern/);
    const overlapped = peaksOf([195.0877, 100], [196.091, 900], [197.094, 300]);
    assert.equal((await bestOf({ ...CAFFEINE, ms1: overlapped })).formula, 'C8H10N4O2');
  });

  it('do not mislead when the detector saturates', async () => {
    const spectrum = { ...simulateSpectrum('C42H80NO8P', '[M+H]+', { fragments: 4 }), instrument: 'qtof' };
    const ms1 = patternOf('C42H81NO8P', 3).map(({ mz, intensity }, step) => ({
      mz,
      intensity: intensity * 1.6 ** step,
    }));
    assert.equal((await bestOf({ ...spectrum, ms1 })).formula, 'C42H80NO8P');
  });

  it('open the search to Si, B and Se', async () => {
    const lighter = {
      B: [[0.99637, 0.24]],
      Se: [
        [1.99921, 0.48],
        [3.99731, 0.19],
      ],
      Si: [],
    };
    for (const [symbol, formula, ions] of [
      ['Si', 'C8H24O4Si4', ['C8H25O4Si4+', 'C7H21O4Si4+', 'C3H9Si+']],
      ['B', 'C14H10BNO3', ['C14H11BNO3+', 'C14H9BNO2+', 'C7H6BO2+', 'C7H4N+']],
      ['Se', 'C13H9NOSe', ['C13H10NOSe+', 'C7H4OSe+', 'C13H10NO+', 'C6H4Se+']],
    ]) {
      const spectrum = spectrumOfIons(ions, { adduct: '[M+H]+' });
      const pattern = patternOf(ions[0].slice(0, -1), 4);
      const [first] = pattern;
      const below = lighter[symbol].map(([distance, height]) => ({
        mz: first.mz - distance,
        intensity: first.intensity * height,
      }));
      assert.doesNotMatch((await identify(spectrum)).settings.elements, RegExp(`${symbol}\\[`));
      assert.equal((await bestOf({ ...spectrum, ms1: [...below, ...pattern] })).formula, formula);
    }
  });

  it('name the adduct by the other ions of the molecule', async () => {
    const spectrum = spectrumOfIons(['C15H26NO4+', 'C9H11O+', 'C7H7+']);
    const chanceOfAmmonium = async (...others) => {
      const ms1 = [
        ...patternOf('C15H26NO4', 3),
        ...others.map((ion) => ({ mz: ionMz(parseFormula(ion), 1), intensity: 3e4 })),
      ];
      const { candidates } = await identify({ ...spectrum, ms1 });
      return candidates.find(({ adduct }) => adduct === '[M+NH4]+').confidence;
    };
    assert.ok((await chanceOfAmmonium('C15H22NaO4', 'C15H23O4')) > (await chanceOfAmmonium()));
    assert.ok((await chanceOfAmmonium('C15H25NNaO4')) < (await chanceOfAmmonium()));
  });
});
