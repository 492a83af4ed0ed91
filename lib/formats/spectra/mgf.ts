import { type FieldName, Fields } from './fields.js';
import { LineParser } from './parser.js';
import { isWrappedText, readPeak, startsLikeNumber } from './peak-line.js';
import type { Draft } from './record.js';

export const BEGIN_IONS = /^begin\s+ions\b/i;
const END_IONS = /^end\s+ions\b/i;
const KEY_WITH_DIGIT = /^\d{1,3}[/_ -]?[a-df-z][\w/ ()-]{0,40}=/i;
const COMMENT = /^[#;!/]/;

/** What a parameter outside the blocks may say about all that follow it. */
const GLOBAL_FIELDS: readonly FieldName[] = ['charge', 'ionMode', 'adduct', 'instrument'];

/** GNPS libraries have no key for the adduct, and append it to the name: `Caffeine M+H`. */
const ADDUCT_IN_NAME = /\s(\[?\d?M(?:[+-]\d?[A-Z][A-Za-z\d]*)+\]?\d?[+-]?|\[M\][+-])$/;

/** Mascot generic format: `KEY=value` lines and peaks, between `BEGIN IONS` and `END IONS`. */
export class MgfParser extends LineParser {
  private globals = new Fields();
  private fields = new Fields();
  /** The title or the name, if that was the last parameter. */
  private label: FieldName | undefined;

  protected readLine(line: string): void {
    if (startsLikeNumber(line) && !this.isHeaderText(line)) {
      if (this.draft || this.fields.get('precursor')) readPeak(this.block(), line, this.lineNumber);
    } else if (BEGIN_IONS.test(line)) {
      this.begin();
    } else if (END_IONS.test(line)) {
      this.block();
      this.close();
    } else if (line !== '' && !COMMENT.test(line)) {
      const equals = line.indexOf('=');
      if (equals > 0) this.readParameter(line.slice(0, equals), line.slice(equals + 1));
      else if (this.draft) this.readStrayLine(this.draft, line);
    }
  }

  protected describe(draft: Draft): void {
    const { fields } = this;
    this.fields = new Fields();
    this.label = undefined;
    fields.inherit(this.globals, GLOBAL_FIELDS);
    fields.describe(draft);
    fields.describeScan(draft);
    const adduct = fields.get('adduct') ? undefined : ADDUCT_IN_NAME.exec(fields.get('name') ?? '')?.[1];
    if (adduct === undefined) return;
    draft.header.adduct = adduct;
    draft.warn('adduct-from-name', `The adduct ${adduct} is taken from the name`);
  }

  protected override endsInside(draft: Draft): void {
    draft.fail('The file ends before END IONS; is it cut short?');
  }

  private readParameter(key: string, value: string): void {
    const meaning = this.fields.set(key, value, this.lineNumber);
    this.label = meaning === 'title' || meaning === 'name' ? meaning : undefined;
  }

  /** A key may start with a digit, as `1/K0` does; so may the rest of a wrapped title. */
  private isHeaderText(line: string): boolean {
    if ((this.draft?.peakCount ?? 0) > 0) return KEY_WITH_DIGIT.test(line);
    return KEY_WITH_DIGIT.test(line) || (this.label !== undefined && isWrappedText(line));
  }

  private begin(): void {
    this.draft?.fail(`The block has no END IONS before the next one begins on line ${this.lineNumber}`);
    this.close();
    this.fields.inherit(this.globals, GLOBAL_FIELDS);
    this.globals = this.fields;
    this.fields = new Fields();
    this.open();
  }

  /** A block that lost its first line still gets its row. */
  private block(): Draft {
    if (!this.draft) this.open().fail('The block has no BEGIN IONS');
    return this.open();
  }

  /** Among the headers it is the rest of a wrapped value; among the peaks, a damaged one. */
  private readStrayLine(draft: Draft, line: string): void {
    if (draft.peakCount === 0 && this.label && isWrappedText(line)) this.fields.extend(this.label, line);
    else if (draft.peakCount > 0 || /^(?:"?\d|nan\s|inf(?:inity)?\s)/i.test(line))
      readPeak(draft, line, this.lineNumber);
    else draft.warn('line-ignored', `Line ${this.lineNumber} is neither a parameter nor a peak, and is ignored`);
  }
}
