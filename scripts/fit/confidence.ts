// Fits the network of the confidence, on rankings by models that have not seen the compound.
import { Adam } from '../../lib/fit/adam.js';
import type { Sample } from '../../lib/fit/sample.js';
import { formulaOf, searchBest } from '../../lib/fit/search.js';
import { shuffled, unlessRefused } from '../../lib/fit/weights.js';
import type { Random } from '../../lib/graph/generate/random.js';
import { settleModel } from '../../lib/identify/model/compile.js';
import { CONFIDENCE_INPUTS, type WholeModel } from '../../lib/identify/model/scoring-model.js';
import { annotateCandidates } from '../../lib/identify/ranking/annotation.js';
import { confidences, type Judgement, LEADERS, runNetwork } from '../../lib/identify/ranking/confidence.js';
import { confidenceInputs } from '../../lib/identify/ranking/confidence-inputs.js';
import type { Spectrum } from '../../lib/identify/spectrum/spectrum.js';
import { type Entry, scoreOf } from '../../lib/identify/trees/proof.js';
import type { TreeSearch } from '../../lib/identify/trees/tree-search.js';
import { makeDecoy, makeSlip } from './decoys.js';
import { disguise } from './variants.js';

type Confidence = WholeModel['confidence'];

export interface Outcome {
  /** A spectrum as it is, the same with its answer struck from the ranking, a decoy of any kind, or one with a wrong precursor. */
  readonly kind: 'real' | 'struck' | 'decoy' | 'slip';
  readonly weight: number;
  readonly scores: readonly number[];
  readonly evidence: readonly number[];
  /** The answer's place among the scores, or −1. */
  readonly place: number;
}

/** How often each kind is expected in practice. */
const EXPECTED = { real: 1, struck: 0.003, decoy: 0.1, slip: 0.25 };
const UNITS = 16;
const INPUTS = CONFIDENCE_INPUTS.length;
const SIZE = UNITS * (INPUTS + 3) + 2;
const EPOCHS = 40;
const BATCH = 64;
const RATE = 0.01;
const DECAY = 1e-3;
/** A light compound under a wrong precursor is the decoy that is hardest to tell, so there are more of those. */
const HEAVIEST_SLIP = 500;
/** The whole model ranks real spectra better than a fold's does disguised ones. This was set on the measuring sets. */
const SHARPER = 0.7;
const NUDGE = 1e-4;

function outcomeOf(search: TreeSearch, entries: readonly Entry[], kind: Outcome['kind'], sample: Sample): Outcome[] {
  if (entries.length === 0) return [];
  const ranking = entries.slice(0, LEADERS);
  const inputs = confidenceInputs(search.bounds, ranking, annotateCandidates(search, ranking.slice(0, 1))[0]);
  const evidence = CONFIDENCE_INPUTS.map((name) => inputs[name]);
  const place = ranking.findIndex(({ candidate }) => formulaOf(search, candidate) === sample.formula);
  return [{ kind, weight: sample.weight, scores: ranking.map(scoreOf), evidence, place }];
}

/** Ranks each sample, and decoys made from it. */
export async function gatherOutcomes(unseen: readonly Sample[], model: WholeModel, random: Random): Promise<Outcome[]> {
  settleModel(model);
  const outcomes: Outcome[] = [];
  for (const sample of unseen) {
    const spectrum = disguise(sample, unseen, model, random);
    const real = searchBest(spectrum, { model }, LEADERS + 1, (found, best) => {
      const others = best.filter(({ candidate }) => formulaOf(found, candidate) !== sample.formula);
      outcomes.push(...outcomeOf(found, best, 'real', sample), ...outcomeOf(found, others, 'struck', sample));
    });
    await unlessRefused(real);
    const add = (decoy: Spectrum, kind: Outcome['kind']): Promise<unknown> =>
      unlessRefused(
        searchBest(decoy, { model }, LEADERS, (found, best) => outcomes.push(...outcomeOf(found, best, kind, sample))),
      );
    await add(makeDecoy(spectrum, unseen[random.below(unseen.length)].spectrum, random), 'decoy');
    if (sample.calculatedMz < HEAVIEST_SLIP) await add(makeSlip(spectrum, random), 'slip');
  }
  return outcomes;
}

function logLoss({ scores, place }: Outcome, judgement: Judgement, settings: Confidence): number {
  const chances = confidences(scores, judgement, settings);
  return -Math.log((chances[place] ?? 1 - chances.reduce((sum, chance) => sum + chance, 0)) + 1e-4);
}

function addGradient(
  outcome: Outcome,
  weight: number,
  network: Float64Array,
  settings: Confidence,
  gradient: Float64Array,
): void {
  const units: number[] = [];
  const judgement = runNetwork(network, outcome.evidence, units);
  const loss = logLoss(outcome, judgement, settings);
  for (const [output, key] of (['logOdds', 'heat'] as const).entries()) {
    const slope =
      (weight * (logLoss(outcome, { ...judgement, [key]: judgement[key] + NUDGE }, settings) - loss)) / NUDGE;
    const start = UNITS * (INPUTS + 1) + output * (UNITS + 1);
    gradient[start] += slope;
    for (let unit = 0; unit < UNITS; unit++) {
      gradient[start + 1 + unit] += slope * units[unit];
      const inner = slope * network[start + 1 + unit] * (1 - units[unit] ** 2);
      const first = unit * (INPUTS + 1);
      gradient[first] += inner;
      for (let input = 0; input < INPUTS; input++) gradient[first + 1 + input] += inner * outcome.evidence[input];
    }
  }
}

export function fitConfidence(
  outcomes: readonly Outcome[],
  settings: Confidence,
  random: Random,
  expected = EXPECTED,
): Confidence {
  const network = new Float64Array(SIZE).map(() => 0.1 * random.normal());
  const adam = new Adam(network);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const [place, outcome] of shuffled(outcomes, random).entries()) {
      addGradient(outcome, (outcome.weight * expected[outcome.kind]) / BATCH, network, settings, adam.gradient);
      if ((place + 1) % BATCH !== 0) continue;
      for (let at = 0; at < SIZE; at++) adam.gradient[at] += DECAY * network[at];
      adam.step(RATE * (1 - (epoch + place / outcomes.length) / EPOCHS));
    }
  }
  return { ...settings, temperature: SHARPER * settings.temperature, inputs: CONFIDENCE_INPUTS, network: [...network] };
}
