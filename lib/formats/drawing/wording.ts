import type { UnexplainedReason } from '../../identify/result.js';

export const REASONS: Readonly<Record<UnexplainedReason, string>> = {
  'no-subformula': 'no subformula has this mass',
  'low-score': 'the tree scores higher without it',
  isotope: 'isotope peak',
  'above-precursor': 'above the precursor',
  'low-intensity': 'too weak',
  'peak-limit': 'not among the strongest peaks',
};

/** Never `-0.00`. */
export function fixed(value: number, digits: number): string {
  return value.toFixed(digits).replace(/^-(?=[0.]*$)/, '');
}

export function signed(value: number, digits: number): string {
  return fixed(value, digits).replace(/^(?=[\d.]*[1-9])/, '+');
}

/** A share from 0 to 1. Rounding never turns nearly all into all, or a little into none. */
export function percent(share: number | null): string {
  if (share === null) return '–';
  if (share > 0 && share < 0.001) return '<0.1 %';
  if (share > 0.999 && share < 1) return '>99.9 %';
  return `${fixed(100 * share, (share > 0 && share < 0.1) || (share > 0.99 && share < 1) ? 1 : 0)} %`;
}

export function shorten(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text;
}

export function counted(count: number, noun: string): string {
  // Not by `toLocaleString`, whose first call takes a tenth of a short command's time.
  return `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}
