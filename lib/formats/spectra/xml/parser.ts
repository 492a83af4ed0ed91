import { SaxesParser } from 'saxes';
import { InputError, LimitError } from '../../../support/errors.js';
import { describeSize, MOST_DEPTH, MOST_LINE_CHARACTERS, MOST_RECORD_CHARACTERS } from '../limits.js';
import type { Parser } from '../parser.js';
import { Draft } from '../record.js';

export type Attributes = Record<string, string | undefined>;

/** Holds the longest array that is allowed, in base64 with line breaks. */
export const MOST_ARRAY_CHARACTERS = 4 << 20;

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** What the XML formats share: the stream of elements, and its limits. */
export abstract class XmlParser implements Parser {
  protected readonly xml = new SaxesParser();
  protected readonly finished: Draft[] = [];
  /** What follows the spectra, such as an index and a checksum, is not read. */
  protected hasEnded = false;
  private readonly file: string | undefined;
  private depth = 0;
  private sinceTag = 0;
  private mostSinceTag = MOST_LINE_CHARACTERS;
  private hasStarted = false;

  constructor(file: string | undefined) {
    this.file = file;
    this.xml.on('opentag', ({ name, attributes }) => {
      this.sinceTag = 0;
      if (this.depth++ >= MOST_DEPTH) throw new LimitError(`Elements are nested more than ${MOST_DEPTH} deep`);
      this.open(localName(name), attributes);
    });
    this.xml.on('closetag', ({ name }) => {
      this.sinceTag = 0;
      this.depth--;
      if (this.mostSinceTag > MOST_LINE_CHARACTERS) this.xml.off('text');
      this.mostSinceTag = MOST_LINE_CHARACTERS;
      this.close(localName(name));
    });
    this.xml.on('error', ({ message }) => {
      const cause = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200);
      throw new InputError(`The XML is malformed (${cause}), so the rest of the file is not read`);
    });
  }

  protected abstract open(name: string, attributes: Attributes): void;
  protected abstract close(name: string): void;
  /** No more text will come. `fault` says why, if that is too early. */
  protected abstract finish(fault: string | undefined): void;

  write(text: string): void {
    if (this.hasEnded) return;
    this.sinceTag += text.length;
    try {
      this.xml.write(this.hasStarted ? text : this.skipBlankStart(text));
    } catch (error) {
      if (!this.hasEnded) throw error;
    }
    if (this.sinceTag > this.mostSinceTag) {
      throw new LimitError(`A tag or its text is longer than the limit of ${describeSize(this.mostSinceTag)}`);
    }
  }

  end(fault?: string): void {
    this.finish(fault ?? (this.hasEnded ? undefined : 'The file ends in the middle of the XML; is it cut short?'));
  }

  take(): Draft[] {
    return this.finished.splice(0);
  }

  /** Adds the open element's text to `target`. Without one the XML parser keeps no text, so it takes no memory. */
  protected readText(target: { text: string } | undefined): void {
    this.mostSinceTag = target ? MOST_ARRAY_CHARACTERS : MOST_RECORD_CHARACTERS;
    if (!target) return;
    this.xml.on('text', (text) => {
      if (target.text.length <= MOST_ARRAY_CHARACTERS) target.text += text;
    });
  }

  protected draftAt(line: number): Draft {
    const draft = new Draft(this.file, line);
    draft.standsAlone = true;
    return draft;
  }

  /** XML allows nothing before its declaration, but editors put blank lines there. */
  private skipBlankStart(text: string): string {
    const rest = text.trimStart();
    this.xml.line += text.slice(0, text.length - rest.length).split('\n').length - 1;
    this.hasStarted = rest !== '';
    return rest;
  }
}
