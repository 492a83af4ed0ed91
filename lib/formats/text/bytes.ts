import { createReadStream } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createGunzip } from 'node:zlib';
import { badOption } from '../../support/check.js';
import { InputError } from '../../support/errors.js';
import { describeSystemError, isSystemError } from '../../support/system-error.js';

/** A path, `-` for standard input, the bytes of a file, or a stream of them. A string is always a path. */
export type ByteSource = string | URL | Uint8Array | AsyncIterable<Uint8Array | string>;

export type Chunks = AsyncGenerator<Buffer, void>;

const CHUNK_BYTES = 1 << 16;
/** Deflate expands a thousandfold at most, so this much gzip data yields under 9 MB at a time. */
const GZIP_SLICE_BYTES = 1 << 13;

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
  if (source instanceof URL) return fileURLToPath(source);
  if (typeof source !== 'string') return undefined;
  return source === '-' ? '<stdin>' : source;
}

function openSource(source: ByteSource): AsyncIterable<unknown> | Iterable<unknown> {
  if (source === '-') return process.stdin;
  if (typeof source === 'string' && /[\r\n\0]/.test(source)) {
    throw badOption('source', 'a path (pass the text of a file as Buffer.from(text))', source);
  }
  if (typeof source === 'string' || source instanceof URL) return createReadStream(source);
  if (source instanceof Uint8Array) return [source];
  if (typeof source?.[Symbol.asyncIterator] === 'function') return source;
  throw badOption('source', 'a path, bytes or a stream', source);
}

function toBuffer(chunk: unknown): Buffer {
  if (typeof chunk === 'string') return Buffer.from(chunk);
  if (chunk instanceof Uint8Array) return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  throw badOption('source', 'a stream of bytes or text', chunk);
}

function* slices(bytes: Buffer, size: number): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

async function* rawChunks(source: ByteSource, file: string | undefined): Chunks {
  try {
    for await (const chunk of openSource(source)) yield* slices(toBuffer(chunk), CHUNK_BYTES);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new InputError(`Cannot be read: ${describeSystemError(error)}`, { file });
  }
}

/** The first `size` bytes or more (fewer if the stream is shorter), and the stream again from its start. */
export async function peek(chunks: Chunks, size: number): Promise<[head: Buffer, whole: Chunks]> {
  let head: Buffer = Buffer.alloc(0);
  while (head.length < size) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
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

/** Driven by hand, because a piped stream drops what it has already inflated when it meets a fault. */
async function* gunzip(chunks: Chunks, file: string | undefined): Chunks {
  const inflater = createGunzip({ chunkSize: CHUNK_BYTES });
  const inflated: Buffer[] = [];
  let fault: NodeJS.ErrnoException | undefined;
  let wake = (): void => {};
  inflater.on('data', (chunk: Buffer) => inflated.push(chunk));
  inflater.on('error', (error) => {
    fault = error;
  });
  inflater.on('close', () => wake());

  async function* feed(slice?: Buffer): Chunks {
    if (inflater.destroyed) return;
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (slice) inflater.write(slice, () => resolve());
      else inflater.end();
    });
    yield* inflated.splice(0);
    if (!fault) return;
    const reason = fault.code === 'Z_BUF_ERROR' ? 'is cut short' : `is corrupt (${fault.message})`;
    throw new InputError(`The gzip stream ${reason}`, { file });
  }

  try {
    for await (const chunk of chunks) for (const slice of slices(chunk, GZIP_SLICE_BYTES)) yield* feed(slice);
    yield* feed();
  } finally {
    inflater.destroy();
  }
}

/** The bytes of a source in small chunks, inflated if they are gzipped. Other containers are refused by name. */
export async function* readBytes(source: ByteSource, file: string | undefined): Chunks {
  const raw = rawChunks(source, file);
  const [head, whole] = await peek(raw, 8);
  const start = head.toString('latin1', 0, 8);
  const foreign = FOREIGN_SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (foreign) {
    await raw.return();
    throw new InputError(`This is ${foreign[1]}`, { file });
  }
  yield* start.startsWith('\x1f\x8b') ? gunzip(whole, file) : whole;
}
