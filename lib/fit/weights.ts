// Fits the weights so that the true formula outscores its strongest rivals. Trees and rivals depend on the weights, so
// the search runs again between spells of gradient descent.
import type { Random } from '../graph/generate/random.js';
import { settleModel } from '../identify/model/compile.js';
import type { IdentifyOptions } from '../identify/options.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { InputError } from '../support/errors.js';
import { type Example, recordExample } from './example.js';
import { addGradient } from './objective.js';
import type { Parameters } from './parameters.js';
import type { Sample } from './sample.js';
import { findAnswer, searchBest } from './search.js';

const RIVALS = 10;
export const PASSES = 2;
const CHUNKS = 3;
const BATCH = 32;
/** Shortlists are cut for speed: a rival from further down is rare. */
const SHORTLIST = 600;

export interface Training {
  readonly samples: readonly Sample[];
  /** The spectrum that stands for a sample this time. */
  readonly disguise: (sample: Sample) => Spectrum;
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

/** Undefined if the answer is no candidate. */
function findExample(sample: Sample, spectrum: Spectrum, options: IdentifyOptions): Promise<Example | undefined> {
  return searchBest(spectrum, options, RIVALS, async (search, best) => {
    const answer = await findAnswer(search, sample.formula);
    return answer && recordExample(sample, search.bounds, [answer, ...best.filter((entry) => entry !== answer)]);
  });
}

/** Each spectrum may have several examples, but it weighs against the restraint once. */
export function descend(
  parameters: Parameters,
  examples: readonly Example[],
  epochs: number,
  { samples, rate, random }: Training,
): void {
  for (let epoch = 0; epoch < epochs; epoch++) {
    for (const [place, example] of shuffled(examples, random).entries()) {
      addGradient(example, parameters.weights, parameters.gradient);
      const progress = (epoch + place / examples.length) / epochs;
      if ((place + 1) % BATCH === 0)
        parameters.step(rate * (1 - progress), BATCH / Math.min(examples.length, samples.length));
    }
  }
}

/** Moves the parameters, and returns the examples that it found on the way. */
export async function fitWeights(parameters: Parameters, training: Training): Promise<Example[]> {
  const order = shuffled(training.samples, training.random);
  const examples: Example[] = [];
  for (let spell = 0; spell < PASSES * CHUNKS; spell++) {
    const source = parameters.model();
    const model = settleModel({ ...source, shortlist: Math.min(source.shortlist, SHORTLIST) }).source;
    for (const sample of order.filter((_, place) => place % CHUNKS === spell % CHUNKS)) {
      const example = await unlessRefused(
        findExample(sample, training.disguise(sample), { ...training.options, model }),
      );
      if (example !== undefined) examples.push(example);
      training.onStep?.();
    }
    descend(parameters, examples, spell === PASSES * CHUNKS - 1 ? training.epochs : 1, training);
  }
  return examples;
}
