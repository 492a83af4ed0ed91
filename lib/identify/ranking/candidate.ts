import type { SetAsideReason } from '../prepared/peaks.js';

/** Named parts of a score, in natural-log units. They add up to it. */
export type ScoreTerms = Readonly<Record<string, number>>;

/**
 * Why a peak is not in a tree: it was set aside, or no subformula of the candidate has its mass (`no-subformula`), or
 * one has, but the tree scores higher without it (`low-score`).
 */
export type UnexplainedReason = SetAsideReason | 'no-subformula' | 'low-score';

export interface TreeNode {
  /** The parent's place in the tree's list; null for the root. */
  readonly parent: number | null;
  /** The place in the result's `peaks`; null for a root whose precursor left no peak. */
  readonly peak: number | null;
  /** Without the ionization, in Hill order: `C7H6` for the ion C7H7+ under `[M+H]+`. */
  readonly formula: string;
  /** The ionization that `formula` carries, such as `[M+H]+`. */
  readonly ion: string;
  /** All atoms of the ion, and its sign: `C7H7+`, or with several charges `[C12H14N2]2+`. */
  readonly ionFormula: string;
  /** How many charges it has. Only in the trees of a precursor with several. */
  readonly charge?: number;
  /** Measured. */
  readonly mz: number;
  readonly calculatedMz: number;
  /** Measured minus calculated. */
  readonly massErrorPpm: number;
  readonly relativeIntensity: number;
  /** What the parent loses to become this node, as an ion if the charge falls; null for the root. */
  readonly loss: string | null;
  /** The node's own share of the candidate's score. For the root, these are the candidate's own terms. */
  readonly score: number;
  readonly terms: ScoreTerms;
  /** The share of the edge from its parent; 0 and no terms for the root. */
  readonly lossScore: number;
  readonly lossTerms: ScoreTerms;
}

export interface UnexplainedPeak {
  /** The place in the result's `peaks`. */
  readonly peak: number;
  readonly mz: number;
  readonly reason: UnexplainedReason;
}

/** One nominal mass of an isotope pattern. */
export interface PatternPeak {
  readonly mz: number;
  /** Beside the pattern's tallest peak. */
  readonly relativeIntensity: number;
}

/**
 * - `same-ion`: the same ion again, in another scan or file.
 * - `same-molecule`: another ion of the molecule.
 * - `ms1`: another ion of the molecule that is only in MS1.
 * - `relative`: a compound with a like spectrum and a related formula.
 */
export type LinkKind = 'same-ion' | 'same-molecule' | 'ms1' | 'relative';

/** What another compound of the run says for a candidate. */
export interface Link {
  readonly kind: LinkKind;
  /** The other compound's place in the input, from 1; null for a peak of MS1. */
  readonly index: number | null;
  readonly mz: number;
  /** The other's adduct, if it is an ion of the same molecule. */
  readonly adduct: string | null;
  /** Its part of the term `links`. */
  readonly score: number;
}

export interface Candidate {
  /** From 1. */
  readonly rank: number;
  /** The molecule, in Hill order. */
  readonly formula: string;
  /** In its standard spelling, such as `[M+NH4]+`. */
  readonly adduct: string;
  /** All atoms of the precursor ion, and its sign. */
  readonly ionFormula: string;
  /** How many charges the precursor has, if several. */
  readonly charge?: number;
  readonly calculatedMz: number;
  /** Of the precursor: measured minus calculated. */
  readonly massErrorPpm: number;
  /** The root's score plus `treeScore`. */
  readonly score: number;
  /** The weight of the tree below the root: the optimum of the candidate's graph. */
  readonly treeScore: number;
  /** Null without an MS1 pattern. It is one of the root's terms. */
  readonly isotopeScore: number | null;
  /** The ion's predicted pattern, from the monoisotopic peak up. Empty without a measured one. */
  readonly isotopePattern: readonly PatternPeak[];
  /** The terms of all nodes and losses, summed by name. */
  readonly terms: ScoreTerms;
  /** Whether the tree is proven to be this candidate's best. */
  readonly optimal: boolean;
  /** No tree of this candidate gives a higher score. */
  readonly upperBound: number;
  /** The estimated probability that this is the compound's formula; null where the formula was given. */
  readonly confidence: number | null;
  /** Fragment peaks in the tree. The precursor does not count. */
  readonly explainedPeaks: number;
  /** Their share, from 0 to 1, of the intensity of the fragment peaks that trees may use; null if there are none. */
  readonly explainedIntensity: number | null;
  /** The median size of their mass errors; null for a root alone. */
  readonly medianFragmentErrorPpm: number | null;
  /** The root first, and every node after its parent. */
  readonly tree: readonly TreeNode[];
  /** Every peak of the result that is not in the tree. */
  readonly unexplained: readonly UnexplainedPeak[];
  /** With a list of known formulas: its names for this one, if it has it. A match identifies no structure. */
  readonly known?: readonly string[];
  /** In a linked run: what gave it the term `links`, the most first. */
  readonly links?: readonly Link[];
}
