import type { ScoringModel } from '../model/model.js';

/** The confidence rests on this many of the best scores, however many candidates the caller wants to see. */
export const RIVALS = 5;

/**
 * The probability of each of the best candidates, from their scores, best first. It is a softmax over the rivals, in
 * which `tail` times the last rival stands for all others; later ranks share that part.
 */
export function confidences(
  scores: readonly number[],
  { temperature, tail, ceiling }: ScoringModel['confidence'],
): number[] {
  const odds = scores.map((score) => Math.exp((score - scores[0]) / temperature));
  let rest = odds.length >= RIVALS ? tail * odds[RIVALS - 1] : 0;
  const total = odds.slice(0, RIVALS).reduce((sum, value) => sum + value, rest);
  return odds.map((value, place) => {
    if (place < RIVALS) return (ceiling * value) / total;
    const share = Math.min(value, rest / 2);
    rest -= share;
    return (ceiling * share) / total;
  });
}
