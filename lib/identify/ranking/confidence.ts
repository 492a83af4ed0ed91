import type { WholeModel } from '../model/scoring-model.js';

type Settings = WholeModel['confidence'];

/** The confidence rests on this many of the best scores, however many candidates the caller wants to see. */
export const LEADERS = 5;

/** What the network makes of the best candidate. */
export interface Judgement {
  /** The log odds that the compound is no candidate at all. */
  readonly logOdds: number;
  /** The logarithm of a factor on the temperature. */
  readonly heat: number;
}

export const NO_JUDGEMENT: Judgement = { logOdds: -Infinity, heat: 0 };

/** One hidden layer. Each unit, and each of the two outputs, is stored as its bias and then its weights. */
export function runNetwork(network: ArrayLike<number>, inputs: readonly number[], units: number[] = []): Judgement {
  if (network.length === 0) return NO_JUDGEMENT;
  const count = (network.length - 2) / (inputs.length + 3);
  const outputs = count * (inputs.length + 1);
  let [logOdds, heat] = [network[outputs], network[outputs + count + 1]];
  for (let unit = 0, at = 0; unit < count; unit++) {
    let sum = network[at++];
    for (let input = 0; input < inputs.length; input++) sum += network[at++] * inputs[input];
    units[unit] = Math.tanh(sum);
    logOdds += network[outputs + 1 + unit] * units[unit];
    heat += network[outputs + count + 2 + unit] * units[unit];
  }
  return { logOdds, heat: Math.min(Math.max(heat, -3), 3) };
}

export function judge(
  inputs: Readonly<Record<string, number>>,
  { network, inputs: names }: Settings,
  isObjected: boolean,
): Judgement {
  const judgement = runNetwork(
    network,
    names.map((name) => inputs[name]),
  );
  return isObjected && network.length > 0 ? { ...judgement, logOdds: Math.max(judgement.logOdds, 0) } : judgement;
}

/** The probability that the compound is no candidate. */
export function chanceOfNone({ logOdds }: Judgement): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/**
 * The probability of each of the best candidates, from their scores, best first. What "none" leaves is shared by a
 * softmax over the leaders, in which `tail` times the last stands for all others; later ranks share that part.
 */
export function confidences(
  scores: readonly number[],
  judgement: Judgement,
  { temperature, tail, ceiling }: Settings,
): number[] {
  const scale = Math.exp(-judgement.heat) / temperature;
  const odds = scores.map((score) => Math.exp((score - scores[0]) * scale));
  let rest = odds.length >= LEADERS ? tail * odds[LEADERS - 1] : 0;
  const unit =
    (ceiling * (1 - chanceOfNone(judgement))) / odds.slice(0, LEADERS).reduce((sum, value) => sum + value, rest);
  return odds.map((value, place) => {
    if (place < LEADERS) return unit * value;
    const share = Math.min(value, rest / 2);
    rest -= share;
    return unit * share;
  });
}
