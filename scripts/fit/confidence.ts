// Fits the network of the confidence, on rankings by models that have not seen the compound.
import { Adam } from '../../lib/fit/adam.js';
import type { Sample } from '../../lib/fit/sample.js';
import { formulaOf, searchBest } from '../../lib/fit/search.js';
import { BATCH, inBatches, unlessRefused } from '../../lib/fit/weights.js';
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
  readonly inputs: readonly number[];
  /** The answer's place among the scores, or −1. */
  readonly place: number;
}

export interface ConfidencePlan {
  readonly units: number;
  readonly epochs: number;
  readonly rate: number;
  readonly decay: number;
  /** How often each kind is expected in practice. */
  readonly expected: Readonly<Record<Outcome['kind'], number>>;
  /** A factor on the temperature: the whole model ranks real spectra better than a fold's does disguised ones. */
  readonly sharper: number;
}

/** Shortlists are cut for speed. So the network does not read how many candidates there were. */
const SHORTLIST = 500;
export const INPUTS = CONFIDENCE_INPUTS.filter((name) => name !== 'candidates');
/** A light compound under a wrong precursor is the decoy that is hardest to tell, so there are more of those. */
const HEAVIEST_SLIP = 500;
/** Heavier decoys take long, so only some are made, and count for more. */
const HEAVY_DECOYS = 0.4;
const NUDGE = 1e-5;

function outcomeOf(search: TreeSearch, entries: readonly Entry[], kind: Outcome['kind'], sample: Sample): Outcome[] {
  if (entries.length === 0) return [];
  const ranking = entries.slice(0, LEADERS);
  const named = confidenceInputs(search.bounds, ranking, annotateCandidates(search, ranking.slice(0, 1))[0]);
  const place = ranking.findIndex(({ candidate }) => formulaOf(search, candidate) === sample.formula);
  return [
    { kind, weight: sample.weight, scores: ranking.map(scoreOf), inputs: INPUTS.map((name) => named[name]), place },
  ];
}

/** Ranks each sample, and decoys made from it. */
export async function gatherOutcomes(unseen: readonly Sample[], fold: WholeModel, random: Random): Promise<Outcome[]> {
  const model = settleModel({ ...fold, shortlist: SHORTLIST }).source;
  const outcomes: Outcome[] = [];
  for (const sample of unseen) {
    const spectrum = disguise(sample, unseen, model, random);
    const real = searchBest(spectrum, { model }, LEADERS + 1, (search, best) => {
      const others = best.filter(({ candidate }) => formulaOf(search, candidate) !== sample.formula);
      outcomes.push(...outcomeOf(search, best, 'real', sample), ...outcomeOf(search, others, 'struck', sample));
    });
    await unlessRefused(real);
    const add = (decoy: Spectrum, kind: Outcome['kind'], weight = sample.weight): Promise<unknown> =>
      unlessRefused(
        searchBest(decoy, { model }, LEADERS, (search, best) =>
          outcomes.push(...outcomeOf(search, best, kind, { ...sample, weight })),
        ),
      );
    const decoy = makeDecoy(spectrum, unseen[random.below(unseen.length)].spectrum, random);
    if (sample.calculatedMz < HEAVIEST_SLIP) {
      await add(decoy, 'decoy');
      await add(makeSlip(spectrum, random), 'slip');
    } else if (random.uniform() < HEAVY_DECOYS) await add(decoy, 'decoy', sample.weight / HEAVY_DECOYS);
  }
  return outcomes;
}

function logLoss({ scores, place }: Outcome, judgement: Judgement, settings: Confidence): number {
  const chances = confidences(scores, judgement, settings);
  return -Math.log((chances[place] ?? 1 - chances.reduce((sum, chance) => sum + chance, 0)) + 1e-4);
}

/** Returns the outcome's loss times `weight`, and adds its gradient. */
export function addConfidenceGradient(
  outcome: Outcome,
  weight: number,
  network: Float64Array,
  settings: Confidence,
  gradient: Float64Array,
): number {
  const { inputs } = outcome;
  const units: number[] = [];
  const judgement = runNetwork(network, inputs, units);
  const loss = logLoss(outcome, judgement, settings);
  for (const [output, key] of (['logOdds', 'heat'] as const).entries()) {
    const slope =
      (weight * (logLoss(outcome, { ...judgement, [key]: judgement[key] + NUDGE }, settings) - loss)) / NUDGE;
    const start = units.length * (inputs.length + 1) + output * (units.length + 1);
    gradient[start] += slope;
    for (let unit = 0; unit < units.length; unit++) {
      gradient[start + 1 + unit] += slope * units[unit];
      const inner = slope * network[start + 1 + unit] * (1 - units[unit] ** 2);
      const first = unit * (inputs.length + 1);
      gradient[first] += inner;
      for (let input = 0; input < inputs.length; input++) gradient[first + 1 + input] += inner * inputs[input];
    }
  }
  return weight * loss;
}

export function fitConfidence(
  outcomes: readonly Outcome[],
  settings: Confidence,
  plan: ConfidencePlan,
  random: Random,
): Confidence {
  const network = new Float64Array(plan.units * (INPUTS.length + 3) + 2).map(() => 0.1 * random.normal());
  const adam = new Adam(network);
  inBatches(
    outcomes,
    plan.epochs,
    random,
    (outcome) =>
      addConfidenceGradient(
        outcome,
        (outcome.weight * plan.expected[outcome.kind]) / BATCH,
        network,
        settings,
        adam.gradient,
      ),
    (rest) => adam.step(plan.rate * rest, plan.decay),
  );
  return { ...settings, temperature: plan.sharper * settings.temperature, inputs: INPUTS, network: [...network] };
}
