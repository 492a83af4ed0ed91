import { DOUBT_INPUTS, DOUBT_UNITS } from '../model/layout.js';
import type { WholeModel } from '../model/scoring-model.js';

/** The confidence rests on this many of the best scores, however many candidates the caller wants to see. */
export const RIVALS = 5;
export const DOUBT_OUTPUT_START = (DOUBT_INPUTS + 1) * DOUBT_UNITS;

/** What the network makes of the evidence. */
export interface Doubt {
  /** The log odds that the compound is no candidate at all. */
  readonly logOdds: number;
  /** The logarithm of a factor on the temperature. */
  readonly heat: number;
}

export const NO_DOUBT: Doubt = { logOdds: -Infinity, heat: 0 };

/** Each unit, and each of the two outputs, is stored as its bias and then its weights. `units` gets the activations. */
export function judgeEvidence(network: ArrayLike<number>, evidence: readonly number[], units: number[] = []): Doubt {
  if (network.length === 0) return NO_DOUBT;
  let logOdds = network[DOUBT_OUTPUT_START];
  let heat = network[DOUBT_OUTPUT_START + DOUBT_UNITS + 1];
  for (let unit = 0, at = 0; unit < DOUBT_UNITS; unit++) {
    let sum = network[at++];
    for (let input = 0; input < DOUBT_INPUTS; input++) sum += network[at++] * evidence[input];
    units[unit] = Math.tanh(sum);
    logOdds += network[DOUBT_OUTPUT_START + 1 + unit] * units[unit];
    heat += network[DOUBT_OUTPUT_START + DOUBT_UNITS + 2 + unit] * units[unit];
  }
  return { logOdds, heat: Math.min(Math.max(heat, -3), 3) };
}

/** The probability that the compound is no candidate. */
export function chanceOfNone({ logOdds }: Doubt): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/**
 * The probability of each of the best candidates, from their scores, best first. What the doubt leaves is shared by a
 * softmax over the rivals, in which `tail` times the last rival stands for all others; later ranks share that part.
 */
export function confidences(
  scores: readonly number[],
  doubt: Doubt,
  { temperature, tail, ceiling }: WholeModel['confidence'],
): number[] {
  const scale = Math.exp(-doubt.heat) / temperature;
  const odds = scores.map((score) => Math.exp((score - scores[0]) * scale));
  let rest = odds.length >= RIVALS ? tail * odds[RIVALS - 1] : 0;
  const unit = (ceiling * (1 - chanceOfNone(doubt))) / odds.slice(0, RIVALS).reduce((sum, value) => sum + value, rest);
  return odds.map((value, place) => {
    if (place < RIVALS) return unit * value;
    const share = Math.min(value, rest / 2);
    rest -= share;
    return unit * share;
  });
}
