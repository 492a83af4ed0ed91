import type { Candidate, IdentifyStatus, PatternPeak, UnexplainedReason } from '../../identify/result.js';

// What the writer of the report hands to its script.

export interface ReportRun {
  readonly version: string;
  readonly settings: string;
  readonly files: readonly string[];
}

/** A compound's row in the table. */
export interface ReportRow {
  readonly index: number;
  readonly id: string | null;
  readonly name: string | null;
  readonly precursorMz: number | null;
  readonly retentionTime: number | null;
  readonly statedFormula: string | null;
  readonly status: IdentifyStatus;
  readonly message: string | null;
  readonly warnings: readonly string[];
  readonly best: Pick<Candidate, 'formula' | 'adduct' | 'score' | 'confidence' | 'known'> | null;
  /** In a linked run. */
  readonly molecule?: string | null;
  /** Of all candidates, for the search. */
  readonly formulas: readonly string[];
  /** A `ReportDetail` as deflated JSON in base64. It is unpacked only when the compound is opened. */
  readonly detail: string;
}

export interface ReportCandidate extends Omit<Candidate, 'unexplained'> {
  /** The layout of the tree. */
  readonly rows: readonly number[];
  /** For each peak, why it is not in the tree; null if it is. */
  readonly reasons: readonly (UnexplainedReason | null)[];
}

export type ReportPeak = readonly [mz: number, relativeIntensity: number];

export interface ReportDetail {
  readonly source: string;
  /** How the spectrum differs from the file's record: another precursor, merged scans. */
  readonly changes: readonly string[];
  readonly settings: string;
  readonly peaks: readonly ReportPeak[];
  readonly isotopePattern: readonly PatternPeak[];
  readonly noneOfThese: number | null;
  readonly candidates: readonly ReportCandidate[];
}
