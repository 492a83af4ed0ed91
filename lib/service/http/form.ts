// An upload as multipart/form-data: one file, and options in the other fields.
import { Busboy } from '@fastify/busboy';
import { decodeWhole } from '../../formats/text/decode.js';
import { badOption } from '../../support/check.js';
import { InputError, LimitError } from '../../support/errors.js';
import { messageOf } from '../packed-error.js';
import { isRecord } from './parameters.js';

const MOST_PARTS = 100;
/** Under these names, a part is the file even without a file name. */
const FILE_FIELDS = ['file', 'graph', 'spectra', 'spectrum'];
/** These are options, whether typed or sent as a file. */
const OPTION_FILES = ['options', 'model', 'known'];

interface Part {
  readonly name: string;
  readonly hasFileName: boolean;
  readonly chunks: Buffer[];
}

export interface Form {
  readonly file: Uint8Array;
  /** Options as text, as in a query. */
  readonly fields: [name: string, text: string][];
  readonly options: Record<string, unknown>;
}

function readParts(bytes: Uint8Array, contentType: string, file: string): Promise<Part[]> {
  return new Promise<Part[]>((resolve, reject) => {
    const parts: Part[] = [];
    const parser = new Busboy({
      headers: { 'content-type': contentType },
      isPartAFile: () => true,
      limits: { parts: MOST_PARTS },
    });
    parser.on('file', (name, stream, fileName) => {
      const chunks: Buffer[] = [];
      parts.push({ name, hasFileName: Boolean(fileName), chunks });
      stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
    });
    parser.on('partsLimit', () => reject(new LimitError(`The form has more than ${MOST_PARTS} parts`, { file })));
    parser.on('error', reject).on('finish', () => resolve(parts));
    parser.end(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  }).catch((error: unknown) => {
    throw error instanceof InputError ? error : new InputError(`It is not a valid form: ${messageOf(error)}`, { file });
  });
}

function parseObject(name: string, text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    if (isRecord(value)) return value;
  } catch {}
  throw badOption(name, 'an object in JSON', text);
}

export async function readForm(bytes: Uint8Array, contentType: string, file: string): Promise<Form> {
  // A browser also sends the fields that were left empty.
  const parts = (await readParts(bytes, contentType, file)).filter(
    ({ chunks, hasFileName }) => hasFileName || chunks.some(({ length }) => length > 0),
  );
  const files = parts.filter(
    ({ name, hasFileName }) => (hasFileName && !OPTION_FILES.includes(name)) || FILE_FIELDS.includes(name),
  );
  if (files.length !== 1) {
    throw new InputError(`The form has ${files.length} files; send one, as with curl -F file=@run.mgf`, { file });
  }
  const form: Form = { file: Buffer.concat(files[0].chunks), fields: [], options: {} };
  for (const { name, chunks } of parts.filter((part) => part !== files[0])) {
    const bytes = Buffer.concat(chunks);
    const text = name === 'known' ? '' : decodeWhole(bytes);
    if (name === 'known') form.options.known = bytes;
    else if (name === 'options') Object.assign(form.options, parseObject(name, text));
    else if (name === 'model') form.options.model = parseObject(name, text);
    else form.fields.push([name, text]);
  }
  return form;
}
