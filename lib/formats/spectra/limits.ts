export { MOST_PEAKS } from '../../identify/spectrum/check-spectrum.js';

/** A longer line fails its record. In XML, the limit holds for any tag or comment, and ends the file. */
export const MOST_LINE_CHARACTERS = 1 << 20;
/** A longer record, or as much text without any record, ends the file: nothing sensible is likely to follow. */
export const MOST_RECORD_CHARACTERS = 64 << 20;
/** Titles and other values are cut to this length. */
export const MOST_VALUE_CHARACTERS = 1000;
/** Of XML elements, and of JSON values. */
export const MOST_DEPTH = 64;
export const MOST_WARNINGS = 10;
/** Of one scan. Two suffice to refuse it. */
export const MOST_PRECURSORS = 8;

/** The blocks of a feature are joined while they lie within this many compounds, and this many peaks, of its first. */
export const FEATURE_WINDOW = { compounds: 4000, peaks: 250_000 };

export function describeSize(characters: number): string {
  return `${characters >> 20} MiB`;
}
