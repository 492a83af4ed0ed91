// Trains a network to tell real formulas from others of the same mass: a softmax over each real formula and decoys
// drawn from a pool of the likeliest, corrected for the chance of drawing them.

import { ElementSlots } from '../../lib/chemistry/element-slots.js';
import { FIRST_UNITS, NETWORK_INPUTS, NETWORK_SIZE, SECOND_UNITS, SLOTS } from '../../lib/engine/chemistry-kernels.js';
import { LAST_START, Network, SECOND_START } from '../../lib/engine/formula-network.js';
import { doubledUnsaturation } from '../../lib/engine/formula-rows.js';
import { Adam, softmax } from '../../lib/fit/adam.js';
import type { Random } from '../../lib/graph/generate/random.js';
import type { Pool } from './pools.js';

export interface NetworkRounds {
  readonly rounds: number;
  readonly poolsPerRound: number;
  readonly stepsPerRound: number;
}

export interface NetworkPlan extends NetworkRounds {
  /** The pool of a random real formula, under the network so far; undefined if it is of no use. */
  readonly draw: (weights: Float64Array) => Pool | undefined;
}

const DECOYS = 12;
const BATCH = 16;
const RATE = 0.006;
const DECAY = 3e-4;
/** A correction must leave a pool's total probability as it is, or it would distort comparisons across adducts. */
const NORMALISING = 0.1;
const slots = ElementSlots.of([]);

/** Adds `factor` times the gradient of the rating that the network computed last. */
function backpropagate(
  { weights, inputs, first, second }: Network,
  factor: number,
  gradient: Float64Array,
  scratch: Float64Array,
): void {
  scratch.fill(0);
  for (let unit = 0; unit < SECOND_UNITS; unit++) {
    if (second[unit] === 0) continue;
    gradient[LAST_START + unit] += factor * second[unit];
    const slope = factor * weights[LAST_START + unit];
    gradient[SECOND_START + unit] += slope;
    for (let from = 0, at = SECOND_START + SECOND_UNITS + unit; from < FIRST_UNITS; from++, at += SECOND_UNITS) {
      gradient[at] += slope * first[from];
      scratch[from] += slope * weights[at];
    }
  }
  for (let unit = 0; unit < FIRST_UNITS; unit++) {
    if (first[unit] === 0) continue;
    const slope = scratch[unit];
    gradient[unit] += slope;
    for (let from = 0, at = FIRST_UNITS + unit; from < NETWORK_INPUTS; from++, at += FIRST_UNITS)
      gradient[at] += slope * inputs[from];
  }
}

export class Trainer {
  readonly weights: Float64Array;
  readonly adam: Adam;
  /** One per formula of a softmax, since each keeps its activations. */
  private readonly networks: Network[];
  private readonly scratch = new Float64Array(FIRST_UNITS);

  constructor(random: Random) {
    this.weights = new Float64Array(NETWORK_SIZE).map(() => 0.6 * (random.uniform() - 0.5));
    this.adam = new Adam(this.weights);
    this.networks = Array.from({ length: DECOYS + 1 }, () => new Network(this.weights));
  }

  /** Returns the pool's loss, and adds its gradient. `offset`, from 0 to 1, says which decoys are drawn. */
  learn({ real, decoys, cumulative, bases }: Pool, offset: number): number {
    const rate = (place: number, counts: Uint8Array): number =>
      this.networks[place].rate(counts, doubledUnsaturation(counts, 0, slots.bonds));
    const ratings = [rate(0, real)];
    const scores = [ratings[0]];
    for (let draw = 0, row = 0; draw < DECOYS; draw++) {
      while (cumulative[row] <= (draw + offset) / DECOYS) row++;
      const chance = cumulative[row] - (cumulative[row - 1] ?? 0);
      ratings.push(rate(draw + 1, decoys.subarray(row * SLOTS, (row + 1) * SLOTS)));
      scores.push(ratings[draw + 1] + (bases?.[row] ?? 0) - Math.log(DECOYS * chance));
    }
    const shares = softmax(scores);
    const drift = bases
      ? -Math.log(shares.reduce((sum, share, place) => sum + share * Math.exp(-ratings[place]), 0))
      : 0;
    for (const [place, share] of shares.entries()) {
      const slope = share * (1 + NORMALISING * drift) - Number(place === 0);
      if (Math.abs(slope) > 1e-5) backpropagate(this.networks[place], slope / BATCH, this.adam.gradient, this.scratch);
    }
    return (-Math.log(shares[0]) + (NORMALISING * drift * drift) / 2) / BATCH;
  }
}

export function trainNetwork(plan: NetworkPlan, random: Random): number[] {
  const trainer = new Trainer(random);
  const pools: Pool[] = [];
  for (let round = 0; round < plan.rounds; round++) {
    // The first pools come from a network that knows nothing, and teach little.
    const warmUp = Math.min(1, (round + 1) / 4);
    for (let count = 0; count < warmUp * plan.poolsPerRound; count++) {
      const pool = plan.draw(trainer.weights);
      if (pool !== undefined) pools.push(pool);
    }
    for (let step = 0; step < warmUp * plan.stepsPerRound; step++) {
      for (let count = 0; count < BATCH; count++)
        trainer.learn(pools[Math.floor(Math.sqrt(random.uniform()) * pools.length)], random.uniform());
      trainer.adam.step(RATE * (1.01 - (round + step / plan.stepsPerRound) / plan.rounds), DECAY);
    }
  }
  return [...trainer.weights];
}
