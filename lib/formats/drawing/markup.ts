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

/** A formula or an adduct: counts of atoms go down, and the sign of an ion goes up. */
export function formulaLabel(formula: string): Span[] {
  return (formula.match(/\d+|[+-]$|[^\d+-]+|./g) ?? []).map((text, at, parts): Span => {
    if (/^\d/.test(text) && /[A-Za-z)]$/.test(parts[at - 1] ?? '')) return { text, shift: 'sub' };
    if (/^[+-]$/.test(text) && at === parts.length - 1) return { text: text === '-' ? '−' : text, shift: 'sup' };
    return { text: text === '-' ? '−' : text };
  });
}

export function labelHtml(label: Label): string {
  return spansOf(label)
    .map(({ text, shift }) => (shift ? `<${shift}>${escapeMarkup(text)}</${shift}>` : escapeMarkup(text)))
    .join('');
}
