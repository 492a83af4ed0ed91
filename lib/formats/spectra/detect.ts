import { InputError } from '../../support/errors.js';
import { CefParser } from './cef/parser.js';
import { JsonParser } from './json/parser.js';
import { describeSize, MOST_LINE_CHARACTERS } from './limits.js';
import { MassBankParser } from './massbank.js';
import { BEGIN_IONS, MgfParser } from './mgf.js';
import { MspParser } from './msp.js';
import { MzmlParser } from './mzml/parser.js';
import { MzxmlParser } from './mzxml.js';
import { cleanLine, type Parser } from './parser.js';
import { PeakListParser, suggestsPeakList } from './peak-list.js';
import { SiriusMsParser } from './sirius-ms.js';

interface TextFormat {
  readonly Reader: new (file: string | undefined) => Parser;
  /** A line that no other format has. */
  readonly proof: RegExp;
  /** A line that decides if no proof turns up. */
  readonly hint?: RegExp;
}

const TEXT_FORMATS: readonly TextFormat[] = [
  { Reader: MgfParser, proof: BEGIN_IONS, hint: /^pepmass\s*=/i },
  { Reader: SiriusMsParser, proof: /^>\s*(?:compound|parentmass|ms[12]|collision)/i },
  { Reader: MassBankParser, proof: /^PK\$(?:NUM_)?PEAK\s*:/i, hint: /^(?:RECORD_TITLE|CH\$NAME)\s*:/i },
  {
    Reader: MspParser,
    proof: /^num[\s_]*peaks\s*[:=]|^MS:\d{7}\|/i,
    hint: /^(?:(?:compound_?)?name|precursor_?mz|mstype)\s*:/i,
  },
];

const RUN_ROOT = /<(?:\w{1,20}:)?(?:indexed)?(mzML|mzXML|msRun|CEF)[\s>]/;
const JSON_START = /^\s*(?:\[\s*)?\{\s*"/;
const FOREIGN_ROOT = /<(mzData|MzIdentML|featureMap|html)[\s>]/i;
/** Longer than any root that is looked for, so that one cut in two by a chunk's end is found. */
const OVERLAP = 40;
/** The lines that may stand above a bare list of peaks. */
const LONGEST_TITLE = 30;

/** Tells a file's format from its first lines, whatever its name. */
export class FormatDetector {
  /** All text so far, which the parser must be given. */
  head = '';
  private readonly file: string | undefined;
  private unread = '';
  private firstCharacter: string | undefined;
  private xmlRoot: string | undefined;
  private isJson = false;
  private proven: TextFormat | undefined;
  private hinted: TextFormat | undefined;
  private mayBePeakList = false;
  private lines = 0;

  constructor(file: string | undefined) {
    this.file = file;
  }

  /** Takes the next text, and says whether it has seen enough. */
  read(text: string): boolean {
    this.head += text;
    this.firstCharacter ??= /\S/.exec(text)?.[0];
    this.isJson = (this.firstCharacter === '[' || this.firstCharacter === '{') && JSON_START.test(this.head);
    if (this.isJson) return true;
    if (this.firstCharacter === '<') {
      this.unread = this.unread.slice(-OVERLAP) + text;
      this.xmlRoot = (RUN_ROOT.exec(this.unread) ?? FOREIGN_ROOT.exec(this.unread))?.[1];
    } else {
      const lines = text.split('\n');
      lines[0] = this.unread + lines[0];
      this.unread = lines.pop() ?? '';
      for (const line of lines) this.judge(line);
    }
    return this.xmlRoot !== undefined || this.proven !== undefined || this.head.length > MOST_LINE_CHARACTERS;
  }

  createParser(): Parser {
    if (this.isJson) return new JsonParser(this.file);
    if (this.xmlRoot === 'CEF') return new CefParser(this.file);
    if (this.xmlRoot === 'mzML') return new MzmlParser(this.file);
    if (this.xmlRoot === 'mzXML' || this.xmlRoot === 'msRun') return new MzxmlParser(this.file);
    this.judge(this.unread);
    const format = this.proven ?? this.hinted;
    if (format) return new format.Reader(this.file);
    if (this.mayBePeakList) return new PeakListParser(this.file);
    throw new InputError(this.describeUnknown(), { file: this.file });
  }

  private judge(raw: string): void {
    if (this.proven) return;
    const line = cleanLine(raw);
    this.proven = TEXT_FORMATS.find(({ proof }) => proof.test(line));
    this.hinted ??= TEXT_FORMATS.find(({ hint }) => hint?.test(line));
    if (line !== '' && ++this.lines <= LONGEST_TITLE) this.mayBePeakList ||= suggestsPeakList(line);
  }

  private describeUnknown(): string {
    const isWhole = this.head.length <= MOST_LINE_CHARACTERS;
    if (this.firstCharacter === undefined && isWhole) return 'The file is empty';
    if (this.xmlRoot !== undefined)
      return `This is ${this.xmlRoot}, which is not supported; spectra in XML must be mzML, mzXML or CEF`;
    const where = isWhole ? '' : ` within the limit of ${describeSize(MOST_LINE_CHARACTERS)} from the start`;
    return `Found no spectrum in MGF, MSP, .mat, SIRIUS .ms, MassBank, mzML, mzXML or CEF format, none in the JSON of GNPS or MoNA, and no list of peaks${where}`;
  }
}
