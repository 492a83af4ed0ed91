/** A run of text, perhaps lowered or raised. */
export interface Span {
  readonly text: string;
  readonly shift?: 'sub' | 'sup';
}

export type Label = string | readonly Span[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Replaces what could break a line, steer a terminal, reorder text or make XML invalid. */
export function printable(text: string): string {
  return text
    .replace(/[\t\n\r\u2028\u2029]/g, ' ')
    .replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, '�');
}

/** Text for the content or an attribute of HTML, SVG or an HTML label of Graphviz. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

export function spansOf(label: Label): readonly Span[] {
  return typeof label === 'string' ? [{ text: label }] : label;
}

/** What a count follows: an element, a group, or an isotope such as [13C]. The M of [2M] is no element. */
const COUNTED = /(?:[A-Za-z)]|\[\d+(?!M])[A-Z][a-z]?])$/;
const ENDS_IN_ISOTOPE = /\[\d+(?!M])[A-Z][a-z]?]$/;
const AFTER_MASS_NUMBER = /^(?!M])[A-Z][a-z]?]/;

/** A formula or an adduct: counts of atoms go down, and mass numbers and the charge of an ion go up. */
export function formulaLabel(formula: string): Span[] {
  // Without a bracket before it, a number is a count of atoms.
  const [, atoms, charges, sign] = /^(.*\])(\d)([+-])$/.exec(formula) ?? [];
  if (atoms && formula.startsWith('[') && !ENDS_IN_ISOTOPE.test(atoms))
    return [...formulaLabel(atoms), { text: charges + (sign === '-' ? '−' : sign), shift: 'sup' }];
  return (formula.match(/\d+|[+-]$|[^\d+-]+|./g) ?? []).map((text, at, parts): Span => {
    if (/^\d/.test(text)) {
      const before = parts.slice(Math.max(0, at - 3), at).join('');
      if (COUNTED.test(before)) return { text, shift: 'sub' };
      if (before.endsWith('[') && AFTER_MASS_NUMBER.test(parts[at + 1] ?? '')) return { text, shift: 'sup' };
    }
    if (/^[+-]$/.test(text) && at === parts.length - 1) return { text: text === '-' ? '−' : text, shift: 'sup' };
    return { text: text === '-' ? '−' : text };
  });
}

export function labelHtml(label: Label): string {
  return spansOf(label)
    .map(({ text, shift }) => (shift ? `<${shift}>${escapeMarkup(text)}</${shift}>` : escapeMarkup(text)))
    .join('');
}
