// Which columns of a table hold its peaks.
import { parseNumber } from '../text/numbers.js';
import { normaliseKey } from './fields.js';

const MZ_HEADING =
  /^(?:(?:measured|meas|observed|obs|exp|fragment|product|centroid|peak)?(?:mz|masse?|masscharge|moverz)(?:da|th|value)?|x)$/;
/** The earlier wins. */
const INTENSITY_HEADINGS = [
  /^(?:(?:abs|absolute|rel|relative|peak)?(?:intens|abund)[a-z]*|(?:rel)?int|i|(?:peak)?height|counts?|cps|relative)$/,
  /^(?:(?:peak)?area|signal|response|y)$/,
];
const OTHER_HEADING =
  /^(?:|z|charge\w*|no|nr|n|id|index|point|peak|number|res\w*|sn|snr|noise|baseline|fwhm|width|ppm|error\w*|delta\w*|rt|time|formula|annotation|label|ion|species|flags?|sat\w*)$/;

/** Where a table has its peaks. */
export interface Columns {
  readonly separator: RegExp;
  readonly count: number;
  readonly mz: number;
  readonly intensity: number;
}

/** A separator within quotes parts nothing. */
export function cellsOf(line: string, separator: RegExp): string[] {
  return line
    .split('"')
    .map((piece, at) => (at % 2 === 0 ? piece.replace(separator, '\n') : piece))
    .join('')
    .split('\n')
    .map((cell) => cell.trim());
}

function splitHeadings(line: string): { separator: RegExp; cells: string[]; keys: string[] } {
  const separator = [/\t/g, /;/g, /,/g].find((pattern) => line.search(pattern) >= 0) ?? / +/g;
  const cells = cellsOf(line.replace(/^#\s*(?=[a-z]{2}|m\/z)/i, ''), separator);
  return { separator, cells, keys: cells.map((cell) => normaliseKey(cell.replace(/[([（].{0,20}/, ''))) };
}

/** The columns, if the line names both the m/z and the intensity. */
export function readHeadings(line: string): Columns | undefined {
  const { separator, keys } = splitHeadings(line);
  const mz = keys.findIndex((key) => MZ_HEADING.test(key));
  const intensity = INTENSITY_HEADINGS.map((heading) => keys.findIndex((key) => heading.test(key))).find(
    (at) => at >= 0,
  );
  return mz < 0 || intensity === undefined ? undefined : { separator, count: keys.length, mz, intensity };
}

/** Headings that do not name both columns. `choices` are those that may be the intensity. */
export interface UnknownHeadings extends Omit<Columns, 'intensity'> {
  readonly cells: readonly string[];
  readonly choices: readonly number[];
}

/** Undefined if the line is rather a title: it has a heading for each cell of the row below, or it is none. */
export function readUnknownHeadings(line: string, row: string): UnknownHeadings | undefined {
  const { separator, cells, keys } = splitHeadings(line);
  const values = cellsOf(row, separator);
  if (cells.length < 2 || values.length !== cells.length || cells.some((cell) => /^[\d.,]+$/.test(cell)))
    return undefined;
  const named = keys.findIndex((key) => MZ_HEADING.test(key));
  const open = [...keys.keys()].filter((at) => !OTHER_HEADING.test(keys[at]) && parseNumber(values[at]) !== undefined);
  // Two columns can hardly be anything else.
  if (named < 0 && (cells.length === 2 || open.length === 0)) return undefined;
  const mz = named < 0 ? open[0] : named;
  const others = open.filter((at) => at !== mz);
  const known = others.filter((at) => INTENSITY_HEADINGS.some((heading) => heading.test(keys[at])));
  return { separator, count: cells.length, mz, cells, choices: known.length > 0 ? known.slice(0, 1) : others };
}
