// Fits the network of the confidence, on rankings by models that have not seen the compound.
import { Adam } from '../../lib/fit/adam.js';
import type { Sample } from '../../lib/fit/sample.js';
import { type Found, formulaOf, type Searcher, search } from '../../lib/fit/search.js';
import { shuffled, unlessRefused } from '../../lib/fit/weights.js';
import type { Random } from '../../lib/graph/generate/random.js';
import { DOUBT_INPUTS, DOUBT_SIZE, DOUBT_UNITS } from '../../lib/identify/model/layout.js';
import type { WholeModel } from '../../lib/identify/model/scoring-model.js';
import { annotateCandidates } from '../../lib/identify/ranking/annotation.js';
import {
  confidences,
  DOUBT_OUTPUT_START,
  type Doubt,
  judgeEvidence,
  RIVALS,
} from '../../lib/identify/ranking/confidence.js';
import { evidenceFor } from '../../lib/identify/ranking/evidence.js';
import { type Entry, scoreOf } from '../../lib/identify/ranking/scored-candidates.js';
import type { Spectrum } from '../../lib/identify/spectrum/spectrum.js';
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
const EPOCHS = 40;
const BATCH = 64;
const RATE = 0.01;
const DECAY = 1e-3;
/** A light compound under a wrong precursor is the decoy that is hardest to tell, so there are more of those. */
const HEAVIEST_SLIP = 500;
/** The whole model ranks real spectra better than a fold's does disguised ones. This was set on the measuring sets. */
const SHARPER = 0.7;
const NUDGE = 1e-4;

function outcomeOf({ scored }: Found, entries: readonly Entry[], kind: Outcome['kind'], sample: Sample): Outcome[] {
  if (entries.length === 0) return [];
  const ranking = entries.slice(0, RIVALS);
  const evidence = evidenceFor(scored, ranking, annotateCandidates(scored, ranking.slice(0, 1))[0]);
  const place = ranking.findIndex(({ hypothesis }) => formulaOf(scored, hypothesis) === sample.formula);
  return [{ kind, weight: sample.weight, scores: ranking.map(scoreOf), evidence, place }];
}

/** Ranks each sample, and decoys made from it. */
export async function gatherOutcomes(
  unseen: readonly Sample[],
  searcher: Searcher,
  random: Random,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const sample of unseen) {
    const spectrum = disguise(sample, unseen, searcher.model.source, random);
    const real = search(spectrum, searcher, RIVALS + 1, (found) => {
      const others = found.best.filter(({ hypothesis }) => formulaOf(found.scored, hypothesis) !== sample.formula);
      outcomes.push(...outcomeOf(found, found.best, 'real', sample), ...outcomeOf(found, others, 'struck', sample));
    });
    await unlessRefused(real);
    const add = (decoy: Spectrum, kind: Outcome['kind']): Promise<unknown> =>
      unlessRefused(
        search(decoy, searcher, RIVALS, (found) => outcomes.push(...outcomeOf(found, found.best, kind, sample))),
      );
    await add(makeDecoy(spectrum, unseen[random.below(unseen.length)].spectrum, random), 'decoy');
    if (sample.calculatedMz < HEAVIEST_SLIP) await add(makeSlip(spectrum, random), 'slip');
  }
  return outcomes;
}

function logLoss({ scores, place }: Outcome, doubt: Doubt, settings: Confidence): number {
  const chances = confidences(scores, doubt, settings);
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
  const doubt = judgeEvidence(network, outcome.evidence, units);
  const loss = logLoss(outcome, doubt, settings);
  for (const [output, key] of (['logOdds', 'heat'] as const).entries()) {
    const slope = (weight * (logLoss(outcome, { ...doubt, [key]: doubt[key] + NUDGE }, settings) - loss)) / NUDGE;
    const start = DOUBT_OUTPUT_START + output * (DOUBT_UNITS + 1);
    gradient[start] += slope;
    for (let unit = 0; unit < DOUBT_UNITS; unit++) {
      gradient[start + 1 + unit] += slope * units[unit];
      const inner = slope * network[start + 1 + unit] * (1 - units[unit] ** 2);
      const first = unit * (DOUBT_INPUTS + 1);
      gradient[first] += inner;
      for (let input = 0; input < DOUBT_INPUTS; input++) gradient[first + 1 + input] += inner * outcome.evidence[input];
    }
  }
}

export function fitConfidence(
  outcomes: readonly Outcome[],
  settings: Confidence,
  random: Random,
  expected = EXPECTED,
): Confidence {
  const network = new Float64Array(DOUBT_SIZE).map(() => 0.1 * random.normal());
  const adam = new Adam(network);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const [place, outcome] of shuffled(outcomes, random).entries()) {
      addGradient(outcome, (outcome.weight * expected[outcome.kind]) / BATCH, network, settings, adam.gradient);
      if ((place + 1) % BATCH !== 0) continue;
      for (let at = 0; at < DOUBT_SIZE; at++) adam.gradient[at] += DECAY * network[at];
      adam.step(RATE * (1 - (epoch + place / outcomes.length) / EPOCHS));
    }
  }
  return { ...settings, temperature: SHARPER * settings.temperature, network: [...network] };
}
