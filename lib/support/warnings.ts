/** The kinds of warning, which docs/warnings.md explains. A code never changes, whereas the wording may. */
export const WARNING_CODES = [
  // Reading
  'line-ignored',
  'key-ignored',
  'peak-count',
  'record-unended',
  'record-deprecated',
  'title-garbled',
  'feature-split',
  'column-assumed',
  'time-unit-assumed',
  // Scans
  'level-assumed',
  'higher-ms-level',
  'no-ms2',
  'ms1-unused',
  'profile-data',
  'low-resolution',
  // The precursor
  'precursor-implied',
  'precursor-rounded',
  'precursor-off-peak',
  'precursor-neutral-mass',
  'precursor-isotope',
  'precursor-outside-window',
  'mixed-precursors',
  'in-source-fragment',
  // The ion
  'charge-assumed',
  'charge-conflict',
  'polarity-assumed',
  'polarity-conflict',
  'adduct-from-name',
  'adduct-spelling',
  'adduct-from-peaks',
  // The ranking
  'stated-formula-unused',
  'outside-tolerance',
  'no-good-formula',
  'other',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
}

/** How records and results hold their warnings: the messages, and the code of each. */
export interface WarningLists {
  readonly warnings: readonly string[];
  readonly warningCodes: readonly WarningCode[];
}

/** The warnings of a record from any source. One without a known code is `other`. */
export function warningsOf({ warnings, warningCodes }: Partial<WarningLists>): Warning[] {
  if (!Array.isArray(warnings)) return [];
  return warnings.map((message, at) => ({
    code: WARNING_CODES.find((code) => code === warningCodes?.[at]) ?? 'other',
    message: String(message),
  }));
}

/** The lists of `holder`, with more warnings after its own. */
export function addWarnings(holder: Partial<WarningLists>, more: readonly Warning[] = []): WarningLists {
  const all = [...warningsOf(holder), ...more];
  return { warnings: all.map(({ message }) => message), warningCodes: all.map(({ code }) => code) };
}
