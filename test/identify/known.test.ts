import assert from 'node:assert/strict';
import { readKnownList } from '../../lib/formats/known/read.js';
import { identify } from '../../lib/identify/identify.js';
import { withExcerpt } from '../../lib/identify/known/excerpt.js';
import { assertNear, CAFFEINE, simulateSpectrum, spectrumOfIons } from '../support/spectra.js';

const listOf = (...lines) => readKnownList(Buffer.from(lines.join('\n')));
const timeless = ({ stats, ...result }) => result;
const keyOf = ({ formula, adduct }) => `${formula} ${adduct}`;
const OPEN = { ...simulateSpectrum('C17H19NO3', '[M+H]+', { fragments: 4 }), adduct: undefined, polarity: 'positive' };

describe('a list of known formulas', () => {
  it('adds a term and names to the listed formulas, and changes no other score', async () => {
    const alone = (await identify(OPEN, { top: 30 })).candidates;
    const listed = alone[7];
    const known = await listOf('name,formula', `one,${listed.formula}`, `two,${listed.formula}`);
    const { candidates, status } = await identify(OPEN, { top: 30, known });
    assert.equal(status, 'optimal');
    for (const before of alone) {
      const after = candidates.find((candidate) => keyOf(candidate) === keyOf(before));
      const isListed = before.formula === listed.formula;
      assert.deepEqual(after.known, isListed ? ['one', 'two'] : []);
      assert.equal(after.terms.known > 0, isListed);
      assertNear(after.score, before.score + (after.terms.known ?? 0));
      assert.ok(!('known' in before) && !('known' in before.terms));
    }
  });

  it('finds a formula outside the default elements, unless the caller names the elements', async () => {
    const siloxane = spectrumOfIons(['C6H19O3Si3+', 'C5H15O3Si3+', 'C4H11O3Si3+', 'C3H9Si+']);
    const known = await listOf('C6H18O3Si3', 'C8H10N4O2');
    const [best] = (await identify(siloxane, { known })).candidates;
    assert.deepEqual([best.formula, best.adduct, best.known], ['C6H18O3Si3', '[M+H]+', ['C6H18O3Si3']]);
    for (const options of [{}, { known, elements: 'CHNO' }]) {
      assert.ok((await identify(siloxane, options)).candidates.every(({ formula }) => !formula.includes('Si')));
    }
  });

  it('ranks a listed formula beyond the shortlist, and lets an unlisted one win', async () => {
    const all = (await identify(CAFFEINE, { top: 1000 })).candidates;
    const known = await listOf(all.at(-1).formula);
    const { candidates } = await identify(CAFFEINE, { known, model: { shortlist: 2 } });
    assert.equal(candidates[0].formula, 'C8H10N4O2');
    assert.equal(candidates.filter(({ formula }) => formula === all.at(-1).formula).length, 1);
  });

  it('gives more where few listed formulas have the mass', async () => {
    const others = (carbons) => Array.from({ length: 10 }, (_, at) => `C${carbons}H${2 * at + 2}O2`);
    const bonus = async (lines) =>
      (await identify(CAFFEINE, { known: await listOf('C8H10N4O2', ...lines) })).candidates[0].terms.known;
    assert.ok((await bonus(others(40))) > (await bonus(others(13))) + 0.5);
  });

  it('gives the same result from the excerpt that travels with a spectrum', async () => {
    const { candidates } = await identify(OPEN, { top: 20 });
    const known = await listOf(...candidates.filter((_, at) => at % 3 === 1).map(({ formula }) => formula), 'C6H6');
    const travelled = JSON.parse(JSON.stringify(withExcerpt(OPEN, { known })));
    assert.deepEqual(timeless(await identify(travelled)), timeless(await identify(OPEN, { known })));
  });

  it('has in that excerpt the formulas of every charge, polarity and adduct that may be tried', async () => {
    const open = { precursorMz: 195.0877, peaks: CAFFEINE.peaks };
    const known = await listOf('C8H10N4O2', 'C16H20N8O4', 'C8H12N4O2', 'C6H12N4O2', 'C6H6');
    const formulas = (change) =>
      withExcerpt({ ...open, ...change }, { known }).settings.known.map(({ formula }) => formula);
    assert.ok(formulas({ polarity: 'positive', charge: 1, possibleCharges: [1, 2] }).includes('C16H20N8O4'));
    assert.ok(formulas({}).includes('C8H12N4O2'));
    assert.deepEqual(formulas({ adduct: '[M+H]+' }), ['C8H10N4O2', 'C6H12N4O2']);
  });

  it('has there the formula of a cluster that was stated as a plain ion', async () => {
    for (const [adduct, stated, ions] of [
      ['[M+NH4]+', '[M+H]+', ['C12H26NO11+', 'C12H23O11+', 'C12H21O10+', 'C6H11O5+', 'C6H9O4+']],
      ['[M+HCOO]-', '[M-H]-', ['C13H23O13-', 'C12H21O11-', 'C6H11O6-', 'C6H9O5-']],
      ['[M+CH3COO]-', '[M-H]-', ['C14H25O13-', 'C12H21O11-', 'C6H11O6-', 'C6H9O5-']],
      ['[M+Cl]-', '[M-H]-', ['C12H22ClO11-', 'C12H21O11-', 'C6H11O6-', 'C6H9O5-']],
    ]) {
      const record = { ...spectrumOfIons(ions), adduct: stated, retentionTime: 60 };
      const known = await listOf('C12H22O11');
      const travelled = withExcerpt(record, { known });
      assert.equal(travelled.settings.known.length, 1, adduct);
      assert.deepEqual(timeless(await identify(travelled)), timeless(await identify(record, { known })), adduct);
    }
  });

  it('refuses what is no list', async () => {
    await assert.rejects(identify(CAFFEINE, { known: ['C6H6'] }), /a list from readKnownList for known/);
    for (const settings of [{ known: 5 }, { known: [{ formula: 'C6H6' }] }, { candidates: [null] }]) {
      assert.match((await identify({ ...CAFFEINE, settings })).message, /for settings\./);
    }
  });
});

describe('candidates that a record asks for', () => {
  it('have the scores of a whole search', async () => {
    const asked = (await identify(OPEN, { top: 40 })).candidates.filter((_, at) => at % 5 === 2);
    const candidates = [...asked, { formula: 'C6H6', adduct: '[M+H]+' }].map(({ formula, adduct }) => ({
      formula,
      adduct,
    }));
    const found = (await identify({ ...OPEN, settings: { candidates } }, { top: 40 })).candidates;
    assert.deepEqual(found.map(keyOf), asked.map(keyOf));
    for (const [at, { score, confidence }] of found.entries()) {
      assertNear(score, asked[at].score);
      assert.equal(confidence, null);
    }
  });
});
