// What a term of the score is. docs/scoring.md has the recipe for a new one.
import { ERROR_KNOTS, LEAST_RATING, RATING_KNOTS, RATING_STEP } from '../../engine/chemistry-kernels.js';
import type { Candidates } from '../candidates/candidates.js';
import type { Vertices } from '../fragments/vertices.js';
import type { Conditions } from '../prepared/conditions.js';
import type { Prepared } from '../prepared/prepare.js';
import type { ChosenErrors } from './chosen-errors.js';
import type { Tally } from './tally.js';
import type { Block, Grid } from './weights.js';

/** The kernels tabulate a rule on these knots, so it must be linear between them. Errors are square roots of ppm. */
export const FRAGMENT_ERROR_GRID: Grid = { knots: ERROR_KNOTS, from: 0, to: 4.5 };
export const LOSS_ERROR_GRID: Grid = { knots: ERROR_KNOTS, from: 0, to: Math.sqrt(30) };
export const RATING_GRID: Grid = {
  knots: RATING_KNOTS,
  from: LEAST_RATING,
  to: LEAST_RATING + (RATING_KNOTS - 1) * RATING_STEP,
};

/** A rule on one fact about a formula. It becomes a table of the kernels, from which they derive their own bounds. */
export type FormulaRule = (tally: Tally, fact: number, conditions: Pick<Conditions, 'model' | 'charge'>) => void;

/** A rule on a measured value, which is tabulated for each spectrum. `level` is that of the fragment's peak. */
export type MeasureRule = (tally: Tally, value: number, conditions: Conditions, level: number) => void;

interface CommonRules {
  /** A bit per slot that the formula uses. */
  readonly elements?: FormulaRule;
  /** Twice the rings plus double bonds, less 2. */
  readonly unsaturation?: FormulaRule;
  /** The place in the model's table, for a formula that has one. */
  readonly listed?: FormulaRule;
}

export interface FragmentRules extends CommonRules {
  readonly rating?: FormulaRule;
  /** These two apply only to a fragment with an odd electron, and to one with fewer than two O for each P. */
  readonly radical?: FormulaRule;
  readonly barePhosphorus?: FormulaRule;
  readonly error?: MeasureRule;
}

export interface DifferenceRules extends CommonRules {
  /** N, O, P and S less the carbons. */
  readonly heteroatoms?: FormulaRule;
  /** The unsaturation less the carbons. */
  readonly carbonBonds?: FormulaRule;
}

export interface LossRules extends DifferenceRules {
  /** These two do not get a level. */
  readonly mass?: MeasureRule;
  readonly error?: MeasureRule;
}

/** All that the rules for a candidate see. */
export interface Scene extends Prepared {
  readonly candidates: Candidates;
  readonly vertices: Vertices;
  /** Per root: how many peaks it has a subformula for, and the sum of their heights. */
  readonly explained: { readonly peaks: readonly number[]; readonly heights: readonly number[] };
  readonly chosenErrors: ChosenErrors;
}

export type CandidateRule = (tally: Tally, candidate: number) => void;

/** `chosen` are the root's choices, of which there is at least one. */
export interface LateRule {
  add(tally: Tally, candidate: number, chosen: readonly number[]): void;
  /** The most that `add` adds, whichever the choices are, if they are so many. */
  bound(candidate: number, choices: number): number;
  /** It comes last, and only if the other terms leave the candidate a chance. */
  readonly isCostly?: boolean;
}

export interface Term {
  /** In results. */
  readonly name: string;
  readonly weights: readonly Block[];
  /** Adds to the logarithm of a peak's emphasis. */
  readonly logEmphasis?: (tally: Tally, peak: number, prepared: Prepared) => void;
  /** These four count per peak, times its emphasis. A difference is what a choice lacks of the root. */
  readonly peak?: (tally: Tally, peak: number, prepared: Prepared) => void;
  readonly fragment?: FragmentRules;
  readonly loss?: LossRules;
  readonly difference?: DifferenceRules;
  /** Makes the rule for one spectrum, if the term applies to it. Every candidate gets it. */
  readonly early?: (scene: Scene) => CandidateRule | undefined;
  /** Likewise, but only for the candidates that its bound leaves a chance. */
  readonly late?: (scene: Scene) => LateRule | undefined;
}
