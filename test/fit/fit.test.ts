import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { parseFormula } from '../../lib/chemistry/formula.js';
import { fitClasses, toMolecule } from '../../lib/fit/classes.js';
import { formatModel } from '../../lib/fit/model-text.js';
import { Random } from '../../lib/graph/generate/random.js';
import { ClassMixture } from '../../lib/identify/model/class-mixture.js';
import { defaultModel, fit, identify } from '../../lib/index.js';
import { readAnswered } from '../../scripts/fit/data.js';
import { IDENTIFY, useIdentifyCommand } from '../support/identify-command.js';
import { describeWithShared, sharedPath } from '../support/shared.js';
import { assertNear, CAFFEINE, simulateSpectrum } from '../support/spectra.js';
import { mgf as mgfOfPairs, pairs } from '../support/spectrum-files.js';

const mgf = (spectrum, headers) => mgfOfPairs({ ...spectrum, peaks: pairs(spectrum.peaks) }, headers);

/** Synthetic: a family that the shipped prior finds odd, with few fragments to go by. */
const ODD_FORMULAS = Array.from(
  { length: 60 },
  (_, at) => `C${14 + (at % 10)}H${12 + 2 * (at % 10) + 2 * Math.floor(at / 10)}FN6O3PS`,
);
const LIBRARY = ODD_FORMULAS.map((formula, seed) => ({
  ...simulateSpectrum(formula, '[M+H]+', { seed, fragments: 3 }),
  statedFormula: formula,
}));

describe('the classes of the prior', () => {
  it('give probabilities that add up to 1, and favour what they were fitted on', () => {
    const molecules = ['C6H12O6', 'C12H22O11', 'C7H14O6', 'C8HF15O2', 'C9HF17O2', 'C7HF13O2'].map((text) =>
      toMolecule(parseFormula(text), 1),
    );
    const mixture = new ClassMixture(fitClasses(molecules, 4, 10, new Random(1)));
    for (const [first, end] of [
      [32, 128],
      [152, 216],
      [256, 336],
    ]) {
      let total = 0;
      for (let row = first; row < end; row++) total += mixture.tables[row * mixture.columns];
      assertNear(total, 1, 1e-3);
    }
    const chanceOf = (text) => {
      const { counts, mass, unsaturation } = toMolecule(parseFormula(text), 1);
      return mixture.weigh(mixture.sharesAt(mass), counts, 0, unsaturation);
    };
    assert.ok(chanceOf('C10HF19O2') > 1000 * chanceOf('C24H22F4N4O3S'));
  });
});

describe('fit', () => {
  it('learns a kind of molecule, and measures that on formulas it held out', async () => {
    const stages = new Set();
    const { model, heldOut, fitted, isAdapted } = await fit(LIBRARY, { onProgress: ({ stage }) => stages.add(stage) });
    assert.deepEqual([...stages], ['reading', 'fitting', 'measuring']);
    assert.deepEqual([isAdapted, heldOut.spectra, fitted], [true, 12, 48]);
    assert.ok(heldOut.after >= heldOut.before + 6, JSON.stringify(heldOut));
    assert.deepEqual(JSON.parse(formatModel(model)), model);
    assert.equal((await identify(CAFFEINE, { model })).candidates[0].formula, 'C8H10N4O2');
  });

  it('gives the same model for the same seed, on both engines', async () => {
    const few = LIBRARY.slice(0, 6);
    const { model } = await fit(few, { seed: 7 });
    assert.deepEqual((await fit(few, { seed: 7, engine: 'ts' })).model, model);
    assert.notDeepEqual((await fit(few, { seed: 8 })).model, model);
  });

  it('names the records that it skips', async () => {
    const source = { file: 'library.msp', line: 9 };
    const bad = [
      [{ statedFormula: undefined }, /^library\.msp:9: The record states no formula/],
      [{ statedFormula: 'sugar' }, /'sugar' is not understood/],
      [{ statedFormula: 'C6H12O6' }, /C6H12O6 does not fit the precursor/],
      [{ charge: 5 }, /5 charges/],
      [{ error: 'library.msp:9: cut short' }, /cut short/],
    ];
    const records = bad.map(([change]) => ({ ...CAFFEINE, statedFormula: 'C8H10N4O2', source, ...change }));
    const { skipped, fitted } = await fit([...records, LIBRARY[0]]);
    assert.deepEqual([fitted, skipped.length], [1, bad.length]);
    for (const [place, { id, message }] of skipped.entries()) {
      assert.equal(id, 'caffeine');
      assert.match(message, bad[place][1]);
    }
    await assert.rejects(fit(records), { name: 'InputError' });
  });

  it('throws for a wrong argument', async () => {
    for (const args of [
      [undefined],
      [{}],
      [[null]],
      [LIBRARY, { seed: 0.5 }],
      [LIBRARY, { onProgress: 1 }],
      [LIBRARY, { model: { shortlist: 0 } }],
    ]) {
      await assert.rejects(fit(...args), { name: 'OptionError' });
    }
  });
});

describe('fragtree fit', () => {
  const { path, save, run } = useIdentifyCommand();
  const runFit = (...args) =>
    spawnSync(process.execPath, [IDENTIFY[0], 'fit', ...args], { cwd: path(), encoding: 'utf8' });

  it('writes a model that identify reads, and reports on it', () => {
    const records = LIBRARY.slice(0, 20).map((spectrum) => mgf(spectrum, `FORMULA=${spectrum.statedFormula}\n`));
    save('library.mgf', records.join('') + mgf({ ...LIBRARY[20], id: 'unknown' }));
    const { status, stderr } = runFit('library.mgf', '-o', 'model.json');
    assert.equal(status, 0, stderr);
    assert.match(stderr, /skipped unknown: library\.mgf:\d+: The record states no formula/);
    assert.match(stderr, /fitting: 50 %.*top-1 on 4 held-out spectra: [\d.]+ % before, [\d.]+ % after/s);
    const { version, fittedOn } = JSON.parse(readFileSync(path('model.json')));
    assert.equal(version, defaultModel().version);
    const hash = createHash('sha256')
      .update(readFileSync(path('library.mgf')))
      .digest('hex');
    assert.deepEqual(fittedOn, { seed: 1, files: { 'library.mgf': hash } });
    assert.equal(run(['library.mgf', '--model', 'model.json']).status, 0);
  });

  it('writes nothing without a usable record, and refuses a bad output before any work', () => {
    save('bare.mgf', mgf(LIBRARY[0]));
    assert.deepEqual([runFit('bare.mgf', '-o', 'model.json').status, existsSync(path('model.json'))], [1, false]);
    assert.match(runFit('bare.mgf', '-o', 'nowhere/model.json').stderr, /^fragtree: Cannot write/);
    assert.equal(runFit('bare.mgf', '-o', 'bare.mgf').status, 2);
  });
});

describeWithShared('fitting on measured spectra', () => {
  it('does no harm to other compounds with a few hundred lipids', async () => {
    const read = async (...set) => {
      const spectra = [];
      for await (const { spectrum, formula } of readAnswered(sharedPath('spectra', ...set)))
        spectra.push({ ...spectrum, statedFormula: formula });
      return spectra;
    };
    const { model, heldOut } = await fit((await read('lab', 'lipid-run')).filter((_, at) => at % 4 === 0));
    assert.ok(heldOut.after >= heldOut.before);
    let change = 0;
    for (const spectrum of (await read('dev')).slice(0, 200)) {
      const [before, after] = [await identify(spectrum), await identify(spectrum, { model })];
      change +=
        Number(after.candidates[0].formula === spectrum.statedFormula) -
        Number(before.candidates[0].formula === spectrum.statedFormula);
    }
    assert.ok(change >= -2, `${change}`);
  });
});
