// Adapts a model to a library. The model counts as thousands of spectra, so a small library moves it only a little.
import { type Formula, parseFormula } from '../chemistry/formula.js';
import { Random } from '../graph/generate/random.js';
import { MOST_CLASSES } from '../identify/model/check-model.js';
import { LOG_WEIGHT } from '../identify/model/class-mixture.js';
import { compileModel, settleModel } from '../identify/model/compile.js';
import type { WholeModel } from '../identify/model/scoring-model.js';
import type { IdentifyOptions } from '../identify/options.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { takeCensus } from './census.js';
import { fitClasses, toMolecule } from './classes.js';
import { asMeasured, withoutAdduct } from './disguise.js';
import { readLibrary } from './library.js';
import { rounded } from './model-text.js';
import type { FitOptions, FitResult } from './options.js';
import { Parameters, type Restraint } from './parameters.js';
import type { Sample } from './sample.js';
import { formulaOf, searchBest } from './search.js';
import { fitWeights, PASSES, shuffled, unlessRefused } from './weights.js';

const HELD_OUT = 0.2;
const RESTRAINT: Restraint = { blocks: 150, smoothness: 150, entries: 10 };
const RATE = 0.004;
const EPOCHS = 4;
const HIDE_ADDUCT = 0.25;
/** The classes of the model weigh as much as this many formulas of the library. */
const KNOWN_FORMULAS = 1500;
const NEW_CLASSES = { formulasEach: 30, most: 64, rounds: 20 };

/** The model with further classes for the kinds of molecule in the library. */
function withOwnClasses(model: WholeModel, samples: readonly Sample[], random: Random): WholeModel {
  const formulas = [...new Set(samples.map(({ formula }) => formula))];
  const molecules = formulas.flatMap((text) => toMolecule(parseFormula(text) as Formula, 1) ?? []);
  const room = Math.min(NEW_CLASSES.most, MOST_CLASSES - model.classes.length);
  const count = Math.min(Math.ceil(molecules.length / NEW_CLASSES.formulasEach), room);
  if (model.classes.length === 0 || count === 0) return model;
  const scaled = (classes: WholeModel['classes'], weight: number): number[][] => {
    const logShare = Math.log(weight / (molecules.length + KNOWN_FORMULAS));
    return classes.map((numbers) => numbers.with(LOG_WEIGHT, Math.max(numbers[LOG_WEIGHT] + logShare, -100)));
  };
  const own = fitClasses(molecules, count, NEW_CLASSES.rounds, random);
  return { ...model, classes: [...scaled(model.classes, KNOWN_FORMULAS), ...scaled(own, molecules.length)] };
}

async function countRight(samples: readonly Sample[], options: IdentifyOptions, onStep: () => void): Promise<number> {
  let right = 0;
  for (const { spectrum, formula } of samples) {
    const first = searchBest(spectrum, options, 1, (search, [best]) => best && formulaOf(search, best.candidate));
    if ((await unlessRefused(first)) === formula) right++;
    onStep();
  }
  return right;
}

export async function adapt(
  spectra: Iterable<Spectrum> | AsyncIterable<Spectrum>,
  given: FitOptions,
): Promise<FitResult> {
  const { model: changes, adduct, polarity, instrument, ppm, engine, seed = 1, onProgress } = given;
  const options = { adduct, polarity, instrument, ppm, engine };
  const { source } = compileModel(changes);
  const start = { ...options, model: source };
  const random = new Random(seed);
  const counter = (stage: 'fitting' | 'measuring', total: number): (() => void) => {
    let done = 0;
    return () => onProgress?.({ stage, done: ++done, total });
  };

  const library = await readLibrary(spectra, start, random, given);
  const formulas = shuffled([...new Set(library.samples.map(({ formula }) => formula))], random);
  const unseen = new Set(formulas.slice(0, Math.round(HELD_OUT * formulas.length)));
  const heldOut = library.samples.filter(({ formula }) => unseen.has(formula));
  const samples = library.samples.filter(({ formula }) => !unseen.has(formula));

  const disguise = (sample: Sample): Spectrum => {
    const spectrum = asMeasured(sample, random);
    const isHidden = random.uniform() < HIDE_ADDUCT && source.usualAdducts.includes(sample.adduct);
    return isHidden ? withoutAdduct(spectrum, sample.adduct) : spectrum;
  };
  // The weights come first: beside classes that know these very formulas, they would trust the prior too much.
  const parameters = new Parameters(source, takeCensus(samples), RESTRAINT);
  await fitWeights(parameters, {
    samples,
    disguise,
    rate: RATE,
    epochs: EPOCHS,
    random,
    options,
    onStep: counter('fitting', PASSES * samples.length),
  });
  const model = rounded({ ...withOwnClasses(parameters.model(), samples, random), fittedOn: { seed } });

  const onStep = counter('measuring', 2 * heldOut.length);
  const before = await countRight(heldOut, start, onStep);
  const after = await countRight(heldOut, { ...options, model: settleModel(structuredClone(model)).source }, onStep);
  return {
    model: after >= before ? model : structuredClone(source),
    isAdapted: after >= before,
    fitted: samples.length,
    heldOut: { spectra: heldOut.length, before, after },
    skipped: library.skipped,
  };
}
