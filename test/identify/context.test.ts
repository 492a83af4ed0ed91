import assert from 'node:assert/strict';
import { compileModel } from '../../lib/identify/model/compile.js';
import { defaultModel, identify } from '../../lib/index.js';
import { assertNear, bestOf, CAFFEINE, simulateSpectrum, spectrumOfIons } from '../support/spectra.js';

describe('the term `context`', () => {
  it('stays within its range, and does not depend on the other candidates', async () => {
    const spectrum = simulateSpectrum('C22H24FN5O3S', '[M+H]+', { fragments: 14 });
    const [range] = defaultModel().weights.context;
    const { candidates } = await identify(spectrum, { top: 40 });
    assert.ok(candidates.every(({ terms: { context } }) => context > 0 && context < range));
    assert.ok(candidates.some(({ terms }) => terms.context < candidates[0].terms.context - range / 2));
    for (const { formula, score } of [candidates[1], candidates[39]]) {
      assertNear((await bestOf(spectrum, { formula })).score, score, 2e-6);
    }
  });

  it('reads a stored network by the names of its inputs', async () => {
    const { context } = defaultModel();
    const [units] = context.units;
    const swap = (list, a, b, size) => [
      ...list.slice(0, a),
      ...list.slice(b, b + size),
      ...list.slice(a + size, b),
      ...list.slice(a, a + size),
      ...list.slice(b + size),
    ];
    const rowAt = (row) => (1 + context.wholeInputs.length + row) * units;
    const networks = context.networks.map((network) => swap(network, rowAt(1), rowAt(4), units));
    const rowInputs = swap(context.rowInputs, 1, 4, 1);
    assert.deepEqual(compileModel({ context: { rowInputs, networks } }).context, compileModel().context);
    assert.notDeepEqual(compileModel({ context: { networks } }).context, compileModel().context);
  });
});

describe('the term `halogenPairs`', () => {
  it('speaks against formulas without chlorine, where fragments come in pairs', async () => {
    const single = spectrumOfIons(['C16H14ClN2O+', 'C15H14ClN2+', 'C8H9ClN+', 'C7H6Cl+', 'C14H11ClN+'], {
      adduct: '[M+H]+',
    });
    const heavy = single.peaks.map(({ mz, intensity }) => ({ mz: mz + 1.99705, intensity: 0.3 * intensity }));
    const termsOf = async (spectrum) =>
      (await identify(spectrum, { top: 30 })).candidates.map(({ formula, terms }) => [formula, terms.halogenPairs]);
    const paired = await termsOf({ ...single, peaks: [...single.peaks, ...heavy] });
    const without = paired.filter(([formula]) => !/Cl|Br/.test(formula));
    assert.ok(paired[0][0] === 'C16H13ClN2O' && paired[0][1] > -0.3);
    assert.ok(without.length > 0 && without.every(([, term]) => term < -1));
    assert.ok((await termsOf(single)).every(([, term]) => term === undefined));
  });
});

describe('the hints', () => {
  const priorOf = async (spectrum, formula, model) => (await bestOf(spectrum, { formula, model })).terms.formulaPrior;
  const NO_HINTS = { hints: { classes: [] } };

  it('make a phospholipid likelier beside its head group, and a peptide beside immonium ions', async () => {
    const withHead = spectrumOfIons(['C42H83NO8P+', 'C5H15NO4P+', 'C5H12N+', 'C2H6O4P+'], { adduct: '[M+H]+' });
    const withResidues = spectrumOfIons(['C42H83NO8P+', 'C8H10N+', 'C4H10N+', 'C4H8N+', 'C10H19N2O2+'], {
      adduct: '[M+H]+',
    });
    const lift = async (spectrum) =>
      (await priorOf(spectrum, 'C42H82NO8P')) - (await priorOf(spectrum, 'C42H82NO8P', NO_HINTS));
    assert.ok((await lift(withHead)) > 0.5 && (await lift(withResidues)) < -0.5);
  });

  it('are dropped with the classes that they know', async () => {
    const { classes } = defaultModel();
    assert.equal(await priorOf(CAFFEINE, 'C8H10N4O2', { classes }), await priorOf(CAFFEINE, 'C8H10N4O2', NO_HINTS));
  });
});
