import { PatternSimulator } from '../../chemistry/isotopes.js';
import { SLOTS } from '../../engine/chemistry-kernels.js';
import type { Prepared } from '../prepared/prepare.js';
import { publishedIsotopeScore } from '../scoring/published-isotopes.js';
import type { Term } from '../scoring/term.js';
import { list } from '../scoring/weights.js';
import { onePpm } from '../spectrum/tolerance.js';

const LOG_ODDS = list('isotopes', ['factor'], { factor: 1 });

/** How a kind of measurement distorts isotope patterns. The order is that of a model's lists. */
export const REGIME_KEYS = ['bias', 'spread', 'carry', 'laterBias', 'laterSpread', 'ppm', 'laterPpm'] as const;
export type Regime = Readonly<Record<(typeof REGIME_KEYS)[number], number>>;
export const REGIMES = ['precise', 'usual', 'saturated'] as const;

/** Heights are compared as the logarithm of this plus their ratio to the first peak, so small ones need be less exact. */
const HEIGHT_FLOOR = 0.01;
/** A peak that has nothing to do with the formula is spread evenly over so many units of that, and so many ppm. */
const UNRELATED = { height: 3, ppm: 50 };
/** The peak after the last is missed with the chance `rest`, however tall it should be: lists are often cut short. */
const MISSING = { leastHeight: 0.06, mostHeight: 0.24, rest: 0.02 };

/** Per measured peak but the first, the second one first: how far it is from its prediction. */
export interface Misfits {
  readonly heights: number[];
  readonly ppm: number[];
  /** The chance that the next peak would not have been seen. */
  unseen: number;
}

/** Student's density with three degrees of freedom. */
function student(x: number, scale: number): number {
  const tail = 1 + (x * x) / (3 * scale * scale);
  return 0.36755 / (scale * tail * tail);
}

/** How much likelier the misfits are in a regime than in an unrelated pattern. */
export function regimeOdds({ heights, ppm, unseen }: Misfits, regime: Regime): number {
  let odds = unseen * student(heights[0] - regime.bias, regime.spread) * student(ppm[0], regime.ppm);
  for (let peak = 1; peak < heights.length; peak++) {
    const height = heights[peak] - regime.laterBias - regime.carry * heights[0];
    odds *= student(height, regime.laterSpread) * student(ppm[peak], regime.laterPpm);
  }
  return odds * (UNRELATED.height * UNRELATED.ppm) ** heights.length;
}

export function toRegime(numbers: readonly number[]): Regime {
  return Object.fromEntries(REGIME_KEYS.map((key, place) => [key, numbers[place]])) as Regime;
}

/**
 * Scores ions by the measured pattern: the log odds of a mixture of regimes against an unrelated pattern. That is part
 * of the mixture too, so a pattern that fits no candidate gives all of them the same score.
 */
export class PatternJudge {
  private readonly simulator: PatternSimulator;
  private readonly regimes: Regime[];
  private readonly shares: readonly number[];
  private readonly measured: { step: number; height: number; distance: number; onePpm: number }[];
  private readonly visible: number;
  private readonly misfits: Misfits = { heights: [], ppm: [], unseen: 1 };

  /** The precursor must have a pattern. */
  constructor(private readonly prepared: Prepared) {
    const { pattern, lighter } = prepared.precursor;
    const { model, instrument, errorScale } = prepared.conditions;
    const [first, ...later] = pattern;
    this.simulator = new PatternSimulator(prepared.slots.symbols, pattern.length + 1);
    this.regimes = REGIMES.map((name) => toRegime(model.source.isotopes[name]));
    this.shares = model.source.isotopes[instrument];
    const isSought = lighter !== undefined && prepared.slots.symbols.includes(lighter.symbol);
    this.measured = (isSought ? [...later, lighter] : later).map(({ mz, intensity }) => ({
      step: Math.round(mz - first.mz),
      height: Math.log(Math.min(intensity / first.intensity, 1e9) + HEIGHT_FLOOR),
      distance: mz - first.mz,
      onePpm: onePpm(mz) / errorScale,
    }));
    const last = (1.2 * later[later.length - 1].intensity) / first.intensity;
    this.visible = Math.min(Math.max(last, MISSING.leastHeight), MISSING.mostHeight);
  }

  /** The result holds until the next call. */
  compare(formulas: Uint8Array, row: number): Misfits {
    const { simulator, measured, misfits } = this;
    simulator.simulate(formulas, row * SLOTS);
    for (let peak = 0; peak < measured.length; peak++) {
      const { step, height, distance, onePpm } = measured[peak];
      misfits.heights[peak] = height - Math.log(simulator.ratio(step) + HEIGHT_FLOOR);
      misfits.ppm[peak] = (distance - simulator.shift(step)) / onePpm;
    }
    const next = simulator.ratio(this.prepared.precursor.pattern.length) / this.visible;
    misfits.unseen = MISSING.rest + (1 - MISSING.rest) / (1 + next * next * next * next);
    return misfits;
  }

  score(formulas: Uint8Array, row: number): number {
    const { shares, regimes } = this;
    const { slots, precursor, conditions } = this.prepared;
    if (shares.length === 0)
      return publishedIsotopeScore(slots.formula(formulas, row), precursor.pattern, conditions.errorScale);
    const misfits = this.compare(formulas, row);
    let odds = 1;
    for (let regime = 0; regime < shares.length; regime++)
      odds += shares[regime] * ((regimeOdds(misfits, regimes[regime]) || 0) - 1);
    return Math.log(odds);
  }
}

export const isotopes: Term = {
  name: 'isotopes',
  weights: [LOG_ODDS],
  early(scene) {
    if (scene.precursor.pattern.length === 0) return undefined;
    const [judge, { roots, rootOf }] = [new PatternJudge(scene), scene.candidates];
    return (tally, candidate) => tally.add(LOG_ODDS.at.factor, judge.score(roots, rootOf[candidate]));
  },
};
