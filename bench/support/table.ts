import { formatNumber } from './numbers.js';

export type Cell = string | number;

/** A Markdown table that also lines up in a terminal. Columns of figures are set to the right. */
export function markdownTable(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const text = (cell: Cell): string => (typeof cell === 'number' ? formatNumber(cell) : cell.replaceAll('|', '\\|'));
  const lines = [header, ...rows].map((row) => header.map((_, column) => text(row[column] ?? '')));
  const widths = header.map((_, column) => Math.max(4, ...lines.map((line) => line[column].length)));
  const isFigure = header.map(
    (_, column) => column > 0 && lines.slice(1).every((line) => !/^\p{L}/u.test(line[column])),
  );
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (isFigure[column] ? ':' : '-'));
  const pad = (cell: string, column: number): string =>
    isFigure[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return [lines[0], rule, ...lines.slice(1)].map((line) => `| ${line.map(pad).join(' | ')} |`).join('\n');
}
