import { OptionError } from './errors.js';

const SHOWN_CHARACTERS = 60;
const SHOWN_ITEMS = 3;

function quote(text: string): string {
  // JSON escapes the controls below the space, and the second step those above the tilde.
  const escaped = JSON.stringify(text.slice(0, SHOWN_CHARACTERS))
    .slice(1, -1)
    .replaceAll('\\"', '"')
    .replace(/\p{Cc}/gu, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
  const rest = text.length - SHOWN_CHARACTERS;
  return `'${escaped}'${rest > 0 ? `... ${rest} more characters` : ''}`;
}

function describeFlat(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return '[Function]';
  if (typeof value !== 'object' || value === null) return String(value);
  return `[${Object.getPrototypeOf(value)?.constructor?.name ?? 'Object'}]`;
}

/** A short, quoted form of any value, for messages. It is not `util.inspect`, since a browser words them too. */
export function describeValue(value: unknown): string {
  const enclose = ([open, close]: string, items: string[], count: number): string =>
    count === 0 ? open + close : `${open} ${items.join(', ')}${count > items.length ? ', ...' : ''} ${close}`;
  if (Array.isArray(value)) return enclose('[]', Array.from(value.slice(0, SHOWN_ITEMS), describeFlat), value.length);
  const flat = describeFlat(value);
  if (flat !== '[Object]') return flat;
  const entries = Object.entries(value as object);
  const shown = entries.slice(0, SHOWN_ITEMS).map(([key, item]) => `${quote(key)}: ${describeFlat(item)}`);
  return enclose('{}', shown, entries.length);
}

/** The one wording for a wrong argument. */
export function badOption(name: string, expected: string, received: unknown): OptionError {
  return new OptionError(`Expected ${expected} for ${name}, but received ${describeValue(received)}`);
}

export function checkIsObject(name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) throw badOption(name, 'an object', value);
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (!choices.includes(value as T)) throw badOption(name, `one of ${choices.join(', ')}`, value);
  return value as T;
}

function describeRange(least: number, most: number): string {
  if (most < Infinity) return ` from ${least} to ${most}`;
  return least > -Infinity ? ` of at least ${least}` : '';
}

export function checkNumber(name: string, value: unknown, least = -Infinity, most = Infinity): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  throw badOption(name, `a number${describeRange(least, most)}`, value);
}

export function checkInteger(name: string, value: unknown, least: number, most = Infinity): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw badOption(name, `an integer${describeRange(least, most)}`, value);
}
