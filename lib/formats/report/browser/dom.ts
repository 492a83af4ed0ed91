import { KNOWN_CAVEAT } from '../../drawing/links.js';
import { escapeMarkup, formulaLabel, labelHtml } from '../../drawing/markup.js';
import { percent } from '../../drawing/wording.js';

/** A browser may read a download only once the user has chosen where it goes. */
const DOWNLOAD_MILLISECONDS = 300_000;

export function byId<Kind extends Element = HTMLElement>(id: string): Kind {
  return document.querySelector(`#${id}`) as Kind;
}

/** What `dataElement` has put into the page. */
export function readData<Data>(kind: string): Data[] {
  return [...document.querySelectorAll(`script.${kind}`)].flatMap((element) => {
    try {
      return [JSON.parse(element.textContent ?? '') as Data];
    } catch {
      // The last line of a file that was cut short. The page says that it is incomplete.
      return [];
    }
  });
}

/** The number in `data-NAME` of the nearest element around an event's target that has one. */
export function numberAt(event: Event, name: string): number | undefined {
  const value = (event.target as Element).closest(`[data-${name}]`)?.getAttribute(`data-${name}`);
  return value ? Number(value) : undefined;
}

/** Gives the class `lit` to what `selector` finds in `area`, and takes it from all else there. */
export function lightOnly(area: Element, selector: string): Element[] {
  for (const element of area.querySelectorAll('.lit')) element.classList.remove('lit');
  const found = [...area.querySelectorAll(selector)];
  for (const element of found) element.classList.add('lit');
  return found;
}

/** Every scan of a Thermo run has an id that starts alike, which would leave no room for the scan's number. */
export function shortId(id: string): string {
  return id.replace(/^controllerType=0 controllerNumber=1 (?=scan=)/, '');
}

export function formulaHtml(formula: string | null | undefined): string {
  return labelHtml(formulaLabel(formula ?? ''));
}

export function confidenceHtml(confidence: number | null | undefined): string {
  if (typeof confidence !== 'number') return '';
  return `${escapeMarkup(percent(confidence))}<span class="meter" style="--share:${100 * confidence}%"></span>`;
}

export function knownHtml(names: readonly string[] = []): string {
  const text = escapeMarkup(names.join(' | '));
  return text && `<span title="${text} (${KNOWN_CAVEAT})">${text}</span>`;
}

export interface Column<Row> {
  readonly title: string;
  /** A phone has no room for a `minor` column. */
  readonly style?: 'number' | 'number minor' | 'wide';
  /** Markup: whatever came from the user's files must be escaped. */
  html(row: Row): string;
}

export function headingHtml<Row>(columns: readonly Column<Row>[]): string {
  return `<tr>${columns.map(({ title, style = '' }) => `<th class="${style}">${title}</th>`).join('')}</tr>`;
}

export function cellsHtml<Row>(columns: readonly Column<Row>[], row: Row): string {
  return columns.map(({ html, style = '' }) => `<td class="${style}">${html(row)}</td>`).join('');
}

/** Tab stops at one row of a table: the selected one, or else the first. */
export function markSelected(body: HTMLElement, key: number | undefined): void {
  const rows = [...body.querySelectorAll('tr')];
  const selected = rows.find((row) => row.dataset.key === String(key));
  for (const row of rows) {
    row.setAttribute('aria-selected', String(row === selected));
    row.tabIndex = row === (selected ?? rows[0]) ? 0 : -1;
  }
}

/** Hands a file to the browser's downloads. */
export function saveFile(name: string, type: string, parts: readonly string[]): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([...parts], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MILLISECONDS);
}

/** Rows with a `data-key` are chosen by a click, by Enter, or by moving to them with the arrow keys. */
export function onRowChoice(body: HTMLElement, choose: (key: number) => void): void {
  body.addEventListener('click', (event) => {
    const key = numberAt(event, 'key');
    if (key !== undefined) choose(key);
  });
  body.addEventListener('keydown', (event) => {
    const row = event.target as Element;
    const moves: Record<string, Element | null> = {
      ArrowUp: row.previousElementSibling,
      ArrowDown: row.nextElementSibling,
      Home: body.firstElementChild,
      End: body.lastElementChild,
      Enter: row,
    };
    const next = moves[event.key];
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
    next.click();
  });
}
