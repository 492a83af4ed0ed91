import { InputError } from '../../support/errors.js';
import { BEGIN_IONS, MgfParser } from './mgf.js';
import { cleanLine, type Parser } from './parser.js';

export async function parserFor(
  head: string,
  complete: boolean,
  file: string | undefined,
): Promise<Parser | undefined> {
  if (head.split('\n').some((line) => BEGIN_IONS.test(cleanLine(line)))) return new MgfParser(file);
  if (complete || head.length > 1 << 20) throw new InputError('this is not an MGF file', { file });
  return undefined;
}
