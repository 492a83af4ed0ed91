import type { EngineName } from '../engine/engine.js';
import type { SourcePosition } from '../support/errors.js';
import type { WarningCode } from '../support/warnings.js';
import type { Strategy } from './options.js';
import type { PreparedPeak } from './prepared/peaks.js';
import type { Candidate, PatternPeak } from './ranking/candidate.js';
import type { MassOffset, Polarity } from './spectrum/spectrum.js';

export type { PreparedPeak, SetAsideReason } from './prepared/peaks.js';
export type {
  Candidate,
  Link,
  LinkKind,
  PatternPeak,
  ScoreTerms,
  TreeNode,
  UnexplainedPeak,
  UnexplainedReason,
} from './ranking/candidate.js';

// Results are plain data that survives JSON: whatever is undefined is null, never NaN or infinite.

/**
 * - `optimal`: it is proven that no other candidate belongs among those listed, and that each tree is the best.
 * - `time-limit`: the time ran out first. The candidates are the best so far, and there may be none.
 * - `no-candidates`: no formula fits the precursor.
 * - `error`: the compound is unreadable, unsupported or too large.
 */
export type IdentifyStatus = 'optimal' | 'time-limit' | 'no-candidates' | 'error';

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
  /** As the record states it. */
  readonly precursorMz: number | null;
  /** The m/z that formulas were fitted to, after repairs and recalibration. Null if the compound failed before. */
  readonly usedPrecursorMz: number | null;
  /** What was taken out of every m/z; null without recalibration. */
  readonly massOffset: MassOffset | null;
  /** The numbers or ids of the record's scans, where it states them. */
  readonly scans: readonly string[];
  /** Seconds. */
  readonly retentionTime: number | null;
  /** The formula that the record states. It opens the search to its rare elements; the formula itself gets no favour. */
  readonly statedFormula: string | null;
  readonly source: SourcePosition | null;
  readonly status: IdentifyStatus;
  /** Why the status is not `optimal`, else null. An error's message starts with the file and line, where known. */
  readonly message: string | null;
  /** What the reader and the search assumed or doubted. */
  readonly warnings: readonly string[];
  /** The kind of each of `warnings`, in the same order. Unlike the wording, these codes are stable. */
  readonly warningCodes: readonly WarningCode[];
  /** Null if the compound failed before they were settled. */
  readonly settings: IdentifySettings | null;
  /** By rising m/z. */
  readonly peaks: readonly PreparedPeak[];
  /** The precursor's pattern in MS1, from the monoisotopic peak up. Empty if there is none. */
  readonly isotopePattern: readonly PatternPeak[];
  /** The best first. */
  readonly candidates: readonly Candidate[];
  /** The probability that no listed candidate is right: 1 less their confidences. Null where they have none. */
  readonly noneOfThese: number | null;
  /** No candidate that is left out scores more. Null if none is left out, or if time ran out before all were seen. */
  readonly othersUpperBound: number | null;
  readonly stats: IdentifyStats;
  /** In a linked run: the name of its molecule, such as `M12`; null if it has no formula. */
  readonly molecule?: string | null;
}
