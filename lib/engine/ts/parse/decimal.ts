const ZERO = 0x30;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const LOWER_E = 0x65;

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

export interface Cursor {
  readonly text: Buffer;
  at: number;
}

/** The value of the digit at a place; 10 or more if there is none. */
export function digitAt(text: Uint8Array, at: number): number {
  return at < text.length ? (text[at] - ZERO) & 0xff : 10;
}

/** The byte at a place, and a line feed past the end. */
export function byteAt(text: Uint8Array, at: number): number {
  return at < text.length ? text[at] : 0x0a;
}

function upperHalf(value: number): number {
  return 134217729 * value - (134217729 * value - value);
}

/** a · b − product exactly, where product is the rounded a · b (Dekker). */
function productError(a: number, b: number, product: number): number {
  const upperA = upperHalf(a);
  const upperB = upperHalf(b);
  return upperA * upperB - product + upperA * (b - upperB) + (a - upperA) * upperB + (a - upperA) * (b - upperB);
}

/**
 * The double nearest to (high + low + f) / power, where f is 0 or, if digits were cut off, unknown in [0, 1); NaN if
 * that is too close to call. native/parse/decimal.hpp has the argument.
 */
function divide(high: number, low: number, isCutOff: boolean, power: number): number {
  const quotient = high / power;
  const product = quotient * power;
  const remainder = high - product - productError(quotient, power, product) + low;
  const doubt = Math.abs(remainder) * 2 ** -48 + (isCutOff ? 1.001 : 0);
  const result = quotient + (remainder - doubt) / power;
  return result === quotient + (remainder + doubt) / power ? result : NaN;
}

/** The place after an exponent such as e-12; `at` if there is none. */
function skipExponent(text: Uint8Array, at: number): number {
  if ((byteAt(text, at) | 0x20) !== LOWER_E) return at;
  const sign = byteAt(text, at + 1);
  let next = sign === MINUS || sign === PLUS ? at + 2 : at + 1;
  if (digitAt(text, next) > 9) return at;
  while (digitAt(text, next) < 10) next++;
  return next;
}

/** Reads a number such as -1.5e3, correctly rounded, and moves the cursor past it. NaN if there is none. */
export function readDecimal(cursor: Cursor): number {
  const { text } = cursor;
  const sign = byteAt(text, cursor.at);
  const begin = sign === MINUS || sign === PLUS ? cursor.at + 1 : cursor.at;

  // The first 19 digits that count are leading · scale + trailing, and a double holds each of the three exactly.
  let leading = 0;
  let trailing = 0;
  let scale = 1;
  let cutOff = 0;
  let point = -1;
  let at = begin;
  for (; ; at++) {
    const digit = digitAt(text, at);
    if (digit > 9) {
      if (point >= 0 || byteAt(text, at) !== POINT) break;
      point = at;
    } else if (leading < 1e14) {
      leading = 10 * leading + digit;
    } else if (scale < 1e4) {
      trailing = 10 * trailing + digit;
      scale *= 10;
    } else {
      cutOff++;
    }
  }
  if (at - begin === (point < 0 ? 0 : 1)) return NaN;
  cursor.at = skipExponent(text, at);

  const decimals = (point < 0 ? 0 : at - point - 1) - cutOff;
  let value = NaN;
  if (cursor.at === at && decimals >= 0 && decimals < POWERS_OF_TEN.length) {
    const high = leading * scale;
    const power = POWERS_OF_TEN[decimals];
    value = scale === 1 ? high / power : divide(high, productError(leading, scale, high) + trailing, cutOff > 0, power);
  }
  if (Number.isNaN(value)) value = Number(text.toString('latin1', begin, cursor.at));
  return sign === MINUS ? -value : value;
}
