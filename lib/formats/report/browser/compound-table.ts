import { escapeMarkup } from '../../drawing/markup.js';
import { counted, fixed } from '../../drawing/wording.js';
import type { ReportRow } from '../data.js';
import {
  byId,
  type Column,
  cellsHtml,
  confidenceHtml,
  formulaHtml,
  markSelected,
  numberAt,
  onRowChoice,
} from './dom.js';

type SortKey = string | number | null | undefined;

interface SortableColumn extends Column<ReportRow> {
  key(row: ReportRow): SortKey;
}

/** Rows join the page as the user scrolls to them, so that sorting and searching stay instant. */
const ROWS_AT_A_TIME = 100;
const SCROLL_AHEAD_PIXELS = 600;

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
  return `<span title="${id} ${name}">${id} <span class="quiet">${name}</span></span>`;
}

const COLUMNS: readonly SortableColumn[] = [
  numberColumn('#', 0, (row) => row.index),
  {
    title: 'Compound',
    style: 'wide',
    key: ({ id, name }) => id ?? name,
    html: labelsHtml,
  },
  numberColumn('m/z', 4, (row) => row.precursorMz),
  numberColumn('RT min', 2, ({ retentionTime }) => retentionTime && retentionTime / 60),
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
    title: 'Status',
    key: (row) => row.status,
    html: ({ status }) => `<span class="status ${status}">${status}</span>`,
  },
];

const FILTERS: Readonly<Record<string, (row: ReportRow) => boolean>> = {
  All: () => true,
  Proven: (row) => row.status === 'optimal',
  'Out of time': (row) => row.status === 'time-limit',
  'No answer': (row) => row.best === null,
  'Not as stated': differsFromStated,
};

function searchText({ id, name, precursorMz, best, formulas, statedFormula, status, message }: ReportRow): string {
  const mz = precursorMz === null ? [] : [precursorMz, fixed(precursorMz, 4)];
  return [id, name, ...mz, best?.adduct, ...formulas, statedFormula, status, message].join('\n').toLowerCase();
}

/** Empty cells come last in either direction. */
function compare(a: SortKey, b: SortKey, direction: number): number {
  if (typeof a === 'number' && typeof b === 'number') return direction * (a - b);
  if (typeof a === 'string' && typeof b === 'string') return direction * collator.compare(a, b);
  return Number(a === null || a === undefined) - Number(b === null || b === undefined);
}

/** The searchable, sortable list of all compounds. */
export class CompoundTable {
  private readonly rows: readonly ReportRow[];
  private readonly texts: readonly string[];
  private readonly columns: readonly SortableColumn[];
  private readonly table = byId<HTMLTableElement>('compounds');
  private readonly body = this.table.tBodies[0];
  private readonly scroller = this.table.parentElement as HTMLElement;
  private readonly search = byId<HTMLInputElement>('search');
  private readonly filter = byId<HTMLSelectElement>('filter');
  private matches: ReportRow[] = [];
  private sorting = { column: 0, direction: 1 };
  private selected: ReportRow | undefined;
  private readonly onSelect: (row: ReportRow) => void;

  constructor(rows: readonly ReportRow[], onSelect: (row: ReportRow) => void) {
    this.rows = rows;
    this.onSelect = onSelect;
    this.texts = rows.map(searchText);
    this.columns = COLUMNS.filter(({ key }) => rows.some((row) => (key(row) ?? null) !== null));
    for (const [name, test] of Object.entries(FILTERS)) {
      const count = rows.filter(test).length;
      if (count > 0) this.filter.add(new Option(`${name} (${count.toLocaleString('en')})`, name));
    }
    this.search.addEventListener('input', () => this.refresh());
    this.filter.addEventListener('change', () => this.refresh());
    this.table.tHead?.addEventListener('click', (event) => this.sortBy(numberAt(event, 'column')));
    this.scroller.addEventListener('scroll', () => {
      const { scrollTop, clientHeight, scrollHeight } = this.scroller;
      if (scrollHeight - scrollTop - clientHeight < SCROLL_AHEAD_PIXELS) this.showMore();
    });
    onRowChoice(this.body, (index) => this.select(this.matches.find((row) => row.index === index)));
    this.drawHeading();
    this.refresh();
  }

  private select(row: ReportRow | undefined): void {
    if (!row) return;
    markSelected(this.body, row.index);
    if (row !== this.selected) this.onSelect(row);
    this.selected = row;
  }

  private sortBy(column: number | undefined): void {
    if (column === undefined) return;
    this.sorting = { column, direction: column === this.sorting.column ? -this.sorting.direction : 1 };
    this.showSorting();
    this.refresh();
  }

  private drawHeading(): void {
    const cells = this.columns.map(
      ({ title, style = '' }, at) =>
        `<th class="${style}" data-column="${at}"><button type="button">${title}</button></th>`,
    );
    this.table.createTHead().innerHTML = `<tr>${cells.join('')}</tr>`;
    this.showSorting();
  }

  private showSorting(): void {
    const order = this.sorting.direction > 0 ? 'ascending' : 'descending';
    for (const [at, cell] of this.table.querySelectorAll('th').entries()) {
      cell.setAttribute('aria-sort', at === this.sorting.column ? order : 'none');
    }
  }

  private refresh(): void {
    const words = this.search.value.toLowerCase().split(/\s+/);
    const passes = FILTERS[this.filter.value] ?? FILTERS.All;
    const column = this.columns[this.sorting.column];
    this.matches = this.rows
      .filter((row, at) => passes(row) && words.every((word) => this.texts[at].includes(word)))
      .sort((a, b) => compare(column.key(a), column.key(b), this.sorting.direction));
    const all = counted(this.rows.length, 'compound');
    byId('count').textContent =
      this.matches.length < this.rows.length ? `${this.matches.length.toLocaleString('en')} of ${all}` : all;
    this.body.replaceChildren();
    this.scroller.scrollTop = 0;
    this.showMore();
    if (!this.selected || !this.matches.includes(this.selected)) this.select(this.matches[0]);
  }

  private showMore(): void {
    const shown = this.body.rows.length;
    const html = this.matches
      .slice(shown, shown + ROWS_AT_A_TIME)
      .map(
        (row) =>
          `<tr tabindex="0" data-key="${row.index}" aria-selected="${row === this.selected}">${cellsHtml(this.columns, row)}</tr>`,
      );
    this.body.insertAdjacentHTML('beforeend', html.join(''));
  }
}
