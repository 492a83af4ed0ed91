// Fits the weights so that the true formula outscores its strongest rivals. Trees and rivals depend on the weights, so
// the search runs again between spells of gradient descent.
import type { Random } from '../graph/generate/random.js';
import { settleModel } from '../identify/model/compile.js';
import type { WholeModel } from '../identify/model/scoring-model.js';
import type { IdentifyOptions } from '../identify/options.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { scoreOf } from '../identify/trees/proof.js';
import { InputError } from '../support/errors.js';
import { type Example, recordExample } from './example.js';
import { addGradient } from './objective.js';
import type { Parameters } from './parameters.js';
import type { Sample } from './sample.js';
import { findAnswer, sketchBest } from './search.js';

/** Rivals that score so much less than the answer teach nothing, but for a few. */
const RIVALS = { most: 12, least: 4, furthest: 12 };
export const PASSES = 2;
const CHUNKS = 3;
export const BATCH = 32;
/** Shortlists are cut for speed: a rival from further down is rare. */
const SHORTLIST = 600;

export interface Training {
  readonly samples: readonly Sample[];
  /** The spectrum that stands for a sample this time. */
  readonly disguise: (sample: Sample) => Spectrum;
  /** Parts of the model to replace for a sample, such as a prior that has not seen it. Equal ones are one object. */
  readonly changesFor?: (sample: Sample) => Partial<WholeModel>;
  /** Whether examples keep the inputs of the term `context`. */
  readonly withContext?: boolean;
  readonly rate: number;
  /** Of the last spell; the others have one. */
  readonly epochs: number;
  readonly random: Random;
  readonly options?: IdentifyOptions;
  /** Is called after each search: `PASSES` times per sample. */
  readonly onStep?: () => void;
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  return items
    .map((item) => ({ item, key: random.uniform() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** Undefined for a spectrum that a disguise has put past a limit. */
export function unlessRefused<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}

/** One for each sample whose answer is a candidate. */
export async function findExamples(
  source: WholeModel,
  samples: readonly Sample[],
  training: Training,
): Promise<Example[]> {
  const models = new Map<unknown, WholeModel>();
  const examples: Example[] = [];
  for (const sample of samples) {
    const changes = training.changesFor?.(sample);
    const model =
      models.get(changes) ??
      settleModel({ ...source, ...changes, shortlist: Math.min(source.shortlist, SHORTLIST) }).source;
    models.set(changes, model);
    const work = sketchBest(training.disguise(sample), { ...training.options, model }, RIVALS.most, (search, best) => {
      const answer = findAnswer(search, sample.formula);
      if (answer === undefined) return;
      const rivals = best
        .filter((entry) => entry !== answer)
        .filter((entry, place) => place < RIVALS.least || scoreOf(entry) > scoreOf(answer) - RIVALS.furthest);
      examples.push(recordExample(sample, search.bounds, [answer, ...rivals], training.withContext));
    });
    await unlessRefused(work);
    training.onStep?.();
  }
  return examples;
}

/** Goes through the examples in batches. After each, `step` gets the part of the whole descent that is still to come. */
export function inBatches<T>(
  examples: readonly T[],
  epochs: number,
  random: Random,
  learn: (example: T) => void,
  step: (rest: number) => void,
): void {
  for (let epoch = 0; epoch < epochs; epoch++) {
    for (const [place, example] of shuffled(examples, random).entries()) {
      learn(example);
      if ((place + 1) % BATCH === 0) step(1 - (epoch + place / examples.length) / epochs);
    }
  }
}

/** Moves the parameters, and returns the examples that it found on the way. */
export async function fitWeights(parameters: Parameters, training: Training): Promise<Example[]> {
  const { samples, random, rate } = training;
  const order = shuffled(samples, random);
  let examples: Example[] = [];
  for (let spell = 0; spell < PASSES * CHUNKS; spell++) {
    const chunk = order.filter((_, place) => place % CHUNKS === spell % CHUNKS);
    examples = examples.concat(await findExamples(parameters.model(), chunk, training));
    // A spectrum may have several examples, but it weighs against the restraint once.
    const share = BATCH / Math.min(examples.length, samples.length);
    inBatches(
      examples,
      spell === PASSES * CHUNKS - 1 ? training.epochs : 1,
      random,
      (example) => addGradient(example, parameters.weights, parameters.gradient),
      (rest) => parameters.step(rate * rest, share),
    );
  }
  return examples;
}
