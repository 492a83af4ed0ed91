import { InvalidArgumentError, Option } from 'commander';
import { ENGINE_CHOICES } from '../engine/select.js';

/** For flags that take a number. Its range is checked where the option is used. */
export function parseNumber(text: string): number {
  const value = Number(text);
  if (text.trim() === '' || Number.isNaN(value)) throw new InvalidArgumentError('Expected a number.');
  return value;
}

export function engineFlag(): Option {
  return new Option('--engine <name>', 'the native addon, or pure TypeScript').choices(ENGINE_CHOICES).default('auto');
}

export function outputFlag(): Option {
  return new Option('-o, --output <file>', 'write to this file instead of standard output');
}
