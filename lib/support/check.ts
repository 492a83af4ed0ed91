import { inspect } from 'node:util';
import { OptionError } from './errors.js';

/** A short, quoted form of any value, for messages. */
export function describeValue(value: unknown): string {
  return inspect(value, { depth: 0, maxArrayLength: 3, maxStringLength: 60, breakLength: Infinity });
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
