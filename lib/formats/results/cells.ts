import { printable } from '../drawing/markup.js';
import { fixed } from '../drawing/wording.js';

/**
 * A spreadsheet runs a cell that starts like a formula, even in quotes, so an apostrophe goes first. Quotes are doubled
 * within quotes, as spreadsheets, R and pandas all expect.
 */
export function textCell(value: string | null | undefined): string {
  const cell = printable(value ?? '').replace(/^(?=[\s"]*[=+\-@])/, "'");
  return cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
}

export function numberCell(value: number | null | undefined, digits?: number): string {
  if (value === null || value === undefined) return '';
  return digits === undefined ? String(value) : fixed(value, digits);
}

/** Chemical names have commas, and those of lipids have semicolons. */
export function knownCell(names: readonly string[] | undefined): string {
  return textCell(names?.join(' | '));
}
