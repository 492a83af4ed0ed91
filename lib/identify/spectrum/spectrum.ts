import type { SourcePosition } from '../../support/errors.js';
import type { WarningCode } from '../../support/warnings.js';
import type { KnownFormula } from '../known/known-list.js';

export interface Peak {
  readonly mz: number;
  readonly intensity: number;
}

export type Polarity = 'positive' | 'negative';

/** The m/z range that was let through to be fragmented: from `target - below` to `target + above`. */
export interface IsolationWindow {
  readonly target?: number;
  readonly below?: number;
  readonly above?: number;
}

export interface OffsetPoint {
  readonly mz: number;
  readonly ppm: number;
}

/** A run's systematic mass errors: measured minus true. MS1 peaks count with the precursors. */
export interface MassOffset {
  readonly precursorPpm: number;
  readonly fragmentPpm: number;
  /** Where an offset changes with m/z: points to interpolate between. The value above is then only a typical one. */
  readonly precursorCurve?: readonly OffsetPoint[];
  readonly fragmentCurve?: readonly OffsetPoint[];
}

/** How far back the MS1 scans of a run show a precursor in one chromatographic peak. */
export interface Elution {
  /** Seconds. */
  readonly since: number;
  /** Whether another peak of that m/z came before. If not, the scans at hand went no further back. */
  readonly followsValley: boolean;
}

export interface OwnSettings {
  readonly formula?: string;
  readonly elements?: string;
  readonly ppm?: number;
  /** In place of the option `known`: the formulas of that list which may fit this compound. */
  readonly known?: readonly KnownFormula[];
  /** Only these are ranked, with the scores that they have in a whole search, and without a confidence. */
  readonly candidates?: readonly { readonly formula: string; readonly adduct: string }[];
}

/** An ion's course through the MS1 scans around one MS2 scan. */
export interface Chromatogram {
  /** Seconds, rising. */
  readonly times: readonly number[];
  readonly heights: readonly number[];
}

/** An MS1 peak that may be another ion of the precursor's molecule. */
export interface Companion {
  readonly mz: number;
  /** The correlation of its course in time with the precursor's, up to 1. */
  readonly correlation: number;
}

/** One compound as it was measured. It is plain data that survives JSON; only `precursorMz` and `peaks` are needed. */
export interface Spectrum {
  readonly id?: string;
  /** Absent when the record states none; such a compound cannot be identified. */
  readonly precursorMz?: number;
  /** How far `precursorMz` may be off through rounding, in Da. It widens the tolerance. */
  readonly precursorRounding?: number;
  /** Further ions that were fragmented in the same scan. */
  readonly otherPrecursors?: readonly number[];
  readonly isolationWindow?: IsolationWindow;
  /** The MS2 peaks of all scans together, in any order. */
  readonly peaks: readonly Peak[];
  /** How many of `peaks` came from each MS2 scan, in turn. Absent for a single scan. */
  readonly scanSizes?: readonly number[];
  /** The places in `scanSizes` of scans whose MS level the file does not state. */
  readonly scansWithoutLevel?: readonly number[];
  /** The numbers or ids of its scans in the run. */
  readonly scans?: readonly string[];
  /** As the file states it, in any unit. */
  readonly collisionEnergy?: string;
  /** The levels that the file declares to be profile data. */
  readonly profile?: { readonly ms1?: boolean; readonly ms2?: boolean };
  /** Is taken out of every m/z before formulas are sought. */
  readonly massOffset?: MassOffset;
  /** MS1 peaks around the precursor, from which its isotope pattern is taken. */
  readonly ms1?: readonly Peak[];
  /** How many MS1 scans the record held. */
  readonly ms1Scans?: number;
  /** In any usual spelling; or a list of them, to try each. */
  readonly adduct?: string;
  /** From the ion mode, else from the sign of the charge. The adduct overrules it. */
  readonly polarity?: Polarity;
  /** The number of charges, without sign, if the record states it. */
  readonly charge?: number;
  /** Where the record lists several numbers of charges: all of them, to try each. `charge` is then the lowest. */
  readonly possibleCharges?: readonly number[];
  /** Free text, such as `qtof` or `LC-ESI-QFT`. */
  readonly instrument?: string;
  /** Seconds. */
  readonly retentionTime?: number;
  /** From the readers of whole runs, for `mergeScans`. */
  readonly elution?: Elution;
  /** For `link`, from the readers of whole runs under their option `chromatograms`. */
  readonly chromatogram?: Chromatogram;
  readonly companions?: readonly Companion[];
  /** For `link`: labels that it shares with the records of its file that the exporter takes for the same molecule. */
  readonly ionGroups?: readonly string[];
  /** As the record states it. */
  readonly precursorIntensity?: number;
  /** A formula that a library record states. It checks the precursor and opens the search to its elements, but gets no favour. */
  readonly statedFormula?: string;
  /** Settings of this compound alone, as a `.ms` file gives them. */
  readonly settings?: OwnSettings;
  /** Where the record starts. */
  readonly source?: SourcePosition;
  /** What the reader assumed or doubted. */
  readonly warnings?: readonly string[];
  /** The kind of each of `warnings`. */
  readonly warningCodes?: readonly WarningCode[];
  /** Why the record could not be read, with file and line. `identify` turns it into this compound's failure. */
  readonly error?: string;
}

/** Whether two records both state a field, and disagree. */
export function differ<T>(a: T | undefined, b: T | undefined): boolean {
  return a !== undefined && b !== undefined && a !== b;
}

/** Takes a note for the compound's warnings. */
export type Warn = (code: WarningCode, message: string) => void;
