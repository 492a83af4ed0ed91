import { InputError } from '../../support/errors.js';
import { decodeWhole } from './decode.js';

export type TsvRow = Readonly<Record<string, string>>;

/** As spreadsheets, R and pandas write it: a cell in quotes has its quotes doubled. */
function unquote(cell: string): string {
  return /^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;
}

/**
 * The rows of a tab-separated table, by the names in its first line. Empty lines are skipped.
 *
 * @throws InputError if a row has more or fewer cells than the header.
 */
export function parseTsv(source: Uint8Array | string, file?: string): TsvRow[] {
  const [header, ...rows] = (typeof source === 'string' ? source : decodeWhole(source))
    .split(/\r\n?|\n/)
    .flatMap((text, index) => (text === '' ? [] : { line: index + 1, cells: text.split('\t').map(unquote) }));
  return rows.map(({ line, cells }) => {
    if (cells.length !== header.cells.length) {
      throw new InputError(`The row has ${cells.length} cells, and the header ${header.cells.length}`, { file, line });
    }
    return Object.fromEntries(header.cells.map((name, column) => [name, cells[column]]));
  });
}
