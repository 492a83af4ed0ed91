// All that reading bytes needs of Node. A bundle for the browser puts a file with the same exports in its place.
import { fileURLToPath } from 'node:url';
import { InputError } from '../../support/errors.js';
import { describeSystemError, isSystemError } from '../../support/system-error.js';

/** Loads on demand, to keep start-up short. */
const zlib = (): typeof import('node:zlib') => process.getBuiltinModule('node:zlib');

/** Deflate expands a thousandfold at most, so this much gzip data yields under 9 MB at a time. */
const GZIP_SLICE_BYTES = 1 << 13;

/** The fault of compressed data, which its reader puts into words. */
export type InflateFault = 'too-large' | 'cut-short' | { readonly corrupt: string };

function faultOf({ code, message }: NodeJS.ErrnoException): InflateFault {
  if (code === 'ERR_BUFFER_TOO_LARGE') return 'too-large';
  return code === 'Z_BUF_ERROR' ? 'cut-short' : { corrupt: message };
}

export function pathOf(url: URL): string {
  return fileURLToPath(url);
}

/** The chunks of a file, or of standard input for `-`. */
export function openPath(path: string | URL): AsyncIterable<Uint8Array> {
  return path === '-' ? process.stdin : process.getBuiltinModule('node:fs').createReadStream(path);
}

/** A refusal of the operating system as an InputError; any other error as it is. */
export function explainReadError(error: unknown, file: string | undefined): unknown {
  if (!isSystemError(error)) return error;
  return new InputError(`Cannot read the file: ${describeSystemError(error)}`, { file });
}

/** Inflates gzip or zlib data in one piece, and stops at `mostBytes`. */
export function inflateWhole(bytes: Uint8Array, mostBytes: number): Uint8Array | InflateFault {
  try {
    const chunkSize = Math.min(1 << 18, 64 + 4 * bytes.length);
    return zlib().unzipSync(bytes, { maxOutputLength: mostBytes, chunkSize });
  } catch (error) {
    return faultOf(error as NodeJS.ErrnoException);
  }
}

/**
 * Inflates a gzip stream, and returns its fault if it has one. It is driven by hand, because a piped stream drops what
 * it has already inflated when it meets a fault.
 */
export async function* gunzipChunks(
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, InflateFault | undefined> {
  const inflater = zlib().createGunzip({ chunkSize: 1 << 16 });
  const inflated: Uint8Array[] = [];
  let fault: InflateFault | undefined;
  let wake = (): void => {};
  inflater.on('data', (chunk: Uint8Array) => inflated.push(chunk));
  inflater.on('error', (error) => {
    fault = faultOf(error);
  });
  inflater.on('close', () => wake());

  async function feed(slice?: Uint8Array): Promise<Uint8Array[]> {
    if (inflater.destroyed) return [];
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (slice) inflater.write(slice, () => resolve());
      else inflater.end();
    });
    return inflated.splice(0);
  }

  try {
    for await (const chunk of chunks) {
      for (let start = 0; start < chunk.length; start += GZIP_SLICE_BYTES) {
        yield* await feed(chunk.subarray(start, start + GZIP_SLICE_BYTES));
        if (fault) return fault;
      }
    }
    yield* await feed();
    return fault;
  } finally {
    inflater.destroy();
  }
}
