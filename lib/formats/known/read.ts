import { KnownList } from '../../identify/known/known-list.js';
import { ListRows } from '../../identify/known/list-rows.js';
import { checkIsObject, describeValue } from '../../support/check.js';
import { InputError, LimitError } from '../../support/errors.js';
import { counted } from '../drawing/wording.js';
import { keepValue } from '../spectra/fields.js';
import { MOST_VALUE_CHARACTERS } from '../spectra/limits.js';
import { type ByteSource, nameOfSource, readBytes } from '../text/bytes.js';
import { decodeText } from '../text/decode.js';
import { splitRow } from './cells.js';
import { type ListedFormula, readFormulaCell } from './formula-cell.js';
import { findLayout, type Layout } from './layout.js';

export interface ReadKnownListOptions {
  /** What messages call the source. The default is its path, if it has one. */
  readonly file?: string;
}

export const MOST_ROWS = 2_000_000;
const MOST_LINE_CHARACTERS = 1 << 20;
/** The header is among so many lines, and a cell in quotes has no more. */
const HEAD_LINES = 100;
const NO_NAME = /^(?:|n\/?a|null|-)$/i;

/** Collects the rows under a header. */
class Rows {
  readonly taken = new ListRows();
  private readonly isWanted: boolean[] = [];
  /** The lines of a row whose quotes are still open. */
  private open: string[] = [];
  private line: number;
  private count = 0;
  private unread = 0;
  private firstUnread = '';

  constructor(
    private readonly layout: Layout,
    private readonly file: string | undefined,
  ) {
    this.line = layout.linesBefore;
    for (const column of [...layout.formulas, ...layout.names]) this.isWanted[column] = true;
  }

  add(line: string): void {
    this.line++;
    const { open } = this;
    const mayEnd = open.length === 0 || line.includes('"');
    const row = open.length === 0 ? line : `${open.join(' ')} ${line}`;
    const cells = mayEnd ? splitRow(row, this.layout.separator, this.isWanted) : undefined;
    if (cells === undefined) {
      if (open.push(line) > HEAD_LINES) this.dropQuote();
      return;
    }
    this.take(cells, row, this.line - open.length);
    if (open.length > 0) this.open = [];
  }

  /** What could not be read, once all lines are in. */
  finish(): string[] {
    while (this.open.length > 0) this.dropQuote();
    if (this.count === 0) throw new InputError('The list has no rows', { file: this.file });
    if (this.unread === 0) return [];
    const fault = `${counted(this.unread, 'row')} of ${this.count.toLocaleString('en')} ${this.unread === 1 ? 'has' : 'have'} no formula that can be read; the first is ${this.firstUnread}`;
    const error = new InputError(fault, { file: this.file });
    if (this.unread === this.count) throw error;
    return [error.message];
  }

  /** A quote that never closes was part of the text, and costs no later row. */
  private dropQuote(): void {
    const [first, ...rest] = this.open.splice(0);
    this.line -= rest.length + 1;
    for (const line of [first.replaceAll('"', ''), ...rest]) this.add(line);
  }

  private take(cells: readonly string[], row: string, line: number): void {
    const { formulas, names } = this.layout;
    const formula = this.formulaOf(cells);
    if (formula === undefined && /^[\s",;|]*$|^#/.test(row)) return;
    if (++this.count > MOST_ROWS) {
      throw new LimitError(`The list has more than the limit of ${counted(MOST_ROWS, 'row')}`, {
        file: this.file,
        line,
      });
    }
    if (formula === undefined) {
      if (this.unread++ === 0) this.firstUnread = `on line ${line}, with ${describeValue(cells[formulas[0]] ?? '')}`;
      return;
    }
    const column = names.find((at) => !NO_NAME.test(cells[at] ?? ''));
    const name = column === undefined ? '' : cells[column];
    this.taken.add(formula.mass, formula.spelling, name.length > MOST_VALUE_CHARACTERS ? keepValue(name) : name);
  }

  private formulaOf(cells: readonly string[]): ListedFormula | undefined {
    for (const column of this.layout.formulas) {
      const formula = cells[column] ? readFormulaCell(cells[column]) : undefined;
      if (formula) return formula;
    }
    return undefined;
  }
}

async function* readLines(source: ByteSource, file: string | undefined): AsyncGenerator<string[], void> {
  let [rest, count] = ['', 0];
  for await (const text of decodeText(readBytes(source, file))) {
    const lines = (rest + text).split('\n');
    rest = lines.pop() as string;
    count += lines.length;
    if (rest.length > MOST_LINE_CHARACTERS) {
      throw new LimitError(`The line is longer than the limit of ${MOST_LINE_CHARACTERS} characters`, {
        file,
        line: count + 1,
      });
    }
    yield lines;
  }
  yield [rest];
}

/**
 * Reads a list of formulas for the option `known`: one on each line, or a table with a column of formulas or InChIs,
 * and perhaps one of names. Rows that cannot be read are counted in the list's `warnings`.
 *
 * @throws InputError for a list without formulas, and a LimitError for one that is too long.
 * @example await identify(spectrum, { known: await readKnownList('suspects.csv') })
 */
export async function readKnownList(source: ByteSource, options: ReadKnownListOptions = {}): Promise<KnownList> {
  checkIsObject('options', options);
  const file = options.file ?? nameOfSource(source);
  let head: string[] = [];
  let rows: Rows | undefined;
  function start(): Rows {
    const layout = findLayout(head.slice(0, 2 * HEAD_LINES), file);
    const started = new Rows(layout, file);
    for (const line of head.slice(layout.linesBefore)) started.add(line);
    return started;
  }
  for await (const lines of readLines(source, file)) {
    if (rows) for (const line of lines) rows.add(line);
    else head = head.concat(lines);
    if (!rows && head.length >= 2 * HEAD_LINES) rows = start();
  }
  rows ??= start();
  return new KnownList(rows.taken, rows.finish());
}
