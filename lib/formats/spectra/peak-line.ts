import { describeValue } from '../../support/check.js';
import { parseNumber, parseNumberBeside } from '../text/numbers.js';
import type { Draft } from './record.js';

const [TAB, SPACE, POINT, ZERO] = [9, 32, 46, 48];
/** With no more digits, both they and their power of ten are exact doubles, so their quotient is correctly rounded. */
const MOST_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MOST_EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

function isSpace(code: number): boolean {
  return code === SPACE || code === TAB;
}

function endOfWord(text: string, start: number): number {
  let end = start;
  while (end < text.length && !isSpace(text.charCodeAt(end))) end++;
  return end;
}

/** Digits with at most one point, else NaN. Nearly all of a file is such numbers, and `Number` is slow on a substring. */
function plainDecimal(text: string, start: number, end: number): number {
  let digits = 0;
  let point = -1;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (code === POINT && point < 0 && at > start) point = at;
    else return NaN;
  }
  if (end - start > MOST_EXACT_DIGITS) return Number(text.slice(start, end));
  return end === start ? NaN : digits / POWERS_OF_TEN[point < 0 ? 0 : end - point - 1];
}

function parsePlainPeak(text: string): [mz: number, intensity: number] | undefined {
  const gap = endOfWord(text, 0);
  let second = gap;
  while (second < text.length && isSpace(text.charCodeAt(second))) second++;
  const mz = plainDecimal(text, 0, gap);
  const intensity = plainDecimal(text, second, endOfWord(text, second));
  return Number.isNaN(mz + intensity) ? undefined : [mz, intensity];
}

export function startsLikeNumber(line: string): boolean {
  return /^[+-]?[.,]?\d/.test(line);
}

/** Whether a line after a name is more of it, such as `2,6-dione)`: its first word is no number, and it is no peak. */
export function isWrappedText(line: string): boolean {
  return (
    !/^"?[+-]?[\d.]+(?:e[+-]?\d+)?(?:$|[\s;"])|^(?:nan|inf(?:inity)?)\s/i.test(line) && parsePeak(line) === undefined
  );
}

/** The m/z and intensity at the start of `text`, apart by spaces, a semicolon, a colon or a comma. */
export function parsePeak(text: string): [mz: number, intensity: number] | undefined {
  const plain = parsePlainPeak(text);
  if (plain) return plain;
  let words = text.split(/[\s;:"#]+/, 8).filter((word) => word !== '' && word !== ',');
  // A comma parts the two if nothing else does, or if the m/z has its decimal point already.
  if (words.length === 1 || /^\d+\.\d+,\d/.test(words[0] ?? '')) words = words[0].split(',', 2);
  if (words.length < 2) return undefined;
  const mz = parseNumber(words[0].replace(/,$/, ''));
  const intensity = parseNumberBeside(words[1].replace(/,$/, ''), words[0]);
  return mz === undefined || intensity === undefined ? undefined : [mz, intensity];
}

/** Adds the peak in `text`, and ignores what follows it: a charge, a relative intensity or an annotation. */
export function readPeak(draft: Draft, text: string, line: number): void {
  if (draft.header.error !== undefined) return;
  const peak = parsePeak(text);
  if (peak) draft.addPeak(peak[0], peak[1], line);
  else draft.fail(`Expected a peak (m/z and intensity), but found ${describeValue(text)}`, line);
}
