import { isLineEnd, rowStart } from '../../engine/parse.js';
import { InputError, type SourcePosition } from '../../support/errors.js';

/** A line that is not blank. */
export interface Row {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly fields: string[];
}

/** No row that makes sense comes near this, so only its start is looked at. */
const LONGEST_ROW = 1 << 16;

/** The slow way through a graph file, for its header and for wording errors. */
export class Lines {
  constructor(
    readonly bytes: Buffer,
    readonly file: string | undefined,
  ) {}

  private lineEnd(offset: number): number {
    let end = offset;
    while (end < this.bytes.length && !isLineEnd(this.bytes[end])) end++;
    return end;
  }

  /** The first row at or after a place; undefined at the end. */
  rowAt(offset: number): Row | undefined {
    const start = rowStart(this.bytes, offset);
    if (start === this.bytes.length) return undefined;
    const end = this.lineEnd(start);
    const fields = this.bytes.toString('utf8', start, Math.min(end, start + LONGEST_ROW)).match(/[^ \t]+/g) ?? [];
    return { start, end, text: fields.join(' '), fields };
  }

  /** Where the row starts that lies `count` rows after the one at `offset`. */
  skipRows(offset: number, count: number): number {
    let start = rowStart(this.bytes, offset);
    for (let row = 0; row < count; row++) start = rowStart(this.bytes, this.lineEnd(start));
    return start;
  }

  /** The end of the file counts as part of its last line. */
  position(offset: number): SourcePosition {
    const { bytes, file } = this;
    let line = 1;
    for (let at = Math.min(offset, bytes.length - 1) - 1; at >= 0; at--) {
      if (bytes[at] === 0x0a || (bytes[at] === 0x0d && bytes[at + 1] !== 0x0a)) line++;
    }
    return { file, line };
  }

  error(offset: number, reason: string): InputError {
    return new InputError(reason, this.position(offset));
  }
}

export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** NaN for anything but a decimal number. */
export function toDecimal(field: string): number {
  return DECIMAL.test(field) ? Number(field) : NaN;
}

/** NaN for anything but digits. */
export function toCount(field: string): number {
  return /^\d+$/.test(field) ? Number(field) : NaN;
}
