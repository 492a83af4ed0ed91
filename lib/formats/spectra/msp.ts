import { parseNumber } from '../text/numbers.js';
import { type FieldName, Fields, normaliseKey } from './fields.js';
import { MOST_PEAKS } from './limits.js';
import { LineParser } from './parser.js';
import { isWrappedText, parsePeak, readPeak, startsLikeNumber } from './peak-line.js';
import type { Draft } from './record.js';

/** In `Comments`, MoNA quotes each `key=value`, and NIST writes `Parent=399.25` bare. */
const COMMENT_PAIR = /"([^"=]{1,40})=([^"]*)"|(?:^|[\s;])(\w{1,40})=([^\s;"]+)|"[^"]*"/g;
const KEYS_IN_COMMENTS = new Set(['parent', 'precursormz', 'precursortype', 'adduct', 'ionmode', 'ionizationmode']);

const ACCESSION = /^MS:\d{7}\|/i;

/** A line may hold several peaks, each ended by a semicolon or put in brackets. Quoted annotations are dropped. */
function splitPeaks(line: string): string[] {
  if (!/[;"]|^[([{]/.test(line)) return [line];
  const bare = line.replace(/"[^"]*"?/g, ' ');
  const pieces = /^[([{]/.test(bare) ? bare.split(/[()[\]{};]/) : bare.split(';');
  // In `57,07;100` the semicolon parts the m/z from the intensity.
  if (pieces.length === 2 && /^[\d.,]+$/.test(pieces[0].trim()) && pieces[1].trim() !== '') return [bare];
  return pieces.map((piece) => piece.trim()).filter((piece) => !/^,?$/.test(piece));
}

/** Whether a line that starts with a digit is the rest of a wrapped value, such as `2,6-dione` or `5 mg/L`. */
function isWords(line: string): boolean {
  if (!/[a-df-z]/i.test(line)) return false;
  return /^\d+ +[a-z]{2}/i.test(line) || (isWrappedText(line) && splitPeaks(line).every(isWrappedText));
}

/** The numbers after a peak, if they could be more peaks. */
function numbersAfterPeak(piece: string): number[] {
  if (/^[\d.]+\s+[\d.]+$/.test(piece)) return [];
  const words = piece.split(/,?[\s:]+|(?<=\.\d{1,20}),/);
  if (words.length < 4 || words.length % 2 === 1) return [];
  const numbers = words.slice(2).map((word) => parseNumber(word));
  return numbers.every((number) => number !== undefined) ? numbers : [];
}

/** mzVault writes `MS:1000744|Selected Ion m/z = 254.06`, `Precursor_type = M+H`, and `MS:1000130|Positive scan`. */
function splitHeader(line: string): [key: string, value: string] | undefined {
  const bare = line.replace(ACCESSION, '');
  if (/^(?:positive|negative) scan$/i.test(bare)) return ['polarity', bare];
  const [colon, equals] = [bare.indexOf(':'), bare.indexOf('=')];
  const usesEquals = equals > 0 && (colon < 0 || equals < colon);
  const at = usesEquals ? equals : colon;
  return at > 0 ? [bare.slice(0, at), bare.slice(at + 1)] : undefined;
}

/**
 * NIST's text format, also as MoNA, MS-DIAL and mzVault write it: `Key: value` lines, then peaks. In the `.mat` files of
 * MS-DIAL and MS-FINDER, a record has a list of peaks under each `MSTYPE`.
 */
export class MspParser extends LineParser {
  private fields = new Fields();
  private hasName = false;
  private inPeaks = false;
  private afterBlank = false;
  private lastField: FieldName | undefined;
  /** `40 147 41 57` is two peaks, or one with more columns. `Num Peaks` tells which, once the record has ended. */
  private doubtful: number[] = [];

  protected readLine(line: string): void {
    if (line === '') {
      if (this.draft && this.draft.peakCount > 0 && this.hasAnnouncedPeaks(this.draft)) this.close();
    } else if (this.isPeakLine(line)) {
      if (!this.inPeaks && isWords(line)) this.readStrayLine(line);
      else this.readPeaks(line);
    } else if (!/^(?:#|\/\/)/.test(line)) {
      const header = splitHeader(line);
      if (header) this.readHeader(...header);
      else if (this.inPeaks && !this.afterBlank) this.readPeaks(line);
      else if (!ACCESSION.test(line)) this.readStrayLine(line);
    }
    this.afterBlank = line === '';
  }

  private readStrayLine(line: string): void {
    if (this.lastField === 'name' && !this.afterBlank) this.fields.extend('name', line);
    else this.draft?.warn('line-ignored', `Line ${this.lineNumber} is neither a field nor a peak, and is ignored`);
  }

  /** Some exporters put keys of their own below the peaks. */
  protected override isRecord(draft: Draft): boolean {
    return draft.peakCount > 0 || this.hasName || !this.fields.isEmpty() || draft.header.error !== undefined;
  }

  protected describe(draft: Draft): void {
    const { fields, doubtful } = this;
    if (!this.hasAnnouncedPeaks(draft)) {
      for (let at = 0; at < doubtful.length; at += 2) draft.addPeak(doubtful[at], doubtful[at + 1]);
    }
    fields.describe(draft);
    fields.describeScan(draft);
    const { id, precursorMz } = draft.header;
    draft.continuesRecord = fields.get('level') !== undefined && id === undefined && precursorMz === undefined;
    this.lastField = undefined;
    this.fields = new Fields();
    this.doubtful = [];
    this.hasName = false;
    this.inPeaks = false;
  }

  private hasAnnouncedPeaks(draft: Draft): boolean {
    return Number(this.fields.get('peakCount')) === draft.peakCount;
  }

  private isPeakLine(line: string): boolean {
    if (!startsLikeNumber(line)) return /^[([{]\s*\d/.test(line);
    // A key may start with a digit too.
    return this.inPeaks || !/^[^:]*[a-df-z][^:]*:/i.test(line.slice(0, 80)) || parsePeak(line) !== undefined;
  }

  private readHeader(key: string, value: string): void {
    const normalKey = normaliseKey(key);
    if (this.startsRecord(normalKey)) this.close();
    const draft = this.open();
    this.hasName ||= normalKey === 'name';
    if (Fields.meaningOf(normalKey) === 'peakCount') {
      // The end of a wrapped name, such as `18:1`, may have passed for a peak.
      if (draft.peakCount === 1 && Number(value) !== 1) draft.dropPeaks();
      this.inPeaks = true;
    }
    this.lastField = this.fields.set(key, value, this.lineNumber);
    if (normalKey !== 'comments' && normalKey !== 'comment') return;
    for (const [, quotedKey, quoted, bareKey, bare] of value.matchAll(COMMENT_PAIR)) {
      const inner = normaliseKey(quotedKey ?? bareKey ?? '');
      const text = quoted ?? bare;
      // Comments are free text, so one that is no number must not fail the record.
      const isUsable = Fields.meaningOf(inner) !== 'precursor' || parseNumber(text) !== undefined;
      if (KEYS_IN_COMMENTS.has(inner) && isUsable) this.fields.set(inner, text, this.lineNumber, true);
    }
  }

  /** By the specification `Name` comes first, but some exporters put it later, or leave out the blank line. */
  private startsRecord(normalKey: string): boolean {
    if (normalKey === 'name') return this.hasName || this.inPeaks;
    if (!this.inPeaks) return false;
    const meaning = Fields.meaningOf(normalKey);
    return this.afterBlank || (meaning !== undefined && this.fields.get(meaning) !== undefined);
  }

  private readPeaks(line: string): void {
    const draft = this.open();
    this.inPeaks = true;
    if (draft.header.error !== undefined) return;
    let annotated = false;
    for (const piece of splitPeaks(line)) {
      // An annotation without quotes may hold semicolons of its own.
      if (annotated && parsePeak(piece) === undefined) continue;
      readPeak(draft, piece, this.lineNumber);
      annotated ||= /\s[^\d\s]/.test(piece);
      for (const number of numbersAfterPeak(piece))
        if (this.doubtful.length <= 2 * MOST_PEAKS) this.doubtful.push(number);
    }
  }
}
