import { softmax } from './adam.js';
import type { Example } from './example.js';

/** Rivals with less of the softmax than this move no weight. */
const NEGLIGIBLE = 1e-4;
/** Ranking alone would not mind if true fragments left the tree. So each that scores under the margin costs a little. */
const KEEP_WEIGHT = 0.03;
const KEEP_MARGIN = 1;
/** An answer with less of the softmax than this is more likely a wrong label than a lesson. */
const WRONG_LABELS = 1e-3;

/** A further part of the rivals' scores, which is fitted beside the weights. */
export interface Addition {
  /** Per rival, from the scores without it. */
  scores(others: readonly number[]): readonly number[];
  /** Hears of the loss's slope in each rival's score. */
  learn(slopes: readonly number[]): void;
}

function evaluateSums({ first, indices, factors }: Example, weights: Float64Array): Float64Array {
  const sums = new Float64Array(first.length - 1);
  for (let sum = 0; sum < sums.length; sum++) {
    let total = 0;
    for (let at = first[sum]; at < first[sum + 1]; at++) total += weights[indices[at]] * factors[at];
    sums[sum] = total;
  }
  return sums;
}

/** Calls `visit` with the best explanation of each peak that the rival has one for, and its score before the emphasis. */
function forEachBest(
  explanations: Int32Array,
  sums: Float64Array,
  visit: (place: number, score: number) => void,
): void {
  let best = 0;
  let bestScore = -Infinity;
  for (let place = 0; place < explanations.length; place += 3) {
    const peak = explanations[place];
    const score = sums[2 * peak + 1] + sums[explanations[place + 1]] + sums[explanations[place + 2]];
    if (score > bestScore) {
      best = place;
      bestScore = score;
    }
    if (place + 3 < explanations.length && explanations[place + 3] === peak) continue;
    visit(best, bestScore);
    bestScore = -Infinity;
  }
}

/** The loss of a softmax whose first share is the answer's, and its slope in each score. */
export function rankingLoss(scores: readonly number[], weight: number): { loss: number; slopes: number[] } {
  const shares = softmax(scores);
  const trust = (weight * shares[0]) / (shares[0] + WRONG_LABELS);
  const slopes = shares.map((share, rival) =>
    rival > 0 && share < NEGLIGIBLE ? 0 : trust * (share - Number(rival === 0)),
  );
  return { loss: -weight * Math.log(shares[0] + WRONG_LABELS), slopes };
}

/** Returns the example's weighted loss, and adds its gradient. */
export function addGradient(
  example: Example,
  weights: Float64Array,
  gradient: Float64Array,
  addition?: Addition,
): number {
  const { rivals, first, indices, factors, sample } = example;
  const sums = evaluateSums(example, weights);
  const emphasis = new Float64Array(example.peaks).map((_, peak) => Math.exp(sums[2 * peak]));
  const scores = rivals.map(({ own, differences, explanations }) => {
    let total = sums[own];
    for (let at = 0; at < differences.length; at += 2) total += emphasis[differences[at]] * sums[differences[at + 1]];
    forEachBest(explanations, sums, (place, score) => {
      total += emphasis[explanations[place]] * Math.max(score, 0);
    });
    return total;
  });
  const added = addition?.scores(scores);
  const ranking = rankingLoss(added ? scores.map((score, rival) => score + added[rival]) : scores, sample.weight);
  addition?.learn(ranking.slopes);

  let { loss } = ranking;
  const slopes = new Float64Array(sums.length);
  for (const [rival, { own, differences, explanations }] of rivals.entries()) {
    const slope = ranking.slopes[rival];
    if (rival > 0 && slope === 0) continue;
    slopes[own] += slope;
    for (let at = 0; at < differences.length; at += 2) {
      const peak = differences[at];
      const sum = differences[at + 1];
      slopes[sum] += slope * emphasis[peak];
      slopes[2 * peak] += slope * emphasis[peak] * sums[sum];
    }
    forEachBest(explanations, sums, (place, score) => {
      const peak = explanations[place];
      const keep = rival === 0 && score < KEEP_MARGIN ? (sample.weight * KEEP_WEIGHT) / Math.sqrt(example.peaks) : 0;
      loss += keep * (KEEP_MARGIN - score);
      const scoreSlope = (score > 0 ? slope * emphasis[peak] : 0) - keep;
      slopes[2 * peak] += slope * emphasis[peak] * Math.max(score, 0);
      slopes[2 * peak + 1] += scoreSlope;
      slopes[explanations[place + 1]] += scoreSlope;
      slopes[explanations[place + 2]] += scoreSlope;
    });
  }
  for (let sum = 0; sum < slopes.length; sum++) {
    if (slopes[sum] === 0) continue;
    for (let at = first[sum]; at < first[sum + 1]; at++) gradient[indices[at]] += slopes[sum] * factors[at];
  }
  return loss;
}
