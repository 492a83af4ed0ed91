// Arrays of numbers, as mzML and mzXML put them into text. Faults are InputErrors without a place.
import { InputError, LimitError } from '../../../support/errors.js';
import { inflateWhole } from '../../text/node.js';
import { MOST_PEAKS } from '../limits.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const SEXTETS = Int8Array.from({ length: 128 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)));

export interface NumberType {
  readonly bytes: number;
  read(view: DataView, at: number, isLittleEndian: boolean): number;
}

export const FLOAT64: NumberType = { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) };
export const FLOAT32: NumberType = { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) };
export const INT64: NumberType = { bytes: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) };
export const INT32: NumberType = { bytes: 4, read: (view, at, little) => view.getInt32(at, little) };

export function tooLong(): LimitError {
  return new LimitError(`An array has more than ${MOST_PEAKS} values, which is the limit; is it profile data?`);
}

/** Skips line breaks and padding. */
export function decodeBase64(text: string): Uint8Array {
  const bytes = new Uint8Array(Math.ceil((text.length * 3) / 4));
  let size = 0;
  let held = 0;
  let bits = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const sextet = code < SEXTETS.length ? SEXTETS[code] : -1;
    if (sextet < 0) continue;
    held = (held << 6) | sextet;
    bits += 6;
    if (bits < 8) continue;
    bits -= 8;
    bytes[size++] = held >> bits;
  }
  return bytes.subarray(0, size);
}

export function inflate(bytes: Uint8Array, mostBytes: number): Uint8Array {
  const inflated = bytes.length === 0 ? bytes : inflateWhole(bytes, mostBytes);
  if (inflated === 'too-large') throw tooLong();
  if (inflated === 'cut-short') throw new InputError('An array is not valid zlib data (it is cut short)');
  if ('corrupt' in inflated) throw new InputError(`An array is not valid zlib data (${inflated.corrupt})`);
  return inflated;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** `announced` is the number of values that the file states, or NaN. */
export function readNumbers(
  bytes: Uint8Array,
  type: NumberType,
  isLittleEndian: boolean,
  announced: number,
): Float64Array {
  const count = bytes.length / type.bytes;
  if (!Number.isInteger(count) || (count !== announced && !Number.isNaN(announced))) {
    throw new InputError(
      `An array announces ${announced} values of ${type.bytes} bytes, but has ${bytes.length} bytes`,
    );
  }
  const view = viewOf(bytes);
  const values = new Float64Array(count);
  for (let at = 0; at < count; at++) values[at] = type.read(view, at * type.bytes, isLittleEndian);
  return values;
}
