import assert from 'node:assert/strict';
import { chargedMz } from '../../lib/chemistry/adduct.js';
import { addFormulas, formatFormula, parseFormula } from '../../lib/chemistry/formula.js';
import { formulaLabel, labelHtml } from '../../lib/formats/drawing/markup.js';
import { treeFiles } from '../../lib/formats/results/tree-files.js';
import { chargeOfPattern } from '../../lib/identify/spectrum/charge-of-pattern.js';
import { identify, mergeScans, recalibrate } from '../../lib/index.js';
import { calibratedRun, collect, shifted } from '../support/runs.js';
import { assertNear, CAFFEINE, patternOf, peaksOf, TWICE_CHARGED } from '../support/spectra.js';
import { mgf, pairs, readAll } from '../support/spectrum-files.js';

const FORMULA = TWICE_CHARGED.id;
const MZ = TWICE_CHARGED.precursorMz;
const BARE = { ...TWICE_CHARGED, adduct: undefined, polarity: 'positive' };
const PATTERN = patternOf('C20H39N8O7', 4).map(({ mz, intensity }) => ({ mz: chargedMz(mz, 1, 2), intensity }));

/** The best adduct, if the formula is right, and the codes of the warnings. */
async function outcomeOf(change, options) {
  const { candidates, warningCodes, message } = await identify({ ...BARE, ...change }, options);
  assert.equal(candidates[0]?.formula, FORMULA, message);
  return [candidates[0].adduct, ...warningCodes.filter((code) => code !== 'no-good-formula')].join(' ');
}

describe('the number of charges', () => {
  const CASES = {
    'is taken as stated': [{ charge: 2, ms1: PATTERN }, ''],
    'comes from MS1 where none is stated': [{ ms1: PATTERN }, 'charge-assumed'],
    'comes from MS2 without MS1': [
      { peaks: [...BARE.peaks, ...PATTERN.map(({ mz, intensity }) => ({ mz, intensity: intensity / 500 }))] },
      'charge-assumed',
    ],
    'is raised by MS1': [{ charge: 1, adduct: '[M+H]+', ms1: PATTERN }, 'charge-conflict'],
    'is lowered by MS1, even from beyond the limit': [{ charge: 6, ms1: PATTERN }, 'charge-conflict'],
    "is the adduct's, against the record's": [{ charge: 1, adduct: '[M+2H]2+' }, 'charge-conflict'],
    'is chosen from a list by MS1': [{ charge: 1, possibleCharges: [1, 2, 3], ms1: PATTERN }, ''],
    'is chosen from a list by the trees': [{ charge: 1, possibleCharges: [1, 2] }, 'charge-assumed'],
    'is chosen from mixed adducts': [{ adduct: '[M+H]+, [M+2H]2+' }, 'charge-assumed'],
    'is tried as 2 where fragments lie above the precursor': [{ charge: 1 }, 'charge-assumed'],
  };
  for (const [title, [change, codes]] of Object.entries(CASES)) {
    it(title, async () => assert.equal(await outcomeOf(change), `[M+2H]2+ ${codes}`.trim()));
  }

  it("stays 1 on the ion's own dimer, and not for chlorine", () => {
    const doubled = (ion) => patternOf(ion, 5).map(({ mz, intensity }) => ({ mz: chargedMz(mz, 1, 2), intensity }));
    const single = patternOf('C54H93O23', 3);
    const heights = [1, 0.82, 0.84, 0.32, 0.21];
    const overlaid = heights.map((intensity, at) => ({ mz: single[0].mz + at * 0.5017, intensity }));
    assert.equal(chargeOfPattern(overlaid, single[0].mz, 0.01, [1]), 1);
    const chlorinated = doubled('C40H50ClN8O7');
    assert.equal(chargeOfPattern(chlorinated, chlorinated[0].mz, 0.004, [1]), 2);
  });

  it('follows the adducts that are asked for', async () => {
    assert.equal(await outcomeOf({ charge: 1 }, { adduct: '[M+2H]2+' }), '[M+2H]2+');
  });

  it('may be forced, against record, adduct and MS1', async () => {
    assert.equal(await outcomeOf({ charge: 3, adduct: '[M+3H]3+' }, { forceCharge: 2 }), '[M+2H]2+ charge-conflict');
    const { candidates } = await identify(
      {
        ...CAFFEINE,
        adduct: undefined,
        charge: 7,
        ms1: peaksOf([CAFFEINE.precursorMz, 100], [CAFFEINE.precursorMz + 0.5017, 20]),
      },
      { forceCharge: 1 },
    );
    assert.equal(candidates[0].formula, 'C8H10N4O2');
    await assert.rejects(identify(BARE, { forceCharge: 5 }), { name: 'OptionError' });
  });

  it('is read as a list from MGF', async () => {
    const [{ charge, possibleCharges }] = await readAll(
      mgf({ precursorMz: MZ, peaks: pairs(BARE.peaks) }, 'CHARGE=3+ and 2+'),
    );
    assert.deepEqual([charge, possibleCharges], [2, [2, 3]]);
  });
});

describe('with two charges', () => {
  const CASES = {
    'precursor-rounded': { precursorMz: 252.1, ms1: PATTERN },
    'precursor-isotope': { precursorMz: PATTERN[1].mz, ms1: PATTERN },
    'precursor-neutral-mass': { precursorMz: 502.28635, statedFormula: FORMULA, ms1: PATTERN },
    'precursor-implied': { precursorMz: undefined, statedFormula: FORMULA },
  };
  for (const [code, change] of Object.entries(CASES)) {
    it(`the repair ${code} works`, async () =>
      assert.equal(await outcomeOf({ adduct: '[M+2H]2+', ...change }), `[M+2H]2+ ${code}`));
  }

  it('scans merge by their true charge', async () => {
    const scans = [{ charge: 1, ms1: PATTERN }, {}, { charge: 2 }, { charge: 3 }].map((change, at) => ({
      ...BARE,
      ...change,
      scans: [`${at}`],
      retentionTime: at,
    }));
    const merged = await collect(mergeScans(scans));
    assert.deepEqual(
      merged.map(({ scans, charge }) => [scans.join(''), charge]),
      [
        ['012', 2],
        ['3', 3],
      ],
    );
  });

  it('a run is recalibrated', async () => {
    const run = calibratedRun().map(({ precursorMz, peaks }) => ({
      precursorMz: chargedMz(precursorMz, 1, 2),
      peaks: peaks.slice(1),
      polarity: 'positive',
      charge: 2,
    }));
    const [{ massOffset }] = await collect(recalibrate(shifted(run, 16)));
    assertNear(massOffset.fragmentPpm, 16, 1);
    assertNear(massOffset.precursorPpm, 16, 1);
  });

  it('the charge is raised in labels, and stands in the tree files', async () => {
    assert.equal(labelHtml(formulaLabel('[C2H8N2]2+')), '[C<sub>2</sub>H<sub>8</sub>N<sub>2</sub>]<sup>2+</sup>');
    assert.equal(labelHtml(formulaLabel('[M-2H]2-')), '[M−2H]<sup>2−</sup>');
    assert.equal(labelHtml(formulaLabel('[13C]2+')), '[<sup>13</sup>C]<sub>2</sub><sup>+</sup>');
    const result = await identify(TWICE_CHARGED, { top: 1 });
    const [json, dot] = [...treeFiles({ index: 1, result }, { version: '', options: {} })].map(([, text]) => text);
    const { fragments, losses } = JSON.parse(json);
    assert.deepEqual([...new Set(fragments.map(({ charge }) => charge))], [2, 1]);
    for (const { source, target, molecularFormula } of losses) {
      const [parent, child] = [source, target].map((at) => parseFormula(fragments[at].molecularFormula));
      assert.equal(molecularFormula, formatFormula(addFormulas(parent, child, -1)));
    }
    assert.match(dot, /<sup>2\+<\/sup>/);
  });
});
