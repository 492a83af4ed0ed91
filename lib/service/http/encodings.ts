// The Content-Encoding of a request.
import { brotliDecompressSync, inflateRawSync, inflateSync, type ZlibOptions } from 'node:zlib';
import { unpackBytes } from '../../formats/text/bytes.js';
import { describeValue } from '../../support/check.js';
import { InputError, LimitError } from '../../support/errors.js';
import { messageOf } from '../packed-error.js';

/** By the standard, deflate has zlib's header, but some clients leave it out. */
function inflate(bytes: Uint8Array, options: ZlibOptions): Uint8Array {
  const hasHeader = (bytes[0] & 0x0f) === 8 && ((bytes[0] << 8) | bytes[1]) % 31 === 0;
  return (hasHeader ? inflateSync : inflateRawSync)(bytes, options);
}

const DECODERS = { br: brotliDecompressSync, deflate: inflate };
export const ENCODINGS = ['gzip', 'deflate', 'br'] as const;
const MOST_ENCODINGS = 2;

export type Encoding = (typeof ENCODINGS)[number];

/** The encodings in the order in which they were applied. Throws an error with the status 415 for any other. */
export function readEncodings(header = ''): Encoding[] {
  const names = header
    .toLowerCase()
    .split(',')
    .map((name) => name.trim().replace(/^x-gzip$/, 'gzip'))
    .filter((name) => name !== '' && name !== 'identity');
  const known = names.filter((name): name is Encoding => ENCODINGS.includes(name as Encoding));
  if (known.length === names.length && known.length <= MOST_ENCODINGS) return known;
  const message = `The Content-Encoding ${describeValue(header)} is not supported: use one of ${ENCODINGS.join(', ')}`;
  throw Object.assign(new Error(message), { statusCode: 415 });
}

export function decodeBody(body: Uint8Array, encodings: readonly Encoding[], limit: number, file: string): Uint8Array {
  return encodings.reduceRight((bytes, encoding) => {
    if (encoding === 'gzip') return unpackBytes(bytes, limit, file);
    try {
      return DECODERS[encoding](bytes, { maxOutputLength: limit });
    } catch (error) {
      const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
      if (isTooLarge) throw new LimitError(`It unpacks to more than the limit of ${limit} bytes`, { file });
      throw new InputError(`It is not valid ${encoding}: ${messageOf(error)}`, { file });
    }
  }, body);
}
