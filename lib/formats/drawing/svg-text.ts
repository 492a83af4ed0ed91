import { escapeMarkup, type Label, spansOf } from './markup.js';

export const FONT_FAMILY = 'Helvetica, Arial, sans-serif';

const SHIFTED_SIZE = 0.75;
const SHIFTS = { sub: 0.22, sup: -0.38 };

export interface TextStyle {
  readonly size: number;
  readonly fill: string;
  readonly bold?: boolean;
  readonly anchor?: 'start' | 'middle' | 'end';
}

/** A coordinate, as short as is visible. */
export function px(value: number): number {
  return Math.round(value * 10) / 10;
}

/** In ems, on the generous side for Helvetica. */
function characterWidth(character: string): number {
  if (/[ .,:;·/|Iijlt[\]]/.test(character)) return 0.3;
  if (/[MWmw%]/.test(character) || character > '\u2e7f') return 0.95;
  return /[A-Z]/.test(character) ? 0.75 : 0.58;
}

/** An estimate: SVG has no way to fit a box to its text. */
export function textWidth(label: Label, { size }: TextStyle): number {
  let ems = 0;
  for (const { text, shift } of spansOf(label)) {
    for (const character of text) ems += characterWidth(character) * (shift ? SHIFTED_SIZE : 1);
  }
  return ems * size;
}

/** Spans move by `dy`, because Firefox and several editors ignore `baseline-shift`. */
export function svgText(label: Label, x: number, y: number, { size, fill, bold, anchor }: TextStyle): string {
  let offset = 0;
  const spans = spansOf(label).map(({ text, shift }) => {
    const dy = px((shift ? SHIFTS[shift] * size : 0) - offset);
    offset += dy;
    if (!shift && dy === 0) return escapeMarkup(text);
    return `<tspan dy="${dy}"${shift ? ` font-size="${px(size * SHIFTED_SIZE)}"` : ''}>${escapeMarkup(text)}</tspan>`;
  });
  const extras = (bold ? ' font-weight="bold"' : '') + (anchor ? ` text-anchor="${anchor}"` : '');
  return `<text x="${px(x)}" y="${px(y)}" font-size="${size}" fill="${fill}"${extras}>${spans.join('')}</text>`;
}
