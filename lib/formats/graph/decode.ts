import { createRequire } from 'node:module';
import { InputError, LimitError } from '../../support/errors.js';

/** Room for the most edges that a graph may have, at 50 bytes each. */
export const MOST_GRAPH_BYTES = 2 ** 30;

function tooLarge(file: string | undefined): LimitError {
  return new LimitError(`The file is larger than the limit of ${MOST_GRAPH_BYTES} bytes`, { file });
}

export function checkFileSize(size: number, file: string | undefined): void {
  if (size > MOST_GRAPH_BYTES) throw tooLarge(file);
}

function gunzip(bytes: Buffer, file: string | undefined): Buffer {
  // Loaded on demand, to keep start-up short.
  const zlib = createRequire(import.meta.url)('node:zlib') as typeof import('node:zlib');
  try {
    return zlib.gunzipSync(bytes, { maxOutputLength: MOST_GRAPH_BYTES, chunkSize: 1 << 18 });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(file);
    throw new InputError(`The gzip data is damaged (${message})`, { file });
  }
}

/** A graph file is ASCII, so UTF-16 comes down to every other byte. Any other character becomes a question mark. */
function narrow(bytes: Buffer, lowByte: 0 | 1): Buffer {
  const text = Buffer.allocUnsafe(bytes.length >>> 1);
  for (let index = 0; index < text.length; index++) {
    const low = bytes[2 * index + lowByte];
    text[index] = low < 0x80 && bytes[2 * index + 1 - lowByte] === 0 ? low : 0x3f;
  }
  return text;
}

function withoutEncoding(bytes: Buffer): Buffer {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return bytes.subarray(3);
  if (first === 0xff && second === 0xfe) return narrow(bytes.subarray(2), 0);
  if (first === 0xfe && second === 0xff) return narrow(bytes.subarray(2), 1);
  if (first > 0 && second === 0) return narrow(bytes, 0);
  return first === 0 && second > 0 ? narrow(bytes, 1) : bytes;
}

/** The plain bytes of a graph file, which may be gzipped, in UTF-16, or start with a byte-order mark. */
export function decode(source: Uint8Array | string, file: string | undefined): Buffer {
  checkFileSize(source.length, file);
  const bytes =
    typeof source === 'string' ? Buffer.from(source) : Buffer.from(source.buffer, source.byteOffset, source.length);
  return withoutEncoding(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(bytes, file) : bytes);
}
