// The three codecs of MS-Numpress (Teleman et al. 2014), as the project's README describes them.
import { InputError } from '../../../support/errors.js';
import { MOST_PEAKS } from '../limits.js';
import { tooLong, viewOf } from '../xml/binary.js';

const SCALE_BYTES = 8;
/** An integer takes nine half bytes at most. */
export const MOST_NUMPRESS_BYTES = SCALE_BYTES + 5 * MOST_PEAKS;

function corrupt(): InputError {
  return new InputError('An array is not valid MS-Numpress data');
}

/**
 * Integers of 32 bits, in half bytes. The first says how many of the highest are 0 (up to 8) or f (8 more); the others
 * follow, lowest first. A last half byte of 0 is padding.
 */
function readIntegers(bytes: Uint8Array): number[] {
  const half = (at: number): number => (bytes[at >> 1] >> (at & 1 ? 0 : 4)) & 0xf;
  const end = 2 * bytes.length;
  const integers: number[] = [];
  for (let at = 0; at < end && !(at === end - 1 && half(at) === 0); ) {
    const head = half(at++);
    const count = head <= 8 ? 8 - head : 16 - head;
    if (at + count > end) throw corrupt();
    let value = head <= 8 ? 0 : -1 << (4 * count);
    for (let place = 0; place < count; place++) value |= half(at++) << (4 * place);
    if (integers.push(value) > MOST_PEAKS) throw tooLong();
  }
  return integers;
}

function readScale(bytes: Uint8Array): number {
  if (bytes.length < SCALE_BYTES) throw corrupt();
  return viewOf(bytes).getFloat64(0);
}

/** Fixed-point values: two in full, then what each adds to the straight line through the two before it. */
export function decodeLinear(bytes: Uint8Array): Float64Array {
  const scale = readScale(bytes);
  const end = Math.min(bytes.length, SCALE_BYTES + 8);
  if (end % 4 !== 0) throw corrupt();
  const values: number[] = [];
  for (let at = SCALE_BYTES; at < end; at += 4) values.push(viewOf(bytes).getUint32(at, true));
  for (const residual of readIntegers(bytes.subarray(end))) {
    values.push(2 * values[values.length - 1] - values[values.length - 2] + residual);
  }
  return Float64Array.from(values, (value) => value / scale);
}

/** Whole counts. */
export function decodePic(bytes: Uint8Array): Float64Array {
  return Float64Array.from(readIntegers(bytes), (value) => value >>> 0);
}

/** The logarithm of one more than each value, as a fixed-point number of two bytes. */
export function decodeSlof(bytes: Uint8Array): Float64Array {
  const scale = readScale(bytes);
  const length = (bytes.length - SCALE_BYTES) / 2;
  if (!Number.isInteger(length)) throw corrupt();
  if (length > MOST_PEAKS) throw tooLong();
  const view = viewOf(bytes);
  return Float64Array.from({ length }, (_, at) => Math.expm1(view.getUint16(SCALE_BYTES + 2 * at, true) / scale));
}
