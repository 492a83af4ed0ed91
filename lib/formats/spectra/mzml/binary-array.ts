import { inflateSync } from 'node:zlib';
import { InputError, LimitError } from '../../../support/errors.js';
import { MOST_PEAKS } from '../limits.js';
import { type Params, TERM } from './params.js';

/** A `binaryDataArray`, still encoded. */
export interface BinaryArray {
  readonly params: Params;
  /** The number of values that the file announces. */
  readonly length: number;
  base64: string;
}

interface NumberType {
  readonly bytes: number;
  read(view: DataView, at: number): number;
}

const NUMBER_TYPES: Record<string, NumberType> = {
  [TERM.float64]: { bytes: 8, read: (view, at) => view.getFloat64(at, true) },
  [TERM.float32]: { bytes: 4, read: (view, at) => view.getFloat32(at, true) },
  [TERM.int64]: { bytes: 8, read: (view, at) => Number(view.getBigInt64(at, true)) },
  [TERM.int32]: { bytes: 4, read: (view, at) => view.getInt32(at, true) },
};

/** Known by accession, for writers that leave out or shorten the name. */
const NUMPRESS = /^MS:100(?:231[234]|274[678])$/;

function refuseOtherCompression(params: Params): void {
  const other = params
    .all()
    .filter(({ accession }) => accession !== TERM.zlib && accession !== TERM.noCompression)
    .find(({ accession, name }) => NUMPRESS.test(accession) || /compress|numpress|zstd|encoding/i.test(name));
  if (!other) return;
  const name = other.name || 'MS-Numpress';
  throw new InputError(`${name} (${other.accession}) is not supported; convert the file with zlib or no compression`);
}

function tooLong(): LimitError {
  return new LimitError(`An array has more than ${MOST_PEAKS} values, which is the limit; is it profile data?`);
}

function inflate(bytes: Buffer, mostBytes: number): Buffer {
  try {
    return inflateSync(bytes, { maxOutputLength: mostBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLong();
    throw new InputError(`An array is not valid zlib data (${(error as Error).message})`);
  }
}

/** The values of an array: little-endian numbers, perhaps deflated, in base64. Throws an InputError without a place. */
export function decodeArray({ params, length, base64 }: BinaryArray): Float64Array {
  refuseOtherCompression(params);
  if (length > MOST_PEAKS) throw tooLong();
  const type = Object.entries(NUMBER_TYPES).find(([accession]) => params.has(accession))?.[1];
  if (!type) throw new InputError('An array holds neither floats nor integers of 32 or 64 bits');
  const encoded = Buffer.from(base64, 'base64');
  const bytes = params.has(TERM.zlib) && encoded.length > 0 ? inflate(encoded, MOST_PEAKS * type.bytes) : encoded;
  const count = bytes.length / type.bytes;
  if (count > MOST_PEAKS) throw tooLong();
  if (!Number.isInteger(count) || (count !== length && !Number.isNaN(length))) {
    throw new InputError(`An array announces ${length} values of ${type.bytes} bytes, but has ${bytes.length} bytes`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(count);
  for (let at = 0; at < count; at++) values[at] = type.read(view, at * type.bytes);
  return values;
}
