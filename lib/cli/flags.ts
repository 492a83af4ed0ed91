import { InvalidArgumentError } from 'commander';

/** For flags that take a number. Its range is checked where the option is used. */
export function parseNumber(text: string): number {
  const value = Number(text);
  if (text.trim() === '' || Number.isNaN(value)) throw new InvalidArgumentError('Expected a number.');
  return value;
}
