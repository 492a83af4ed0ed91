import { describeValue } from '../../support/check.js';
import { parseNumber } from '../text/numbers.js';
import type { Draft } from './record.js';

/** Nearly every line of a file is like this one, so it gets a path of its own. */
const PLAIN_PEAK = /^(\d+(?:\.\d+)?)[ \t]+(\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

export function startsLikeNumber(line: string): boolean {
  return /^[+-]?[.,]?\d/.test(line);
}

/** The m/z and intensity at the start of `text`, apart by spaces, a semicolon, a colon or a comma. */
export function parsePeak(text: string): [mz: number, intensity: number] | undefined {
  const plain = PLAIN_PEAK.exec(text);
  if (plain) return [Number(plain[1]), Number(plain[2])];
  let words = text.split(/[\s;:"#]+/, 8).filter((word) => word !== '' && word !== ',');
  // A comma parts the two if nothing else does, or if the m/z has its decimal point already.
  if (words.length === 1 || /^\d+\.\d+,\d/.test(words[0] ?? '')) words = words[0].split(',', 2);
  if (words.length < 2) return undefined;
  const mz = parseNumber(words[0].replace(/,$/, ''));
  const intensity = parseNumber(words[1].replace(/,$/, ''), words[0].includes('.'));
  return mz === undefined || intensity === undefined ? undefined : [mz, intensity];
}

/** Adds the peak in `text`, and ignores what follows it: a charge, a relative intensity or an annotation. */
export function readPeak(draft: Draft, text: string, line: number): void {
  if (draft.header.error !== undefined) return;
  const peak = parsePeak(text);
  if (peak) draft.addPeak(peak[0], peak[1], line);
  else draft.fail(`Expected a peak (m/z and intensity), but found ${describeValue(text)}`, line);
}
