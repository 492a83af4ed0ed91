import { InputError } from '../../../support/errors.js';
import { MOST_PEAKS } from '../limits.js';
import {
  decodeBase64,
  FLOAT32,
  FLOAT64,
  INT32,
  INT64,
  inflate,
  type NumberType,
  readNumbers,
  tooLong,
} from '../xml/binary.js';
import { decodeLinear, decodePic, decodeSlof, MOST_NUMPRESS_BYTES } from './numpress.js';
import { type Params, TERM } from './params.js';

/** A `binaryDataArray`, still encoded. */
export interface BinaryArray {
  readonly params: Params;
  /** The number of values that the file announces. */
  readonly length: number;
  text: string;
}

interface Compression {
  readonly isDeflated?: boolean;
  readonly numpress?: (bytes: Uint8Array) => Float64Array;
  /** What was taken from the value at `at`, from the third on, given those before it. */
  readonly prediction?: (values: Float64Array, at: number) => number;
}

const NUMBER_TYPES: Record<string, NumberType> = {
  [TERM.float64]: FLOAT64,
  [TERM.float32]: FLOAT32,
  [TERM.int64]: INT64,
  [TERM.int32]: INT32,
};

const COMPRESSIONS = new Map<string, Compression>([
  ['MS:1000576', {}],
  ['MS:1000574', { isDeflated: true }],
  ['MS:1002312', { numpress: decodeLinear }],
  ['MS:1002313', { numpress: decodePic }],
  ['MS:1002314', { numpress: decodeSlof }],
  ['MS:1002746', { numpress: decodeLinear, isDeflated: true }],
  ['MS:1002747', { numpress: decodePic, isDeflated: true }],
  ['MS:1002748', { numpress: decodeSlof, isDeflated: true }],
  // Truncation only clears the lowest bits. The predictions are those of mzMLb (Bhamber et al. 2021).
  ['MS:1003088', { isDeflated: true }],
  ['MS:1003089', { isDeflated: true, prediction: (values, at) => values[at - 1] - values[0] }],
  ['MS:1003090', { isDeflated: true, prediction: (values, at) => 2 * values[at - 1] - values[at - 2] - values[1] }],
]);

/** Known by accession, for writers that leave out or shorten the name. */
const ZSTANDARD = /^MS:100378[0-5]$/;

/** Older writers state MS-Numpress and zlib in two terms. */
function compressionOf(params: Params): Compression {
  const compression: Compression = {};
  for (const { accession, name } of params.all()) {
    if (COMPRESSIONS.has(accession)) {
      Object.assign(compression, COMPRESSIONS.get(accession));
    } else if (ZSTANDARD.test(accession) || /compress|numpress|zstd|encoding/i.test(name)) {
      throw new InputError(
        `${name || 'Zstandard'} (${accession}) is not supported; convert the file with zlib or no compression`,
      );
    }
  }
  return compression;
}

/** The values of an array. Throws an InputError without a place. */
export function decodeArray({ params, length, text }: BinaryArray): Float64Array {
  const { isDeflated, numpress, prediction } = compressionOf(params);
  if (length > MOST_PEAKS) throw tooLong();
  const unpack = (mostBytes: number): Uint8Array =>
    isDeflated ? inflate(decodeBase64(text), mostBytes) : decodeBase64(text);
  if (numpress) {
    const bytes = unpack(MOST_NUMPRESS_BYTES);
    const values = bytes.length > 0 ? numpress(bytes) : new Float64Array(0);
    if (values.length === length || Number.isNaN(length)) return values;
    throw new InputError(`An array announces ${length} values, but has ${values.length}`);
  }
  const type = Object.entries(NUMBER_TYPES).find(([accession]) => params.has(accession))?.[1];
  if (!type) throw new InputError('An array holds neither floats nor integers of 32 or 64 bits');
  const values = readNumbers(unpack(MOST_PEAKS * type.bytes), type, true, length);
  for (let at = 2; prediction && at < values.length; at++) {
    // Rounding errors would add up, unless each value is rounded as the writer did.
    const value = values[at] + prediction(values, at);
    values[at] = type === FLOAT32 ? Math.fround(value) : value;
  }
  return values;
}
