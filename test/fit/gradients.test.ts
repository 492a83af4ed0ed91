import assert from 'node:assert/strict';
import { parseFormula } from '../../lib/chemistry/formula.js';
import { takeCensus } from '../../lib/fit/census.js';
import { toMolecule } from '../../lib/fit/classes.js';
import { addGradient } from '../../lib/fit/objective.js';
import { Parameters } from '../../lib/fit/parameters.js';
import { toSample } from '../../lib/fit/sample.js';
import { findExamples } from '../../lib/fit/weights.js';
import { Random } from '../../lib/graph/generate/random.js';
import { ClassHints } from '../../lib/identify/model/class-hints.js';
import { compileModel } from '../../lib/identify/model/compile.js';
import { identify } from '../../lib/index.js';
import { addConfidenceGradient, INPUTS } from '../../scripts/fit/confidence.js';
import { ContextTrainer } from '../../scripts/fit/context.js';
import { addHintGradient, hintExamples } from '../../scripts/fit/hints.js';
import { Trainer } from '../../scripts/fit/network.js';
import { PLAN } from '../../scripts/fit/plan.js';
import { ionPool, moleculePool } from '../../scripts/fit/pools.js';
import { assertGradient } from '../support/gradient.js';
import { assertNear, simulateSpectrum } from '../support/spectra.js';

const { source: MODEL, weights: SHIPPED, mixture } = compileModel();
/** Few fragments, so that rivals come close. */
const SPECTRUM = {
  ...simulateSpectrum('C19H22N4O3S', '[M+H]+', { fragments: 4, noise: 3 }),
  statedFormula: 'C19H22N4O3S',
};
/** Slopes that are too small to be worth their time are left out. */
const ROUGHLY = { tolerance: 2e-3 };

describe('the gradients of fitting', () => {
  const random = new Random(1);
  const normals = (count, scale) => new Float64Array(count).map(() => scale * random.normal());
  let sample;
  let example;

  before(async () => {
    sample = await toSample(SPECTRUM, {});
    [example] = await findExamples(MODEL, [sample], { disguise: ({ spectrum }) => spectrum, withContext: true });
  });

  it('start from the scores of the search', async () => {
    const scores = [];
    const addition = { scores: (others) => others.map((score) => 0 * scores.push(score)), learn: () => {} };
    addGradient(example, SHIPPED, SHIPPED.slice(), addition);
    assertNear(scores[0], (await identify(SPECTRUM, { formula: sample.formula })).candidates[0].score, 1e-4);
  });

  it('are right for the weights and tables', () => {
    const weights = SHIPPED.map((weight) => 0.5 * weight + 0.05 * random.normal());
    const gradient = new Float64Array(weights.length);
    addGradient(example, weights, gradient);
    const places = [...new Set(example.indices)];
    assertGradient(() => addGradient(example, weights, weights.slice()), weights, gradient, {
      tolerance: 5e-4,
      places,
    });
  });

  it('are right for the restraint on them', () => {
    const restraint = {
      blocks: 2,
      smoothness: 3,
      entries: 4,
      trends: Object.fromEntries(Object.keys(MODEL.tables).map((name) => [name, [0.1, 0.2]])),
    };
    const parameters = new Parameters(MODEL, takeCensus([sample, { ...sample, formula: 'other' }], 1), restraint);
    const { deviations, gradient } = parameters;
    deviations.set(normals(deviations.length, 0.1));
    const slopes = normals(parameters.weights.length, 1);
    const loss = () => {
      parameters.updateWeights();
      gradient.fill(0).set(slopes);
      return (
        parameters.addRestraint(0.5) + parameters.weights.reduce((sum, weight, at) => sum + weight * slopes[at], 0)
      );
    };
    loss();
    const places = [...deviations.keys()].filter((at) => at % 97 === 0 || at >= slopes.length);
    assertGradient(loss, deviations, gradient.slice(), { tolerance: 1e-4, places });
  });

  it('are right for the network of the context', () => {
    const weights = SHIPPED.map((weight) => 0.3 * weight);
    const trainer = new ContextTrainer({ ...PLAN.context, units: [16, 16, 16] }, 6, random);
    trainer.weights.set(normals(trainer.weights.length, 0.2));
    const loss = () =>
      addGradient(example, weights, weights.slice(), trainer.additionTo(example)) + trainer.unaidedLoss;
    loss();
    const places = [...trainer.weights.keys()].filter((at) => at % 7 === 0);
    assertGradient(loss, trainer.weights, trainer.adam.gradient.slice(), { ...ROUGHLY, places });
  });

  it('are right for the hints', () => {
    const vectors = (keys) => Object.fromEntries(keys.map((key) => [key, [...normals(6, 0.5)]]));
    const { cations, losses } = takeCensus([sample], 1);
    const hints = new ClassHints({
      polarities: Object.values(vectors(['+', '-'])),
      cations: vectors([...cations.keys()]),
      anions: {},
      losses: vectors([...losses.keys()]),
      classes: MODEL.classes.map(() => [...normals(6, 0.5)]),
    });
    const [hinted] = hintExamples([sample], MODEL, hints);
    const [ofVectors, ofClasses] = [hints.vectors, hints.classes].map(({ length }) => new Float64Array(length));
    const loss = () => addHintGradient(hinted, hints, ofVectors.slice(), ofClasses.slice());
    addHintGradient(hinted, hints, ofVectors, ofClasses);
    assertGradient(loss, hints.vectors, ofVectors);
    assertGradient(loss, hints.classes, ofClasses);
  });

  it('are right for the networks of molecules and of ions', () => {
    const molecule = toMolecule(parseFormula('C19H22N4O3S'), 1);
    for (const poolOf of [() => moleculePool(molecule, mixture), (weights) => ionPool(molecule.counts, weights)]) {
      const trainer = new Trainer(random);
      const pool = poolOf(trainer.weights);
      trainer.learn(pool, 0.4);
      const places = [...trainer.weights.keys()].filter((at) => at % 5 === 0);
      assertGradient(() => trainer.learn(pool, 0.4), trainer.weights, trainer.adam.gradient.slice(), { places });
    }
  });

  it('are right for the confidence', () => {
    const network = normals(4 * (INPUTS.length + 3) + 2, 0.2);
    for (const place of [0, 2, -1]) {
      const outcome = { scores: [9, 8.5, 7, 5, 4], inputs: [...normals(INPUTS.length, 1)], place };
      const gradient = new Float64Array(network.length);
      const loss = (into = gradient.slice()) => addConfidenceGradient(outcome, 2, network, MODEL.confidence, into);
      loss(gradient);
      assertGradient(loss, network, gradient, { tolerance: 1e-4 });
    }
  });
});

describe('the limits of fitting', () => {
  it('keep the direction of a curve, whatever the gradient', () => {
    const parameters = new Parameters(MODEL, takeCensus([]), { blocks: 0, smoothness: 0, entries: 0 });
    const random = new Random(2);
    for (let step = 0; step < 20; step++) {
      for (const at of parameters.gradient.keys()) parameters.gradient[at] = random.normal();
      parameters.step(0.5, 1);
    }
    const { weights } = parameters.model();
    const steps = (name) => weights[name].slice(1).map((weight, at) => weight - weights[name][at]);
    assert.ok(steps('coverage.intensity').every((step) => step >= -1e-12));
    assert.ok(steps('massError.qtof.weak').every((step) => step <= 1e-12));
    assert.deepEqual(weights.lossSize, MODEL.weights.lossSize);
  });
});
