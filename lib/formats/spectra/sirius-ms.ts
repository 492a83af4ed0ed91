import { describeValue } from '../../support/check.js';
import { parseNumber } from '../text/numbers.js';
import { Fields, keepValue, normaliseKey } from './fields.js';
import { LineParser } from './parser.js';
import { readPeak } from './peak-line.js';
import type { Draft, ScanKind } from './record.js';

const ENTRY = /^>\s*([^\s=]*)[\s=]*(.*)$/s;
/** What SIRIUS writes beside a compound, and has no bearing on its formula. */
const METADATA =
  /^(?:source|quality|tic|inchikey|smiles|index|splash|comment|origin|spectrumid|confidence|(?:rt|retention(?:time)?)(?:start|end|apex|min|max))$/;
const SETTINGS = /^(?:(?:candidate)?formulas?|elements|ppmmax(?:ms2)?|ms[12]massdeviationallowedmassdeviation)$/;
/** SIRIUS keeps the keys of an MGF that it has no use for as comments. */
const SCANS_IN_COMMENT = /^##?scans[ \t=](.*)/i;
const USUAL_ELEMENTS = ['C', 'H', 'N', 'O', 'P'];

/** In SIRIUS the elements are added to CHNOP. A list that names carbon and hydrogen is meant to be whole. */
function completeElements(list: string): string {
  const named: string[] = list.match(/[A-Z][a-z]?/g) ?? [];
  const missing =
    named.includes('C') && named.includes('H') ? [] : USUAL_ELEMENTS.filter((symbol) => !named.includes(symbol));
  return missing.join('') + list.replace(/[\s,;]/g, '');
}

function scanKindOf(key: string): ScanKind | undefined {
  if (key === 'ms1merged') return 'pattern';
  if (key === 'ms1' || key === 'ms1peaks') return 'ms1';
  return /collision|energy|ms2/.test(key) && !/ppm|deviation/.test(key) ? 'ms2' : undefined;
}

/** The `.ms` format of SIRIUS: `>key value` lines, some of which start a scan, and peaks. */
export class SiriusMsParser extends LineParser {
  private fields = new Fields();
  private inScan = false;
  private scanHasPeaks = false;

  protected readLine(line: string): void {
    if (line === '') {
      if (this.scanHasPeaks) this.inScan = false;
    } else if (line[0] === '>') {
      const [, key, value] = ENTRY.exec(line) as RegExpExecArray;
      this.readEntry(key, value);
    } else if (line[0] === '#') {
      const scans = SCANS_IN_COMMENT.exec(line)?.[1];
      if (scans && this.draft) this.fields.set('scans', scans, this.lineNumber, true);
    } else if (this.draft) {
      if (!this.inScan)
        this.draft.warn(
          'level-assumed',
          'Some peaks follow no >ms1 or >ms2 line; they join the scan before them, or MS2',
        );
      this.scanHasPeaks = true;
      readPeak(this.draft, line, this.lineNumber);
    }
  }

  protected describe(draft: Draft): void {
    this.fields.describe(draft, 'seconds');
    // SIRIUS leaves no doubt about the unit.
    draft.header.retentionTime ??= draft.bareTime?.value;
    draft.bareTime = undefined;
    draft.standsAlone = true;
    this.fields = new Fields();
    this.inScan = false;
  }

  private readEntry(key: string, value: string): void {
    const normalKey = normaliseKey(key);
    if (normalKey === 'compound') this.close();
    const draft = this.open();
    const kind = scanKindOf(normalKey);
    if (kind) {
      draft.startScan(kind);
      this.inScan = true;
      this.scanHasPeaks = false;
    } else if (SETTINGS.test(normalKey)) {
      this.readSetting(draft, normalKey, keepValue(value));
    } else if (normalKey === 'profile') {
      this.fields.set('instrument', value, this.lineNumber, true);
    } else if (Fields.meaningOf(normalKey)) {
      // Here, unlike in MGF, a charge without a sign is positive.
      this.fields.set(
        normalKey,
        normalKey === 'charge' && /^[1-9]\d*$/.test(value) ? `+${value}` : value,
        this.lineNumber,
      );
    } else if (!METADATA.test(normalKey)) {
      draft.warn('key-ignored', `The key ${describeValue(key)} is ignored`);
    }
  }

  private readSetting(draft: Draft, key: string, value: string): void {
    if (/^(?:|null)$/i.test(value)) return;
    const { settings } = draft.header;
    if (key === 'elements') {
      draft.header.settings = { ...settings, elements: completeElements(value) };
    } else if (key.includes('formula')) {
      if (/[\s,]/.test(value))
        draft.warn('key-ignored', 'A list of formulas is ignored; give one under >formula to fix it');
      else draft.header.settings = { ...settings, formula: value };
    } else {
      // One tolerance serves the precursor and the fragments, so the wider of the two counts.
      const ppm = parseNumber(value.replace(/\s?ppm\b.*/i, ''));
      if (ppm === undefined) draft.fail(`The tolerance ${describeValue(value)} is not a number`, this.lineNumber);
      else draft.header.settings = { ...settings, ppm: Math.max(ppm, settings?.ppm ?? ppm) };
    }
  }
}
