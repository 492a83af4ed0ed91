// The sizes and settings of the fit. They were chosen on the tuning set, and on formulas held out from the sets for fitting.
import type { ConfidencePlan } from './confidence.js';
import type { ContextPlan } from './context.js';
import type { HintPlan } from './hints.js';
import type { MadeUp } from './molecules.js';
import type { NetworkRounds } from './network.js';

export interface Plan {
  /** Each fold is fitted without the formulas of one part. The model is their average. */
  readonly folds: number;
  readonly molecules: MadeUp;
  /** `refits` are the rounds in which a fold's classes forget its formulas. */
  readonly classes: { readonly count: number; readonly rounds: number; readonly refits: number };
  readonly moleculeNetwork: NetworkRounds;
  readonly ionNetworks: NetworkRounds;
  readonly hints: HintPlan;
  /** Made-up spectra: how many peptides, and the share of the real spectra that get an analogue. */
  readonly spectra: { readonly peptides: number; readonly analogues: number; readonly weight: number };
  readonly weights: { readonly rate: number; readonly epochs: number };
  readonly context: ContextPlan;
  readonly confidence: ConfidencePlan;
}

export const PLAN: Plan = {
  folds: 4,
  molecules: { edited: 20_000, joined: 2000, peptides: 6000, tryptic: 6000 },
  classes: { count: 384, rounds: 40, refits: 4 },
  moleculeNetwork: { rounds: 12, poolsPerRound: 8000, stepsPerRound: 1800 },
  ionNetworks: { rounds: 8, poolsPerRound: 2500, stepsPerRound: 800 },
  hints: { size: 16, leastFormulas: 12, epochs: 6, rate: 0.04, decay: 1.5, dropped: 0.3 },
  spectra: { peptides: 500, analogues: 0.2, weight: 0.4 },
  weights: { rate: 0.04, epochs: 2 },
  context: {
    units: [48, 32, 32],
    epochs: 8,
    rate: 0.02,
    networkRate: 0.003,
    without: 0.25,
    decay: 0.01,
    unaided: { weight: 0.1, part: 0.5 },
  },
  confidence: {
    units: 24,
    epochs: 30,
    rate: 0.01,
    decay: 3e-4,
    expected: { real: 1, struck: 0.003, decoy: 0.2, slip: 0.35 },
    sharper: 0.9,
  },
};
