// Which columns of a list hold what, from its first lines.
import { describeValue } from '../../support/check.js';
import { InputError } from '../../support/errors.js';
import { normaliseKey } from '../spectra/fields.js';
import { SEPARATORS, splitRow } from './cells.js';
import { readFormulaCell } from './formula-cell.js';

export interface Layout {
  readonly separator: string;
  /** How many lines come before the first row. */
  readonly linesBefore: number;
  /** The columns to try in turn. */
  readonly formulas: readonly number[];
  readonly names: readonly number[];
}

/** Headings in lower case and without punctuation, the best first. */
const FORMULA_HEADINGS = [
  /^msready(?:molecular)?formula$/,
  /^(?:mol(?:ecular)?|chem(?:ical)?|sum|neutral|empirical|elemental|compound|moldb)?formulae?s?$|^(?:mf|summenformel|formel|formulebrute|formule)$/,
  /^(?!ion|.*(?:ionformula|formulaion|adduct|fragment|mass|weight|count|score)).*formula|^(?:elemental)?composition$/,
  /^(?:msready|std|standard|moldb)*inchi(?:code|string)?$/,
];
const NAME_HEADINGS = [
  /^(?:compound|common|generic|preferred|chemical|substance|metabolite|analyte|molecule|lipid|cmpd|trivial)?names?$/,
  /^(?:compound|substance|metabolite|analyte|molecule|title|synonyms?|abbreviation|nom|substanz)$/,
  /^(?!.*(?:file|sample|list|column|class)).*name/,
  /^(?:(?:lm|hmdb|normansusdat|compound)?id|identifier|accession)$/,
];
const SHOWN_HEADINGS = 40;

function columnsOf(cells: readonly string[], headings: readonly RegExp[]): number[] {
  const keys = cells.map((cell) => normaliseKey(cell.normalize('NFKD')));
  return [
    ...new Set(headings.flatMap((heading) => keys.flatMap((key, column) => (heading.test(key) ? [column] : [])))),
  ];
}

/** The cells of a line, by the separator that gives the most. */
function widest(line: string): { separator: string; cells: string[] } {
  const splits = SEPARATORS.map((separator) => ({ separator, cells: splitRow(line, separator) ?? [line] }));
  return splits.reduce((best, split) => (split.cells.length > best.cells.length ? split : best));
}

function formulaCount(rows: readonly (readonly string[])[], columns: readonly number[]): number {
  return rows.filter((cells) => columns.some((column) => readFormulaCell(cells[column] ?? ''))).length;
}

/** A title may speak of formulas too: the header is the line under which the most can be read, and the last such. */
function findHeader(lines: readonly string[]): { layout: Layout; count: number } | undefined {
  let best: { layout: Layout; count: number } | undefined;
  for (const [at, line] of lines.entries()) {
    if (!/formu|formel|inchi|mf|compos/i.test(line.normalize('NFKD'))) continue;
    const { separator, cells } = widest(line);
    const formulas = columnsOf(cells, FORMULA_HEADINGS);
    if (formulas.length === 0) continue;
    const rows = lines.slice(at + 1).map((row) => splitRow(row, separator) ?? []);
    const names = columnsOf(cells, NAME_HEADINGS).filter((column) => !formulas.includes(column));
    const count = formulaCount(rows, formulas);
    if (count >= (best?.count ?? 0)) best = { layout: { separator, linesBefore: at + 1, formulas, names }, count };
  }
  return best;
}

/** A formula on each line, perhaps with its name after it, and perhaps under a title. */
function findBareList(lines: readonly string[]): Layout | undefined {
  const isFormula = (cell: string): boolean => /\d/.test(cell.normalize('NFKC')) && readFormulaCell(cell) !== undefined;
  const first = lines.findIndex((line) => /^"?inchi=/i.test(line) || isFormula(widest(line).cells[0]));
  if (first < 0) return undefined;
  const rows = lines.slice(first).filter((line) => line.trim() !== '');
  // An InChI has commas of its own.
  const { separator } = widest(rows.find((row) => !/^inchi=/i.test(row) && widest(row).cells.length > 1) ?? '');
  const cells = rows.map((row) => splitRow(row, separator) ?? []);
  const hasHeadings = lines
    .slice(0, first)
    .some(
      (line) =>
        widest(line).cells.filter(Boolean).length > 1 && cells[0].filter(Boolean).length > 1 && !line.startsWith('#'),
    );
  if (hasHeadings || 2 * formulaCount(cells, [0]) < cells.filter((row) => row.some(Boolean)).length) return undefined;
  const isEarlierRow = (line: string): boolean => readFormulaCell(widest(line).cells[0]) !== undefined;
  return {
    separator,
    linesBefore: lines.findIndex((line, at) => at === first || isEarlierRow(line)),
    formulas: [0],
    names: [1],
  };
}

/** Throws an InputError, with the headings that there are, if no column holds formulas. */
export function findLayout(lines: readonly string[], file: string | undefined): Layout {
  const header = findHeader(lines);
  const layout = header?.count ? header.layout : (findBareList(lines) ?? header?.layout);
  if (layout) return layout;
  const rows = lines.map((line) => widest(line).cells.filter(Boolean));
  const most = Math.max(0, ...rows.map((cells) => cells.length));
  if (most === 0) throw new InputError('The list of known formulas is empty', { file });
  const at = rows.findIndex((cells) => 2 * cells.length > most);
  const headings = rows[at].slice(0, SHOWN_HEADINGS).map(describeValue).join(', ');
  throw new InputError(`The list has no column of formulas or InChIs. Its headings are ${headings}`, {
    file,
    line: at + 1,
  });
}
