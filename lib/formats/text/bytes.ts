// From a source to the plain bytes of a file, as a stream or in one piece. Both ways undo gzip, and know it by content.
import { badOption } from '../../support/check.js';
import { InputError, LimitError } from '../../support/errors.js';
import { explainReadError, gunzipChunks, type InflateFault, inflateWhole, openPath, pathOf } from './node.js';

/** A path, `-` for standard input, the bytes of a file, or a stream of them. A string is always a path. */
export type ByteSource = string | URL | Uint8Array | AsyncIterable<Uint8Array | string>;

export type Chunks = AsyncGenerator<Uint8Array, void>;

const CHUNK_BYTES = 1 << 16;
const SIGNATURE_BYTES = 8;

const FOREIGN_SIGNATURES: readonly (readonly [start: string, kind: string])[] = [
  ['PK\x03\x04', 'a ZIP archive or a workbook; unpack it, or save it as text'],
  ['BZh9', 'compressed with bzip2; unpack it, or use gzip'],
  ['\xfd7zXZ', 'compressed with xz; unpack it, or use gzip'],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard; unpack it, or use gzip'],
  ['\x01\xa1F\0i\0', 'a Thermo RAW file; convert it to centroided mzML'],
  ['\x89HDF', 'an HDF5 file such as mzMLb; convert it to centroided mzML'],
  ['\xff\xfe\0\0', 'UTF-32 text; save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 text; save it as UTF-8'],
];

/** What messages call the source. */
export function nameOfSource(source: ByteSource): string | undefined {
  if (source instanceof URL) return pathOf(source);
  if (typeof source !== 'string') return undefined;
  return source === '-' ? '<stdin>' : source;
}

function openSource(source: ByteSource): AsyncIterable<unknown> | Iterable<unknown> {
  if (typeof source === 'string' && /[\r\n\0]/.test(source)) {
    throw badOption('source', 'a path (pass the text of a file as Buffer.from(text))', source);
  }
  if (typeof source === 'string' || source instanceof URL) return openPath(source);
  if (source instanceof Uint8Array) return [source];
  if (typeof source?.[Symbol.asyncIterator] === 'function') return source;
  throw badOption('source', 'a path, bytes or a stream', source);
}

function toBytes(chunk: unknown): Uint8Array {
  if (typeof chunk === 'string') return new TextEncoder().encode(chunk);
  if (chunk instanceof Uint8Array) return chunk;
  throw badOption('source', 'a stream of bytes or text', chunk);
}

async function* rawChunks(source: ByteSource, file: string | undefined): Chunks {
  try {
    for await (const chunk of openSource(source)) {
      const bytes = toBytes(chunk);
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
    }
  } catch (error) {
    throw explainReadError(error, file);
  }
}

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** The first `size` bytes or more (fewer if the stream is shorter), and the stream again from its start. */
export async function peek(chunks: Chunks, size: number): Promise<[head: Uint8Array, whole: Chunks]> {
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < size) {
    const next = await chunks.next();
    if (next.done) break;
    head = joinBytes(head, next.value);
  }
  async function* whole(): Chunks {
    try {
      yield head;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  }
  return [head, whole()];
}

/** Whether the bytes are gzipped. Other containers are refused by name. */
function isPacked(head: Uint8Array, file: string | undefined): boolean {
  const start = String.fromCharCode(...head.subarray(0, SIGNATURE_BYTES));
  const foreign = FOREIGN_SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (foreign) throw new InputError(`This is ${foreign[1]}`, { file });
  return start.startsWith('\x1f\x8b');
}

function gzipError(fault: InflateFault, file: string | undefined): InputError {
  const reason = typeof fault === 'object' ? `is corrupt (${fault.corrupt})` : 'is cut short';
  return new InputError(`The gzip stream ${reason}`, { file });
}

/** The bytes of a source in small chunks, inflated if they are gzipped. */
export async function* readBytes(source: ByteSource, file: string | undefined): Chunks {
  const raw = rawChunks(source, file);
  try {
    const [head, whole] = await peek(raw, SIGNATURE_BYTES);
    const fault = yield* isPacked(head, file) ? gunzipChunks(whole) : whole;
    if (fault) throw gzipError(fault, file);
  } finally {
    await raw.return();
  }
}

/** A file in memory, inflated if it is gzipped, but to no more than `mostBytes`. Plain bytes are not copied. */
export function unpackBytes(bytes: Uint8Array, mostBytes: number, file: string | undefined): Uint8Array {
  if (!isPacked(bytes, file)) return bytes;
  const plain = inflateWhole(bytes, mostBytes);
  if (plain === 'too-large') throw new LimitError(`It unpacks to more than the limit of ${mostBytes} bytes`, { file });
  if (typeof plain === 'string' || 'corrupt' in plain) throw gzipError(plain, file);
  if (isPacked(plain, file)) throw new InputError('It is compressed twice', { file });
  return plain;
}
