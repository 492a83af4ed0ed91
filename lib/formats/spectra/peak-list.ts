import { describeValue } from '../../support/check.js';
import { parseNumber, parseNumberBeside } from '../text/numbers.js';
import { Fields } from './fields.js';
import { LineParser } from './parser.js';
import { type Columns, cellsOf, readHeadings, readUnknownHeadings } from './peak-columns.js';
import { parsePeak, readPeak, startsLikeNumber } from './peak-line.js';
import type { Draft } from './record.js';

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

/** MassHunter's title: `-ESI Product Ion (rt: 3.5 min) CID@20.0 (179.0350[z=1] -> **)`. */
const MASSHUNTER_TITLE = /([+-]) ?(?:ESI|APCI|APPI) Product Ion.{0,200}\((\d{1,5}\.\d{1,9})(?:\[z=(\d)\])? ?->/;
const THREE_COLUMNS = /^[\d.]+([\t;, ])\s*([\d.]+)\1\s*\d/;
/** Ions with more charges are rare, and so are spectra without a peak above it. */
const LIKELY_CHARGE = 4;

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
  /** The last line of the title, if it may hold headings. */
  private lastTitle = '';
  /** Whether every row so far has more than two columns, and a second that could be a charge. */
  private mayHoldCharges = true;

  protected readLine(typed: string): void {
    // Wide digits and no-break spaces become plain ones.
    const line = typed.normalize('NFKC');
    if (/^[\s,;"]*$/.test(line)) return;
    const draft = this.open();
    if (draft.header.error !== undefined) return;
    const isRow = COMMENT.test(line) ? false : draft.peakCount > 0 || this.isFirstRow(line);
    if (isRow) {
      if (draft.peakCount === 0 && !this.columns) this.assumeColumns(draft, line);
      this.mayHoldCharges &&= Number(THREE_COLUMNS.exec(line)?.[2]) <= LIKELY_CHARGE && !/^\S+\s+\d*\./.test(line);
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
    this.lastTitle = isField || line.length > 1000 ? '' : line;
    const [, sign, mz, charge = ''] = MASSHUNTER_TITLE.exec(this.lastTitle) ?? [];
    if (sign) this.fields.set('pepmass', `${mz} 0 ${charge}${sign}`, this.lineNumber, true);
  }

  private assumeColumns(draft: Draft, row: string): void {
    const headings = readUnknownHeadings(this.lastTitle, row);
    if (!headings) return;
    const { cells, choices, mz } = headings;
    if (choices.length !== 1) {
      draft.fail(
        `None of the headings ${describeValue(cells.join(', '))} names the intensity; call its column "intensity"`,
        this.lineNumber - 1,
      );
      return;
    }
    this.columns = { ...headings, intensity: choices[0] };
    const [first, second] = [cells[mz], cells[choices[0]]].map((cell) => describeValue(cell));
    draft.warn('column-assumed', `The columns ${first} and ${second} are taken for m/z and intensity`);
  }

  protected describe(draft: Draft): void {
    this.fields.describe(draft);
    if (this.columns) return;
    if (this.doubtedLine) draft.warn('line-ignored', `Line ${this.doubtedLine} is no peak, and is taken for a title`);
    if (this.mayHoldCharges && draft.peakCount > 1) {
      draft.warn(
        'column-assumed',
        'The second column is taken for the intensity, but looks like a charge; add headings',
      );
    }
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
    const cells = cellsOf(line, columns.separator);
    // R and pandas write row names under no heading.
    const shift = Number(cells.length === columns.count + 1 && /^\d+$/.test(cells[0]) && cells.at(-1) !== '');
    const [mzText = '', intensityText = ''] = [cells[columns.mz + shift], cells[columns.intensity + shift]];
    const [mz, intensity] = [parseNumber(mzText), parseNumberBeside(intensityText, mzText)];
    if (mz !== undefined && intensity !== undefined) draft.addPeak(mz, intensity, this.lineNumber);
    else draft.fail(`Expected a peak (m/z and intensity), but found ${describeValue(line)}`, this.lineNumber);
  }
}
