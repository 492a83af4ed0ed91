/** The kinds of warning, which docs/warnings.md explains. A code never changes, whereas the wording may. */
export const WARNING_CODES = [
  'line-ignored',
  'key-ignored',
  'peak-count',
  'record-unended',
  'record-deprecated',
  'title-garbled',
  'feature-split',
  'column-assumed',
  'time-unit-assumed',
  'charge-assumed',
  'adduct-from-name',
  'level-assumed',
  'higher-ms-level',
  'mixed-precursors',
  'ms1-unused',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];
