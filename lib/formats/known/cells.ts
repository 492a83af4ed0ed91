// Rows and cells of delimited text. A list has long cells that nothing needs, so they are skipped and not copied.

export const SEPARATORS = ['\t', ',', ';', '|'] as const;

/** The place of the quote that closes the cell which opens at `start`; -1 if there is none. */
function closingQuote(row: string, start: number): number {
  let at = row.indexOf('"', start + 1);
  while (at >= 0 && row[at + 1] === '"') at = row.indexOf('"', at + 2);
  return at;
}

/**
 * The cells of a row, trimmed and unquoted; with `isWanted`, the others are empty. Undefined if the row ends within
 * quotes, and so goes on in the next line.
 */
export function splitRow(row: string, separator: string, isWanted?: readonly boolean[]): string[] | undefined {
  const cells: string[] = [];
  for (let start = 0; start <= row.length; ) {
    while (row[start] === ' ') start++;
    const closing = row[start] === '"' ? closingQuote(row, start) : start;
    if (closing < 0) return undefined;
    const found = row.indexOf(separator, closing);
    const end = found < 0 ? row.length : found;
    if (isWanted && !isWanted[cells.length]) cells.push('');
    else if (closing > start && row.slice(closing + 1, end).trim() === '') {
      cells.push(
        row
          .slice(start + 1, closing)
          .replaceAll('""', '"')
          .trim(),
      );
    } else cells.push(row.slice(start, end).trim());
    start = end + 1;
  }
  return cells;
}
