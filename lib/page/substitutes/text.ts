import * as zlib from 'pako';
import type * as Original from '../../formats/text/node.js';
import { InputError } from '../../support/errors.js';

const CHUNK_BYTES = 1 << 16;
/** zlib's code for the largest window, and either a gzip or a zlib header. */
const EITHER_HEADER = 15 + 32;
const GZIP_FIRST_BYTE = 0x1f;

/** As Node's zlib, it reads gzip members that follow each other, and leaves any other bytes after the end. */
class Inflater {
  private readonly stream = new zlib.ZStream();
  private hasEnded = false;
  private corruption: string | undefined;

  constructor(private readonly chunkBytes: number) {
    zlib.zlibInflateInit2(this.stream, EITHER_HEADER);
  }

  /** What is wrong with the data, if there is no more of it. */
  fault(): Original.InflateFault | undefined {
    if (this.corruption !== undefined) return { corrupt: this.corruption };
    return this.hasEnded ? undefined : 'cut-short';
  }

  *read(input: Uint8Array): Generator<Uint8Array, void> {
    const stream = Object.assign(this.stream, { input, next_in: 0, avail_in: input.length });
    while (this.corruption === undefined) {
      if (this.hasEnded && input[stream.next_in] !== GZIP_FIRST_BYTE) return;
      if (this.hasEnded) zlib.zlibInflateReset(stream);
      Object.assign(stream, { output: new Uint8Array(this.chunkBytes), next_out: 0, avail_out: this.chunkBytes });
      const status = zlib.zlibInflate(stream, zlib.Z_NO_FLUSH);
      this.hasEnded = status === zlib.Z_STREAM_END;
      if (!this.hasEnded && status !== zlib.Z_OK && status !== zlib.Z_BUF_ERROR) this.corruption = stream.msg;
      if (stream.next_out > 0) yield stream.output.subarray(0, stream.next_out);
      if (stream.avail_in === 0 && stream.avail_out > 0) return;
    }
  }
}

export const inflateWhole: typeof Original.inflateWhole = (bytes, mostBytes) => {
  const inflater = new Inflater(Math.min(CHUNK_BYTES, 64 + 4 * bytes.length));
  const chunks: [Uint8Array, number][] = [];
  let length = 0;
  for (const chunk of inflater.read(bytes)) {
    chunks.push([chunk, length]);
    length += chunk.length;
    if (length > mostBytes) return 'too-large';
  }
  const whole = new Uint8Array(length);
  for (const [chunk, offset] of chunks) whole.set(chunk, offset);
  return inflater.fault() ?? whole;
};

export const gunzipChunks: typeof Original.gunzipChunks = async function* (chunks) {
  const inflater = new Inflater(CHUNK_BYTES);
  for await (const chunk of chunks) {
    yield* inflater.read(chunk);
    if (typeof inflater.fault() === 'object') break;
  }
  return inflater.fault();
};

export const pathOf: typeof Original.pathOf = (url) => url.href;

export const openPath: typeof Original.openPath = (path) => {
  throw new InputError('A browser opens no file by its name', { file: String(path) });
};

/** A browser refuses a folder, and a file that has changed since it was chosen. */
export const explainReadError: typeof Original.explainReadError = (error, file) =>
  error instanceof DOMException
    ? new InputError('Cannot read the file: it is a folder, or has changed or gone; choose it again', { file })
    : error;
