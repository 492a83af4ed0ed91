import { markdownTable as layOut } from 'markdown-table';
import { formatNumber } from './numbers.js';

export type Cell = string | number;

/** A Markdown table that also lines up in a terminal. Columns of figures are set to the right. */
export function markdownTable(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const text = (cell: Cell): string => (typeof cell === 'number' ? formatNumber(cell) : cell.replaceAll('|', '\\|'));
  const lines = rows.map((row) => row.map(text));
  const align = header.map((_, at) => (at > 0 && lines.every((line) => !/^\p{L}/u.test(line[at] ?? '')) ? 'r' : ''));
  return layOut([header.map(text), ...lines], { align });
}
