import { Fields } from './fields.js';
import { LineParser } from './parser.js';
import { readPeak } from './peak-line.js';
import type { Draft } from './record.js';

const TAGGED = /^([A-Z][A-Z_$]*)\s*:\s*(.*)$/is;
const SUBTAGGED = /^(\S*)\s*(.*)$/s;

/** The tags whose first word is the real key, as in `MS$FOCUSED_ION: PRECURSOR_M/Z 289.07`. */
const WITH_SUBTAGS = new Set(['AC$MASS_SPECTROMETRY', 'AC$CHROMATOGRAPHY', 'MS$FOCUSED_ION']);

/** MassBank records: `TAG: value` lines, peaks under `PK$PEAK`, and `//` at the end. A file may hold many. */
export class MassBankParser extends LineParser {
  private fields = new Fields();
  /** Rows under `PK$ANNOTATION` look like peaks too. */
  private inPeaks = false;

  protected readLine(line: string): void {
    if (line === '') return;
    const tagged = TAGGED.exec(line);
    if (line.startsWith('//')) this.close();
    else if (tagged) this.readTag(tagged[1].toUpperCase(), tagged[2]);
    else if (this.inPeaks && !/^n\/a$/i.test(line)) readPeak(this.open(), line, this.lineNumber);
  }

  protected describe(draft: Draft): void {
    this.fields.describe(draft, 'minutes');
    this.fields.describeScan(draft);
    this.fields = new Fields();
    this.inPeaks = false;
  }

  protected override endsInside(draft: Draft): void {
    if (Number(this.fields.get('peakCount')) === draft.peakCount)
      draft.warn('record-unended', 'The record does not end with //');
    else draft.fail('The record ends without its last peaks and //; is the file cut short?');
  }

  private readTag(tag: string, value: string): void {
    if (tag === 'ACCESSION' && this.draft && this.fields.get('accession') !== undefined) {
      this.endsInside(this.draft);
      this.close();
    }
    const draft = this.open();
    this.inPeaks = tag === 'PK$PEAK';
    if (tag === 'DEPRECATED') draft.warn('record-deprecated', 'MassBank marks this record as deprecated');
    const [, key, rest] = WITH_SUBTAGS.has(tag) ? (SUBTAGGED.exec(value) as RegExpExecArray) : ['', tag, value];
    // Of the chain of an MSn spectrum, `[M+H]+/[M+H-H2O]+`, the last ion gave the peaks.
    this.fields.set(
      key,
      /^PRECURSOR_TYPE$/i.test(key) ? rest.slice(rest.lastIndexOf('/[') + 1) : rest,
      this.lineNumber,
    );
  }
}
