// Fits all weights so that the true formula outscores its strongest rivals. Trees depend on the weights, so the
// search runs again between spells of gradient descent.
import type { Random } from '../../lib/graph/generate/random.js';
import { CompiledModel } from '../../lib/identify/model/compiled.js';
import type { ScoringModel } from '../../lib/identify/model/model.js';
import { onePpm } from '../../lib/identify/spectrum/tolerance.js';
import type { Census } from './census.js';
import type { Sample } from './data.js';
import { type Example, recordExample } from './example.js';
import { addGradient } from './objective.js';
import { Parameters } from './parameters.js';
import { search } from './search.js';

const RIVALS = 8;
const PASSES = 2;
const CHUNKS = 3;
const BATCH = 32;
const RATE = 0.02;
const [EPOCHS, LAST_EPOCHS] = [2, 3];
/** So that the model also serves records that state neither. */
const [HIDE_INSTRUMENT, HIDE_ADDUCT] = [0.15, 0.15];
/** Shortlists are cut for speed: a rival from further down is rare. */
const SHORTLIST = 500;
/** These records hold calculated m/z. */
const CALCULATED = /-AAFC-/;
const ADDED_ERROR_PPM = 1.2;

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  return items
    .map((item) => ({ item, key: random.uniform() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

function disguise(sample: Sample, random: Random): Sample {
  let { spectrum } = sample;
  if (CALCULATED.test(sample.row.accessions ?? '')) {
    const blur = (mz: number): number => mz + ADDED_ERROR_PPM * onePpm(mz) * random.normal();
    const peaks = spectrum.peaks.map(({ mz, intensity }) => ({ mz: blur(mz), intensity }));
    spectrum = { ...spectrum, peaks, precursorMz: blur(spectrum.precursorMz as number) };
  }
  if (random.uniform() < HIDE_INSTRUMENT) spectrum = { ...spectrum, instrument: undefined };
  if (random.uniform() < HIDE_ADDUCT)
    spectrum = { ...spectrum, adduct: undefined, polarity: sample.adduct.endsWith('+') ? 'positive' : 'negative' };
  return { ...sample, spectrum };
}

function descend(
  parameters: Parameters,
  examples: readonly Example[],
  epochs: number,
  spectra: number,
  random: Random,
): number {
  let loss = 0;
  for (let epoch = 0; epoch < epochs; epoch++) {
    loss = 0;
    for (const [place, example] of shuffled(examples, random).entries()) {
      loss += addGradient(example, parameters.weights, parameters.gradient);
      const progress = (epoch + place / examples.length) / epochs;
      if ((place + 1) % BATCH === 0) parameters.step(RATE * (1 - progress), BATCH / Math.min(examples.length, spectra));
    }
  }
  return loss / examples.length;
}

export async function fitWeights(
  samples: readonly Sample[],
  start: ScoringModel,
  census: Census,
  random: Random,
  log: (line: string) => void,
): Promise<ScoringModel> {
  const parameters = new Parameters(start, census);
  const order = shuffled(samples, random);
  const examples: Example[] = [];
  for (let spell = 0; spell < PASSES * CHUNKS; spell++) {
    const model = new CompiledModel({ ...parameters.model(), shortlist: SHORTLIST });
    for (const sample of order.filter((_, place) => place % CHUNKS === spell % CHUNKS)) {
      const found = await search(disguise(sample, random), model, RIVALS);
      if (found.truth !== undefined) examples.push(recordExample(found, found.truth));
    }
    const loss = descend(
      parameters,
      examples,
      spell === PASSES * CHUNKS - 1 ? LAST_EPOCHS : EPOCHS,
      samples.length,
      random,
    );
    log(`weights: ${examples.length} examples, loss ${loss.toFixed(3)}`);
  }
  return parameters.model();
}
