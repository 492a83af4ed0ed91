import type { Warning, WarningCode } from '../../support/warnings.js';
import type { Spectrum } from '../spectrum/spectrum.js';

/** Another reading of a record, which the fragments may turn out to favour. */
export interface Alternative {
  readonly spectrum: Spectrum;
  readonly code: WarningCode;
  /** The warning, should it win. */
  readonly note: string;
  /** The warning, should it be better but not clearly. Absent if that casts no doubt on the formula. */
  readonly doubt?: string;
  /** What it must score more than the record's own reading, in natural-log units, if not the usual. */
  readonly leads?: { readonly castsDoubt: number; readonly wins: number };
}

/** What the checks of one spectrum have to say. */
export interface Findings {
  /** What was repaired. */
  readonly notes: Warning[];
  /** What is wrong and beyond repair: no formula may get a high confidence. */
  readonly doubts: Warning[];
  /** Doubts that rest on weak evidence, and lapse if a formula explains the fragments well. */
  readonly suspicions: Warning[];
  alternative?: Alternative;
  /** Numbers of charges that the precursor may have too. */
  otherCharges?: readonly number[];
  /** How many nominal masses above the monoisotopic ion the instrument selected. */
  isotopeSteps?: number;
}

export function noFindings(): Findings {
  return { notes: [], doubts: [], suspicions: [] };
}

export function formatMz(mz: number): string {
  return String(Number(mz.toFixed(5)));
}
