import { describeValue } from '../../support/check.js';
import { parseNumber, parseNumberBeside } from '../text/numbers.js';
import { Fields, normaliseKey } from './fields.js';
import { LineParser } from './parser.js';
import { parsePeak, readPeak, startsLikeNumber } from './peak-line.js';
import type { Draft } from './record.js';

const MZ_HEADING =
  /^(?:(?:measured|meas|observed|obs|exp|fragment|product|centroid)?(?:mz|mass|masscharge|moverz)(?:da|th|value)?)$/;
const INTENSITY_HEADING =
  /^(?:(?:abs|absolute|rel|relative)?(?:intens|abund)[a-z]*|(?:rel)?int|i|height|counts|cps|relative)$/;
/** A spreadsheet's error values, such as `#DIV/0!` and `#N/A`, are no comments. */
const COMMENT = /^(?:#(?![A-Z/0]{3,8}[!?]|N\/[AV]\b)|\/\/|```)/;
/** A cell such as `1 000` or `12'345.6`. */
const SPACED_NUMBER = /(?<=[\t;]"?|\.\d{1,20},"?)[1-9]\d{0,2}(?:[ '’]\d{3}){1,5}(?=(?:[.,]\d{1,20})?"?(?:$|[\t;]))/g;
/** What is left of a row whose m/z is broken. */
const ENDS_IN_NUMBER = /(?:^|[\t;,])"?\d[\d.,]{0,24}"?$/;
/** `42.03:55 56.05:35`, or `42.03 55; 56.05 35`. */
const PAIR = /(?<![\d.])\d[\d.]{0,24}(?::|[ \t]{1,8})\d[\d.e+]{0,24}/gi;
const SEVERAL_PAIRS =
  /^[\d.]{1,25}(?::[\d.e+]{1,25}[\s,;]{1,8}\d[\d.]{0,24}:|[ \t]{1,8}[\d.e+]{1,25}; ?\d[\d.]{0,24}[ \t])/i;

/** Where a table has its peaks. */
interface Columns {
  readonly separator: RegExp;
  readonly count: number;
  readonly mz: number;
  readonly intensity: number;
}

/** A separator within quotes parts nothing. */
function cellsOf(line: string, separator: RegExp): string[] {
  return line
    .split('"')
    .map((piece, at) => (at % 2 === 0 ? piece.replace(separator, '\n') : piece))
    .join('')
    .split('\n');
}

function readHeadings(line: string): Columns | undefined {
  const separator = [/\t/g, /;/g, /,/g].find((pattern) => line.search(pattern) >= 0) ?? / +/g;
  const headings = cellsOf(line.replace(/^#\s*(?=[a-z]{2}|m\/z)/i, ''), separator).map((cell) =>
    normaliseKey(cell.replace(/[([].{0,20}/, '')),
  );
  const mz = headings.findIndex((heading) => MZ_HEADING.test(heading));
  const intensity = headings.findIndex((heading) => INTENSITY_HEADING.test(heading));
  return mz < 0 || intensity < 0 ? undefined : { separator, count: headings.length, mz, intensity };
}

/** Whether a line is a table's headings, or a peak with an exact m/z. Whole numbers alone could be any table. */
export function suggestsPeakList(line: string): boolean {
  if (line.length > 1000) return SEVERAL_PAIRS.test(line);
  if (!startsLikeNumber(line.replace(/^"/, ''))) return readHeadings(line) !== undefined;
  const [mz = 0] = parsePeak(line) ?? [];
  return mz > 10 && !Number.isInteger(mz);
}

/** One spectrum as a table, from a spreadsheet or a vendor's viewer. Text above the first peak is a title. */
export class PeakListParser extends LineParser {
  private readonly fields = new Fields();
  private columns: Columns | undefined;
  /** The last line of the title, if it may be a broken peak. */
  private doubtedLine: number | undefined;

  protected readLine(typed: string): void {
    // Wide digits and no-break spaces become plain ones.
    const line = typed.normalize('NFKC');
    if (/^[\s,;"]*$/.test(line)) return;
    const draft = this.open();
    if (draft.header.error !== undefined) return;
    const isRow = COMMENT.test(line) ? false : draft.peakCount > 0 || this.isFirstRow(line);
    if (isRow) {
      this.readRow(
        draft,
        line.replace(SPACED_NUMBER, (cell) => cell.replace(/\D/g, '')),
      );
    } else if (draft.peakCount === 0) {
      this.columns = readHeadings(line) ?? this.columns;
      if (!this.columns) this.readTitle(line);
    }
  }

  private readTitle(line: string): void {
    const [, key, value] = /^#?\s*([a-z][\w /]{0,40})[:=\t,;](.*)/i.exec(line) ?? [];
    const isField = key !== undefined && this.fields.set(key, value.replace(/[,;\s]{1,40}$/, ''), this.lineNumber);
    this.doubtedLine = !isField && !COMMENT.test(line) && ENDS_IN_NUMBER.test(line) ? this.lineNumber : undefined;
  }

  protected describe(draft: Draft): void {
    this.fields.describe(draft);
    if (this.doubtedLine && !this.columns) draft.warn(`Line ${this.doubtedLine} is no peak, and is taken for a title`);
  }

  private isFirstRow(line: string): boolean {
    if (this.columns) return /\d/.test(line);
    return startsLikeNumber(line.replace(/^"/, '')) && parsePeak(line) !== undefined;
  }

  private readRow(draft: Draft, line: string): void {
    const { columns } = this;
    if (SEVERAL_PAIRS.test(line)) {
      for (const [pair] of line.matchAll(PAIR)) readPeak(draft, pair, this.lineNumber);
    } else if (/^\d+,\d+,\d+(?:,\d+)?$/.test(line) && (columns?.count ?? 2) === 2) {
      draft.fail(
        `Commas part both the columns and the decimals in ${describeValue(line)}; save it with tabs`,
        this.lineNumber,
      );
    } else if (!columns || (columns.mz === 0 && columns.intensity === 1 && !/"|^\d+\s+\d+\.\d+\s+\d/.test(line))) {
      readPeak(draft, line, this.lineNumber);
    } else {
      this.readCells(draft, line, columns);
    }
  }

  private readCells(draft: Draft, line: string, columns: Columns): void {
    const cells = cellsOf(line, columns.separator).map((cell) => cell.trim());
    // R and pandas write row names under no heading.
    const shift = Number(cells.length === columns.count + 1 && /^\d+$/.test(cells[0]) && cells.at(-1) !== '');
    const [mzText = '', intensityText = ''] = [cells[columns.mz + shift], cells[columns.intensity + shift]];
    const [mz, intensity] = [parseNumber(mzText), parseNumberBeside(intensityText, mzText)];
    if (mz !== undefined && intensity !== undefined) draft.addPeak(mz, intensity, this.lineNumber);
    else draft.fail(`Expected a peak (m/z and intensity), but found ${describeValue(line)}`, this.lineNumber);
  }
}
