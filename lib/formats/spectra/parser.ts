import { LimitError } from '../../support/errors.js';
import { describeSize, MOST_LINE_CHARACTERS, MOST_RECORD_CHARACTERS } from './limits.js';
import { Draft } from './record.js';

/** Is handed a file's text piece by piece, and hands back the compounds that are complete. */
export interface Parser {
  /** Throws an InputError if the rest of the file cannot be read. */
  write(text: string): void;
  /** `fault` says why the text stops early. It fails the open record, or else one of its own. */
  end(fault?: string): void;
  take(): Draft[];
  /** Before the first text: gives each compound its chromatogram, if the format has MS1 scans in time. */
  traceIons?(): void;
}

/** A spreadsheet pads rows with empty cells, and quotes a cell that holds a comma or a quote. */
export function cleanLine(raw: string): string {
  const line = raw.trim();
  if (line[0] !== '"' || !line.endsWith('"')) return line;
  const inner = line.slice(1, -1);
  return inner.replaceAll('""', '').includes('"') ? line : inner.replaceAll('""', '"').trim();
}

/** What the text formats share: cutting text into lines, the limits, and one open record at a time. */
export abstract class LineParser implements Parser {
  protected readonly file: string | undefined;
  protected draft: Draft | undefined;
  protected lineNumber = 1;
  private readonly finished: Draft[] = [];
  private partial = '';
  private overlong = false;
  private recordCharacters = 0;

  constructor(file: string | undefined) {
    this.file = file;
  }

  /** Gets each line, trimmed. */
  protected abstract readLine(line: string): void;

  /** Fills in the header of a record that has ended, and forgets its state. */
  protected abstract describe(draft: Draft): void;

  /** Whether the lines that have ended were meant as a record. */
  protected isRecord(_draft: Draft): boolean {
    return true;
  }

  /** The file ends while `draft` is open. */
  protected endsInside(_draft: Draft): void {}

  write(text: string): void {
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      this.extendLine(text.slice(start, end));
      this.endLine();
      start = end + 1;
    }
    this.extendLine(text.slice(start));
    this.recordCharacters += text.length;
    if (this.recordCharacters > MOST_RECORD_CHARACTERS) {
      throw new LimitError(`A record is longer than the limit of ${describeSize(MOST_RECORD_CHARACTERS)}`);
    }
  }

  end(fault?: string): void {
    if (fault !== undefined) this.open().fail(fault, this.lineNumber);
    else if (this.partial !== '' || this.overlong) this.endLine();
    if (this.draft) this.endsInside(this.draft);
    this.close();
  }

  take(): Draft[] {
    return this.finished.splice(0);
  }

  /** The open record; one is started on this line if there is none. */
  protected open(): Draft {
    this.draft ??= new Draft(this.file, this.lineNumber);
    return this.draft;
  }

  protected close(): void {
    if (!this.draft) return;
    if (this.isRecord(this.draft)) this.finished.push(this.draft);
    this.describe(this.draft);
    this.draft = undefined;
    this.recordCharacters = 0;
  }

  private extendLine(piece: string): void {
    if (this.overlong) return;
    this.partial += piece;
    if (this.partial.length <= MOST_LINE_CHARACTERS) return;
    this.open().fail(`The line is longer than the limit of ${describeSize(MOST_LINE_CHARACTERS)}`, this.lineNumber);
    this.overlong = true;
  }

  private endLine(): void {
    if (!this.overlong) this.readLine(cleanLine(this.partial));
    this.partial = '';
    this.overlong = false;
    this.lineNumber++;
  }
}
