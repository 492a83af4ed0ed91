import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { formatModel } from '../../lib/fit/model-text.js';
import { defaultModel, identify } from '../../lib/index.js';
import { SETS } from '../../scripts/fit/data.js';
import { PLAN } from '../../scripts/fit/plan.js';
import { fitModel } from '../../scripts/fit/stages.js';
import { simulateSpectrum } from '../support/spectra.js';
import { mgf, pairs } from '../support/spectrum-files.js';

const ROUNDS = { rounds: 2, poolsPerRound: 20, stepsPerRound: 8 };
const TINY = {
  ...PLAN,
  folds: 2,
  molecules: { edited: 50, joined: 5, peptides: 5, tryptic: 5 },
  classes: { count: 8, rounds: 3, refits: 1 },
  moleculeNetwork: ROUNDS,
  ionNetworks: ROUNDS,
  hints: { ...PLAN.hints, size: 2, leastFormulas: 2, epochs: 2 },
  spectra: { ...PLAN.spectra, peptides: 1 },
  context: { ...PLAN.context, units: [16, 16, 16], epochs: 2 },
  confidence: { ...PLAN.confidence, units: 3, epochs: 2 },
};

const formulaAt = (at) => `C${7 + (at % 4)}H${8 + 2 * (at % 3)}N2O${2 + (at % 5)}`;
const spectrumAt = (at) => ({
  ...simulateSpectrum(formulaAt(at), at % 3 ? '[M+H]+' : '[M-H]-', { seed: at, fragments: 6 }),
  id: `s${at}`,
});

describe('fitting a model from nothing, on tiny synthetic data', () => {
  const folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
  const stages = [];
  const run = (seed) =>
    fitModel(folder, TINY, seed, async (name, stage) => {
      stages.push(name);
      return stage();
    });
  let model;

  before(async () => {
    const save = (file, text) => {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), text);
    };
    for (const [set, { stem }] of SETS.entries()) {
      const places = Array.from({ length: 5 }, (_, at) => 5 * set + at);
      const spectra = places.map(spectrumAt);
      save(
        `spectra/${stem}.mgf`,
        spectra.map((spectrum) => mgf({ ...spectrum, peaks: pairs(spectrum.peaks) })).join(''),
      );
      save(`spectra/${stem}.truth.tsv`, `id\tformula\n${places.map((at) => `s${at}\t${formulaAt(at)}\n`).join('')}`);
    }
    save('formulas/list.txt', Array.from({ length: 100 }, (_, at) => formulaAt(at)).join('\n'));
    model = await run(1);
  });
  after(() => rmSync(folder, { recursive: true }));

  it('runs every stage, and gives a model that identifies', async () => {
    const kinds = [...new Set(stages.map((name) => name.split(' ')[0]))];
    assert.deepEqual(kinds, 'spectra prior ions isotopes hints weights rivals outcomes confidence'.split(' '));
    assert.equal(model.context.networks.length, 2);
    const { status, candidates } = await identify(spectrumAt(100), { model: JSON.parse(formatModel(model)) });
    assert.deepEqual([status, candidates[0].formula], ['optimal', formulaAt(100)]);
  });

  it('records its seed and its inputs', () => {
    const hash = createHash('sha256')
      .update(readFileSync(join(folder, 'formulas/list.txt')))
      .digest('hex');
    const { seed, files } = model.fittedOn;
    assert.deepEqual([seed, files['formulas/list.txt'], Object.keys(files).length], [1, hash, 2 * SETS.length + 1]);
  });

  it('gives the same bytes for the same seed, and others for another', async () => {
    assert.equal(formatModel(await run(1)), formatModel(model));
    assert.notDeepEqual((await run(2)).weights, model.weights);
  });
});

describe('the shipped model', () => {
  it('records its seed, and each set that it was fitted on', () => {
    const { seed, files } = defaultModel().fittedOn;
    assert.ok(Number.isInteger(seed));
    for (const { stem } of SETS) assert.match(files[`spectra/${stem}.mgf`], /^[\da-f]{64}$/);
  });
});
