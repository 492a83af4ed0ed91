import type { EngineName } from '../engine/engine.js';
import type { SourcePosition } from '../support/errors.js';
import type { Strategy } from './options.js';
import type { Peak, Polarity } from './spectrum.js';

// Results are plain data that survives JSON: whatever is undefined is null, never NaN or infinite.

/**
 * - `optimal`: it is proven that no other candidate belongs among those listed, and that each tree is the best.
 * - `time-limit`: the time ran out first. The candidates are the best so far, and there may be none.
 * - `no-candidates`: no formula fits the precursor.
 * - `error`: the compound is unreadable, unsupported or too large.
 */
export type IdentifyStatus = 'optimal' | 'time-limit' | 'no-candidates' | 'error';

/** Named parts of a score, in natural-log units. They add up to it. */
export type ScoreTerms = Readonly<Record<string, number>>;

/** Why a peak was set aside before any formula was tried. */
export type SetAsideReason = 'above-precursor' | 'isotope' | 'low-intensity' | 'peak-limit';

/**
 * Why a peak is not in a tree: it was set aside, or no subformula of the candidate has its mass (`no-subformula`), or
 * one has, but the tree scores higher without it (`low-score`).
 */
export type UnexplainedReason = SetAsideReason | 'no-subformula' | 'low-score';

/** A peak after merging. */
export interface PreparedPeak extends Peak {
  /** `intensity` over that of the strongest peak. */
  readonly relativeIntensity: number;
  /** Null for the peaks that trees may use. */
  readonly setAside: SetAsideReason | null;
}

export interface TreeNode {
  /** The parent's place in the tree's list; null for the root. */
  readonly parent: number | null;
  /** The place in the result's `peaks`; null for a root whose precursor left no peak. */
  readonly peak: number | null;
  /** Without the ionization, in Hill order: `C7H6` for the ion C7H7+ under `[M+H]+`. */
  readonly formula: string;
  /** The ionization that `formula` carries, such as `[M+H]+`. */
  readonly ion: string;
  /** All atoms of the ion, and its sign: `C7H7+`. */
  readonly ionFormula: string;
  /** Measured. */
  readonly mz: number;
  readonly calculatedMz: number;
  /** Measured minus calculated. */
  readonly massErrorPpm: number;
  readonly relativeIntensity: number;
  /** What the parent loses to become this node; null for the root. */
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

export interface Candidate {
  /** From 1. */
  readonly rank: number;
  /** The molecule, in Hill order. */
  readonly formula: string;
  /** In its standard spelling, such as `[M+NH4]+`. */
  readonly adduct: string;
  /** All atoms of the precursor ion, and its sign. */
  readonly ionFormula: string;
  readonly calculatedMz: number;
  /** Of the precursor: measured minus calculated. */
  readonly massErrorPpm: number;
  /** The root's score plus `treeScore`. */
  readonly score: number;
  /** The weight of the tree below the root: the optimum of the candidate's graph. */
  readonly treeScore: number;
  /** Null without an MS1 pattern. It is one of the root's terms. */
  readonly isotopeScore: number | null;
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
}

/** What a search used, once options, the record and the defaults were put together. */
export interface IdentifySettings {
  readonly polarity: Polarity;
  readonly adducts: readonly string[];
  readonly elements: string;
  /** The largest mass errors of the precursor, and of a fragment. */
  readonly ppm: number;
  readonly fragmentPpm: number;
  /** The model's profile of mass errors. */
  readonly instrument: string;
  readonly strategy: Strategy;
  readonly engine: EngineName;
}

export interface IdentifyStats {
  /** Pairs of formula and adduct that were ranked. */
  readonly candidates: number;
  /** Graphs that went to the solver; bounds ruled out the other candidates. */
  readonly graphsSolved: number;
  /** In all of those graphs together. */
  readonly edges: number;
  readonly seconds: number;
}

export interface IdentifyResult {
  readonly id: string | null;
  readonly precursorMz: number | null;
  /** Seconds. */
  readonly retentionTime: number | null;
  /** The formula that the record states. It had no influence. */
  readonly statedFormula: string | null;
  readonly source: SourcePosition | null;
  readonly status: IdentifyStatus;
  /** Why the status is not `optimal`, else null. An error's message starts with the file and line, where known. */
  readonly message: string | null;
  /** What the reader and the search assumed or doubted. */
  readonly warnings: readonly string[];
  /** Null if the compound failed before they were settled. */
  readonly settings: IdentifySettings | null;
  /** By rising m/z. */
  readonly peaks: readonly PreparedPeak[];
  /** The best first. */
  readonly candidates: readonly Candidate[];
  /** No candidate that is left out scores more. Null if none is left out, or if time ran out before all were seen. */
  readonly othersUpperBound: number | null;
  readonly stats: IdentifyStats;
}
