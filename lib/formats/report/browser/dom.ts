import { escapeMarkup, formulaLabel, labelHtml } from '../../drawing/markup.js';
import { percent } from '../../drawing/wording.js';

export function byId<Kind extends Element = HTMLElement>(id: string): Kind {
  return document.querySelector(`#${id}`) as Kind;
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

export function formulaHtml(formula: string | null | undefined): string {
  return labelHtml(formulaLabel(formula ?? ''));
}

export function confidenceHtml(confidence: number | null | undefined): string {
  if (typeof confidence !== 'number') return '';
  return `${escapeMarkup(percent(confidence))}<span class="meter" style="--share:${100 * confidence}%"></span>`;
}

export interface Column<Row> {
  readonly title: string;
  readonly style?: 'number' | 'wide';
  /** Markup: whatever came from the user's files must be escaped. */
  html(row: Row): string;
}

export function headingHtml<Row>(columns: readonly Column<Row>[]): string {
  return `<tr>${columns.map(({ title, style = '' }) => `<th class="${style}">${title}</th>`).join('')}</tr>`;
}

export function cellsHtml<Row>(columns: readonly Column<Row>[], row: Row): string {
  return columns.map(({ html, style = '' }) => `<td class="${style}">${html(row)}</td>`).join('');
}

export function markSelected(body: HTMLElement, key: number | undefined): void {
  for (const row of body.querySelectorAll('tr'))
    row.setAttribute('aria-selected', String(row.dataset.key === String(key)));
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
      Enter: row,
    };
    const next = moves[event.key];
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
    next.click();
  });
}
