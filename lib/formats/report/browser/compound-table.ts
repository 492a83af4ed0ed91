import { escapeMarkup } from '../../drawing/markup.js';
import { counted, fixed } from '../../drawing/wording.js';
import type { ReportRow } from '../data.js';
import { attentionOf, isConfident, isDoubtful } from './attention.js';
import {
  byId,
  type Column,
  cellsHtml,
  confidenceHtml,
  formulaHtml,
  knownHtml,
  markSelected,
  numberAt,
  onRowChoice,
  shortId,
} from './dom.js';

type SortKey = string | number | null | undefined;

interface SortableColumn extends Column<ReportRow> {
  key(row: ReportRow): SortKey;
}

/** Rows join the page as the user scrolls to them, so that sorting and searching stay instant. */
const ROWS_AT_A_TIME = 100;
const SCROLL_AHEAD_PIXELS = 600;
/** A compound that is opened from elsewhere is scrolled to, unless that takes more rows than this. */
const MOST_ROWS_AT_ONCE = 5000;

const collator = new Intl.Collator('en', { numeric: true });

function numberColumn(
  title: string,
  digits: number,
  key: (row: ReportRow) => number | null | undefined,
): SortableColumn {
  const html = (row: ReportRow): string => {
    const value = key(row);
    return typeof value === 'number' ? fixed(value, digits) : '';
  };
  return { title, style: 'number', key, html };
}

function differsFromStated({ statedFormula, best }: ReportRow): boolean {
  return statedFormula !== null && best !== null && statedFormula !== best.formula;
}

function statedHtml(row: ReportRow): string {
  if (row.statedFormula === null || row.best === null) return formulaHtml(row.statedFormula);
  const [style, mark] = differsFromStated(row) ? ['differs', '≠'] : ['agrees', '✓'];
  return `<span class="${style}">${mark} ${formulaHtml(row.statedFormula)}</span>`;
}

function labelsHtml(row: ReportRow): string {
  const [id, name] = [row.id, row.name].map((label) => escapeMarkup(label ?? ''));
  return `<span title="${id} ${name}">${shortId(id)} <span class="quiet">${name}</span></span>`;
}

function attentionHtml(row: ReportRow): string {
  const { status, warnings } = row;
  const word = attentionOf(row);
  const hint = warnings.map(escapeMarkup).join('\n');
  const mark = `<span class="warned" role="img" aria-label="${counted(warnings.length, 'warning')}" title="${hint}">!</span>`;
  return (word === null ? '' : `<span class="status ${status}">${word}</span>`) + (warnings.length > 0 ? mark : '');
}

const COLUMNS: readonly SortableColumn[] = [
  { ...numberColumn('#', 0, (row) => row.index), style: 'number minor' },
  {
    title: 'Compound',
    style: 'wide',
    key: ({ id, name }) => id ?? name,
    html: labelsHtml,
  },
  numberColumn('m/z', 4, (row) => row.precursorMz),
  { ...numberColumn('RT min', 2, ({ retentionTime }) => retentionTime && retentionTime / 60), style: 'number minor' },
  { title: 'Formula', key: ({ best }) => best?.formula, html: ({ best }) => `<b>${formulaHtml(best?.formula)}</b>` },
  { title: 'Adduct', key: ({ best }) => best?.adduct, html: ({ best }) => formulaHtml(best?.adduct) },
  numberColumn('Score', 2, ({ best }) => best?.score),
  {
    title: 'Confidence',
    style: 'number',
    key: ({ best }) => best?.confidence,
    html: ({ best }) => confidenceHtml(best?.confidence),
  },
  { title: 'Stated', key: (row) => row.statedFormula, html: statedHtml },
  {
    title: 'Attention',
    key: (row) => attentionOf(row) ?? (row.warnings.length > 0 ? 'warned' : null),
    html: attentionHtml,
  },
  { title: 'Mol.', key: (row) => row.molecule, html: (row) => row.molecule ?? '' },
  { title: 'Known', style: 'wide', key: ({ best }) => best?.known?.[0], html: ({ best }) => knownHtml(best?.known) },
];

const FILTERS: Readonly<Record<string, (row: ReportRow) => boolean>> = {
  All: () => true,
  Confident: isConfident,
  Doubtful: isDoubtful,
  Known: ({ best }) => Boolean(best?.known?.length),
  'Out of time': (row) => row.status === 'time-limit',
  'No answer': (row) => row.best === null,
  'With warnings': (row) => row.warnings.length > 0,
  'Not as stated': differsFromStated,
};

function searchText(row: ReportRow): string {
  const { id, name, precursorMz, best, formulas, statedFormula, status, message, warnings } = row;
  const mz = precursorMz === null ? [] : [precursorMz, fixed(precursorMz, 4)];
  const linked = [row.molecule, ...(best?.known ?? [])];
  return [
    id,
    name,
    ...mz,
    best?.adduct,
    ...formulas,
    statedFormula,
    ...linked,
    status,
    attentionOf(row),
    message,
    ...warnings,
  ]
    .join('\n')
    .toLowerCase();
}

/** Empty cells come last in either direction. */
function compare(a: SortKey, b: SortKey, direction: number): number {
  if (typeof a === 'number' && typeof b === 'number') return direction * (a - b);
  if (typeof a === 'string' && typeof b === 'string') return direction * collator.compare(a, b);
  return Number(a === null || a === undefined) - Number(b === null || b === undefined);
}

/** The searchable, sortable list of all compounds. It may grow while the user reads it. */
export class CompoundTable {
  private rows: readonly ReportRow[] = [];
  private texts: readonly string[] = [];
  private columns: readonly SortableColumn[] = [];
  private readonly table = byId<HTMLTableElement>('compounds');
  private readonly body = this.table.tBodies[0];
  private readonly scroller = this.table.parentElement as HTMLElement;
  private readonly search = byId<HTMLInputElement>('search');
  private readonly filter = byId<HTMLSelectElement>('filter');
  private matches: ReportRow[] = [];
  private sorting = { column: COLUMNS[0], direction: 1 };
  private selected: ReportRow | undefined;
  private readonly onSelect: (row: ReportRow) => void;

  constructor(onSelect: (row: ReportRow) => void) {
    this.onSelect = onSelect;
    for (const name of Object.keys(FILTERS)) this.filter.add(new Option(name, name));
    this.search.addEventListener('input', () => this.showFromTop());
    this.filter.addEventListener('change', () => this.showFromTop());
    this.table.tHead?.addEventListener('click', (event) => this.sortBy(numberAt(event, 'column')));
    this.scroller.addEventListener('scroll', () => {
      const { scrollTop, clientHeight, scrollHeight } = this.scroller;
      if (scrollHeight - scrollTop - clientHeight < SCROLL_AHEAD_PIXELS) {
        this.showUpTo(this.body.rows.length + ROWS_AT_A_TIME);
      }
    });
    onRowChoice(this.body, (index) => this.select(this.matches.find((row) => row.index === index)));
  }

  clear(): void {
    this.rows = this.texts = this.matches = [];
    this.search.value = '';
    this.filter.value = 'All';
    this.sorting = { column: COLUMNS[0], direction: 1 };
    this.columns = [];
    this.body.replaceChildren();
  }

  /** Keeps the user's place: the scrolling, the selection and the focus. */
  add(rows: readonly ReportRow[]): void {
    this.rows = this.rows.concat(rows);
    this.texts = this.texts.concat(rows.map(searchText));
    const shown = this.matches.slice(0, this.body.rows.length);
    const { scrollTop } = this.scroller;
    const hadFocus = this.body.contains(document.activeElement);
    const hasNewColumn = this.chooseColumns();
    this.countFilters();
    this.match();
    const isRedrawn = hasNewColumn || shown.some((row, at) => row !== this.matches[at]);
    if (isRedrawn) this.body.replaceChildren();
    this.showUpTo(Math.max(ROWS_AT_A_TIME, shown.length));
    if (!isRedrawn) return;
    this.scroller.scrollTop = scrollTop;
    if (hadFocus) this.body.querySelector<HTMLElement>('[tabindex="0"]')?.focus({ preventScroll: true });
  }

  /** Selects a compound, whatever the search and the filter say. */
  open(index: number): void {
    const row = this.rows.find((other) => other.index === index);
    if (!row) return;
    this.select(row);
    if (!this.matches.includes(row)) {
      this.search.value = '';
      this.filter.value = 'All';
      this.showFromTop();
    }
    const place = this.matches.indexOf(row);
    if (place >= MOST_ROWS_AT_ONCE) return;
    this.showUpTo(place + ROWS_AT_A_TIME);
    this.scroller.scrollTop = this.body.rows[place].offsetTop - this.scroller.clientHeight / 2;
  }

  private select(row: ReportRow | undefined): void {
    if (!row) return;
    markSelected(this.body, row.index);
    if (row !== this.selected) this.onSelect(row);
    this.selected = row;
  }

  private sortBy(at: number | undefined): void {
    if (at === undefined) return;
    const column = this.columns[at];
    this.sorting = { column, direction: column === this.sorting.column ? -this.sorting.direction : 1 };
    this.showSorting();
    this.showFromTop();
  }

  /** Only columns with something in them are shown. Returns whether there are more of them now. */
  private chooseColumns(): boolean {
    const columns = COLUMNS.filter(({ key }) => this.rows.some((row) => (key(row) ?? null) !== null));
    if (columns.length === this.columns.length) return false;
    this.columns = columns;
    const cells = columns.map(
      ({ title, style = '' }, at) =>
        `<th class="${style}" data-column="${at}"><button type="button">${title}</button></th>`,
    );
    this.table.createTHead().innerHTML = `<tr>${cells.join('')}</tr>`;
    this.showSorting();
    return true;
  }

  private countFilters(): void {
    for (const option of this.filter.options) {
      const count = this.rows.filter(FILTERS[option.value]).length;
      option.text = `${option.value} (${count.toLocaleString('en')})`;
      option.hidden = option.disabled = count === 0 && !option.selected;
    }
  }

  private showSorting(): void {
    const order = this.sorting.direction > 0 ? 'ascending' : 'descending';
    for (const [at, cell] of this.table.querySelectorAll('th').entries()) {
      cell.setAttribute('aria-sort', this.columns[at] === this.sorting.column ? order : 'none');
    }
  }

  private match(): void {
    const words = this.search.value.toLowerCase().split(/\s+/);
    const passes = FILTERS[this.filter.value];
    const { column, direction } = this.sorting;
    this.matches = this.rows
      .filter((row, at) => passes(row) && words.every((word) => this.texts[at].includes(word)))
      .sort((a, b) => compare(column.key(a), column.key(b), direction));
    const all = counted(this.rows.length, 'compound');
    byId('count').textContent =
      this.matches.length < this.rows.length ? `${this.matches.length.toLocaleString('en')} of ${all}` : all;
    if (!this.selected || !this.matches.includes(this.selected)) this.select(this.matches[0]);
  }

  private showFromTop(): void {
    this.match();
    this.body.replaceChildren();
    this.scroller.scrollTop = 0;
    this.showUpTo(ROWS_AT_A_TIME);
  }

  private showUpTo(count: number): void {
    const html = this.matches
      .slice(this.body.rows.length, count)
      .map((row) => `<tr data-key="${row.index}">${cellsHtml(this.columns, row)}</tr>`);
    this.body.insertAdjacentHTML('beforeend', html.join(''));
    markSelected(this.body, this.selected?.index);
  }
}
