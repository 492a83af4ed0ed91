import { createHash } from 'node:crypto';
import { readBytes } from '../../formats/text/bytes.js';
import { decodeText } from '../../formats/text/decode.js';
import type { IdentifyOptions } from '../../identify/options.js';
import { InputError, OptionError } from '../../support/errors.js';

const MOST_CHARACTERS = 16 << 20;

export interface ModelFile {
  readonly model: IdentifyOptions['model'];
  /** Stands for the parameters in the results, whatever the file's name or layout. */
  readonly digest: string;
}

export async function readModelFile(file: string): Promise<ModelFile> {
  try {
    let text = '';
    for await (const piece of decodeText(readBytes(file, file))) {
      text += piece;
      if (text.length > MOST_CHARACTERS) throw new InputError('It is too large', { file });
    }
    const model: IdentifyOptions['model'] = JSON.parse(text);
    return { model, digest: `sha256:${createHash('sha256').update(JSON.stringify(model)).digest('hex').slice(0, 16)}` };
  } catch (error) {
    if (error instanceof SyntaxError) throw new OptionError(`The model ${file} is not JSON: ${error.message}`);
    throw error instanceof InputError ? new OptionError(`Cannot load the model ${error.message}`) : error;
  }
}
