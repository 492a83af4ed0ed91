import assert from 'node:assert/strict';
import { identify } from '../../lib/index.js';
import { assertNear, bestOf, CAFFEINE, peaksOf, simulateSpectrum, spectrumOfIons } from '../support/spectra.js';

const withPeaks = (...pairs) => ({ ...CAFFEINE, peaks: [...CAFFEINE.peaks, ...peaksOf(...pairs)] });

describe('identify: ions and molecules', () => {
  const ADDUCTS =
    '[M+H]+ [M+Na]+ [M+K]+ [M+NH4]+ [M-H2O+H]+ [M]+ [M-H]- [M+Cl]- [M+HCOO]- [M+CH3COO]- [M]- [2M+H]+ [2M-H]-';
  for (const adduct of ADDUCTS.split(' ')) {
    it(`names the molecule behind ${adduct}`, async () => {
      const best = await bestOf(simulateSpectrum('C9H10O4', adduct, { ppm: 0 }));
      assert.deepEqual([best.formula, best.adduct], ['C9H10O4', adduct]);
      assertNear(best.massErrorPpm, 0);
    });
  }

  it('takes choline for a cation', async () => {
    const best = await bestOf({ precursorMz: 104.107, adduct: '[M]+', peaks: peaksOf([104.107, 100], [60.0808, 70]) });
    assert.deepEqual([best.formula, best.ionFormula, best.tree[1].ionFormula], ['C5H14NO', 'C5H14NO+', 'C3H10N+']);
  });

  it('lets fragments keep or lose the sodium', async () => {
    const spectrum = spectrumOfIons(['C12H22NaO11+', 'C6H12NaO6+', 'C6H11O5+'], { adduct: '[M+Na]+' });
    const nodes = (await bestOf(spectrum)).tree.map(({ formula, ion }) => `${formula} ${ion}`);
    assert.deepEqual(nodes, ['C12H22O11 [M+Na]+', 'C6H12O6 [M+Na]+', 'C6H10O5 [M+H]+']);
  });

  it('tries the usual adducts when none is given', async () => {
    const ions = ['C27H30NaO16+', 'C21H20NaO12+', 'C12H20NaO9+', 'C15H10NaO7+', 'C15H11O7+'];
    for (const adduct of [undefined, '[M+?]+']) {
      const best = await bestOf(spectrumOfIons(ions, { adduct }));
      assert.deepEqual([best.formula, best.adduct], ['C27H30O16', '[M+Na]+']);
    }
  });

  it('takes polarity from the adduct, the record, the option or a reported assumption', async () => {
    const bare = { ...CAFFEINE, adduct: undefined, polarity: undefined };
    const cases = [
      [{ adduct: '[M+H]+', polarity: 'negative' }, {}, 'positive', /overrules/],
      [{ adduct: '[M+?]-' }, { polarity: 'positive' }, 'negative', /force-polarity/],
      [{ polarity: 'negative', charge: 1 }, { polarity: 'positive' }, 'negative', /force-polarity/],
      [{ polarity: 'negative' }, { adduct: '[M+H]+' }, 'negative', /usual ones/],
      [{}, { polarity: 'negative' }, 'negative', /negative is assumed/],
      [{}, { adduct: 'M-H' }, 'negative', /negative is assumed/],
      [{}, {}, 'positive', /positive is assumed/],
    ];
    for (const [record, options, polarity, warning] of cases) {
      const { settings, warnings } = await identify({ ...bare, ...record }, options);
      assert.equal(settings.polarity, polarity);
      assert.match(warnings.join(), warning);
    }
  });

  it('computes the tree of a given formula, however odd, and does not favour a stated one', async () => {
    const siloxane = spectrumOfIons(['C8H25O4Si4+', 'C7H21O4Si4+']);
    const { candidates } = await identify(siloxane, { formula: 'C8H24O4Si4' });
    assert.deepEqual(
      candidates.map(({ adduct, confidence, tree }) => [adduct, confidence, tree[1].loss]),
      [['[M+H]+', null, 'CH4']],
    );
    const wrong = await identify(CAFFEINE, { formula: 'C6H12O6' });
    assert.deepEqual([wrong.status, wrong.candidates], ['no-candidates', []]);
    assert.match(wrong.message, /C6H12O6 does not fit/);
    assert.deepEqual(await bestOf({ ...CAFFEINE, statedFormula: 'C7H14O6' }), await bestOf(CAFFEINE));
  });

  it('keeps to the elements of the option, or of the record', async () => {
    const chlorinated = await identify(CAFFEINE, { elements: 'CHNOCl[1-]', ppm: 30 });
    assert.ok(
      chlorinated.candidates.length > 0 && chlorinated.candidates.every(({ formula }) => formula.includes('Cl')),
    );
    assert.equal(
      (await bestOf({ ...CAFFEINE, settings: { elements: 'CHNO' } }, { elements: 'CH' })).formula,
      'C8H10N4O2',
    );
    assert.equal((await identify(CAFFEINE, { elements: 'CH' })).status, 'no-candidates');
  });
});

describe('identify: peaks', () => {
  it('gives the reason for each unexplained peak', async () => {
    const spectrum = withPeaks([139.06955, 8], [91.2731, 50], [250.1, 40], [77.7, 0.001], [66.6, 1]);
    const { unexplained } = await bestOf(spectrum, { maxPeaks: 6 });
    assert.deepEqual(
      unexplained.map(({ mz, reason }) => [mz, reason]),
      [
        [66.6, 'peak-limit'],
        [77.7, 'low-intensity'],
        [91.2731, 'no-subformula'],
        [139.06955, 'isotope'],
        [250.1, 'above-precursor'],
      ],
    );
    const model = { weights: { 'peak.intensity': new Array(7).fill(-100) } };
    const reasons = (await bestOf(CAFFEINE, { model })).unexplained.map(({ reason }) => reason);
    assert.deepEqual(reasons, new Array(5).fill('low-score'));
  });

  it('does not take one more hydrogen for an isotope', async () => {
    const { tree } = await bestOf(withPeaks([139.074, 25]));
    assert.ok(tree.some(({ ionFormula }) => ionFormula === 'C6H9N3O+'));
  });

  it('gives a root-only tree for a lone precursor', async () => {
    const result = await identify({ ...CAFFEINE, peaks: CAFFEINE.peaks.slice(0, 1) });
    const [best] = result.candidates;
    assert.deepEqual(
      [result.status, best.tree.length, best.explainedIntensity, best.medianFragmentErrorPpm],
      ['optimal', 1, null, null],
    );
    assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
  });

  it('needs no precursor peak', async () => {
    const { formula, tree } = await bestOf({ ...CAFFEINE, peaks: CAFFEINE.peaks.slice(1) });
    assert.deepEqual([formula, tree[0].peak, tree[0].relativeIntensity], ['C8H10N4O2', null, 0]);
  });

  it('is not moved by the order of peaks, repeats or zeros', async () => {
    const peaks = [...CAFFEINE.peaks.toReversed(), CAFFEINE.peaks[2], { mz: 99, intensity: 0 }];
    assert.deepEqual((await identify({ ...CAFFEINE, peaks })).candidates, (await identify(CAFFEINE)).candidates);
  });

  it('adds up the intensities of several scans', async () => {
    const { peaks } = await identify({ ...withPeaks([138.0663, 40]), scanSizes: [6, 1] });
    assert.deepEqual(
      peaks.filter(({ mz }) => Math.round(mz) === 138).map(({ intensity }) => intensity),
      [150],
    );
  });

  it('sees through a rounded precursor', async () => {
    for (const record of [
      { precursorMz: 195.09 },
      { precursorMz: 195 },
      { precursorMz: 195.09, peaks: CAFFEINE.peaks.slice(1) },
    ]) {
      const { candidates, warnings } = await identify({ ...CAFFEINE, ...record });
      assert.equal(candidates[0].formula, 'C8H10N4O2');
      assert.match(warnings.join(), /looks rounded/);
    }
  });
});

describe('identify: failures', () => {
  const crowded = Array.from({ length: 500 }, (_, place) => ({ mz: 50 + 2.87 * place, intensity: 1 + place }));
  const FAILURES = [
    [{ precursorMz: undefined }, /no precursor/],
    [{ precursorMz: NaN }, /positive precursor/],
    [{ precursorMz: 1e6 }, /above the limit/],
    [{ peaks: [] }, /no MS2 peaks/],
    [{ peaks: 'none' }, /a list for peaks/],
    [{ peaks: [null] }, /peaks\[0\]/],
    [{ ms1: peaksOf([100, -1]) }, /ms1\[0\]/],
    [{ charge: 5 }, /5 charges/],
    [{ adduct: '[M+5H]5+' }, /'\[M\+5H\]5\+' has 5 charges/],
    [{ adduct: '[M+4H]4+', precursorMz: 800.4 }, /4 charges, the precursor weighs 3202 Da/],
    [{ adduct: '[M+Xyz]+' }, /'\[M\+Xyz\]\+'/],
    [{ settings: { elements: 'Qq' } }, /Qq/],
    [{ settings: { elements: 'CHBSiSeAsFe' } }, /At most 4 elements/],
    [{ precursorMz: 1500.4321, peaks: crowded, settings: { ppm: 50 } }, /formulas fit.*lower ppm/],
  ];
  for (const [change, message] of FAILURES) {
    it(`fails the compound alone: ${message.source}`, async () => {
      const result = await identify({ ...CAFFEINE, source: { file: 'run.mgf', line: 7 }, ...change });
      assert.deepEqual([result.id, result.status, result.candidates], ['caffeine', 'error', []]);
      assert.match(result.message, /^run\.mgf:7: /);
      assert.match(result.message, message);
    });
  }

  it('throws for a wrong option', async () => {
    const wrong = [
      { top: 0 },
      { ppm: NaN },
      { adduct: '[M+Xyz]+' },
      { adduct: [1] },
      { formula: 'sugar' },
      { elements: '' },
      null,
    ];
    for (const options of wrong) await assert.rejects(identify(CAFFEINE, options), { name: 'OptionError' });
    await assert.rejects(identify(undefined), { name: 'OptionError' });
  });
});
