import { SaxesParser } from 'saxes';
import { InputError, LimitError } from '../../../support/errors.js';
import { keepValue } from '../fields.js';
import {
  describeSize,
  MOST_LINE_CHARACTERS,
  MOST_PEAKS,
  MOST_RECORD_CHARACTERS,
  MOST_VALUE_CHARACTERS,
} from '../limits.js';
import type { Parser } from '../parser.js';
import { Draft } from '../record.js';
import type { BinaryArray } from './binary-array.js';
import { type Param, Params, TERM } from './params.js';
import { Scan } from './scan.js';

type Attributes = Record<string, string | undefined>;

const MOST_DEPTH = 64;
/** Parameter groups and instruments are kept to the end, so they must come early. */
const MOST_HEAD_CHARACTERS = 16 << 20;
/** Holds the longest array that is allowed, in base64 with line breaks. */
const MOST_ARRAY_CHARACTERS = 4 << 20;
/** An MS2 scan may name a survey scan before the last, where the instrument works ahead or switches polarity. */
const SURVEYS_KEPT = 4;

/** These add their parameters to the element around them. */
const TRANSPARENT = new Set([
  'scanList',
  'scan',
  'isolationWindow',
  'selectedIonList',
  'selectedIon',
  'componentList',
  'analyzer',
]);

function toParam({ accession, name, value, unitAccession, unitName }: Attributes): Param {
  const cut = (text = ''): string => (text.length > MOST_VALUE_CHARACTERS ? keepValue(text) : text);
  return { accession: cut(accession), name: cut(name), value: cut(value), unit: cut(unitAccession ?? unitName) };
}

function define(definitions: Map<string, Params>, id = ''): Params {
  const params = new Params();
  definitions.set(id, params);
  return params;
}

/** mzML 1.1, indexed or not. Each MS2 scan is a compound, whose isotope pattern comes from its survey scan. */
export class MzmlParser implements Parser {
  private readonly file: string | undefined;
  private readonly xml = new SaxesParser();
  private readonly finished: Draft[] = [];
  private readonly groups = new Map<string, Params>();
  private readonly instruments = new Map<string, Params>();
  /** For each open element, where its parameters go, if they matter. */
  private readonly targets: (Params | undefined)[] = [];
  private readonly surveys: Scan[] = [];
  private defaultInstrument: string | undefined;
  private scan: Scan | undefined;
  private array: BinaryArray | undefined;
  private sinceTag = 0;
  private mostSinceTag = MOST_LINE_CHARACTERS;
  private hasStarted = false;
  private hasEnded = false;
  private hasCompounds = false;

  constructor(file: string | undefined) {
    this.file = file;
    this.xml.on('opentag', ({ name, attributes }) => this.open(name.slice(name.indexOf(':') + 1), attributes));
    this.xml.on('closetag', ({ name }) => this.close(name.slice(name.indexOf(':') + 1)));
    this.xml.on('error', ({ message }) => {
      const cause = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200);
      throw new InputError(`The XML is malformed (${cause}), so the rest of the file is not read`);
    });
  }

  write(text: string): void {
    // What follows the run is an index and a checksum.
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
    let reason = fault;
    if (!this.hasEnded) reason ??= 'The file ends in the middle of the XML; is it cut short?';
    if (!this.hasCompounds) reason ??= 'The file holds no MS2 scan';
    if (reason === undefined) return;
    const draft = new Draft(this.file, this.scan?.line ?? this.xml.line);
    draft.fail(reason, this.xml.line);
    this.scan?.describe(draft, undefined);
    this.finished.push(draft);
  }

  take(): Draft[] {
    return this.finished.splice(0);
  }

  /** XML allows nothing before its declaration, but editors put blank lines there. */
  private skipBlankStart(text: string): string {
    const rest = text.trimStart();
    this.xml.line += text.slice(0, text.length - rest.length).split('\n').length - 1;
    this.hasStarted = rest !== '';
    return rest;
  }

  private open(name: string, attributes: Attributes): void {
    this.sinceTag = 0;
    if (this.targets.length >= MOST_DEPTH) throw new LimitError(`Elements are nested more than ${MOST_DEPTH} deep`);
    const outer = this.targets.at(-1);
    if (name === 'cvParam') {
      outer?.add(toParam(attributes));
    } else if (name === 'referenceableParamGroupRef') {
      for (const param of this.groups.get(attributes.ref ?? '')?.all() ?? []) outer?.add(param);
    } else if (name === 'binary') {
      this.openBinary();
    }
    const own = this.scan ? this.openInScan(this.scan, name, attributes) : this.openOutsideScan(name, attributes);
    this.targets.push(TRANSPARENT.has(name) ? outer : own);
  }

  private openOutsideScan(name: string, attributes: Attributes): Params | undefined {
    const isDefinition = name === 'referenceableParamGroup' || name === 'instrumentConfiguration';
    if (isDefinition && this.xml.position > MOST_HEAD_CHARACTERS) {
      throw new LimitError(
        `The definitions before the run are longer than the limit of ${describeSize(MOST_HEAD_CHARACTERS)}`,
      );
    }
    if (name === 'referenceableParamGroup') return define(this.groups, attributes.id);
    if (name === 'instrumentConfiguration') return define(this.instruments, attributes.id);
    if (name === 'run') this.defaultInstrument = this.instrumentName(attributes.defaultInstrumentConfigurationRef);
    if (name !== 'spectrum') return undefined;
    this.scan = new Scan(attributes.id, this.xml.line, Number(attributes.defaultArrayLength));
    this.scan.instrument = this.defaultInstrument;
    return this.scan.params;
  }

  private openInScan(scan: Scan, name: string, attributes: Attributes): Params | undefined {
    if (name === 'scan')
      scan.instrument = this.instrumentName(attributes.instrumentConfigurationRef) ?? scan.instrument;
    if (name === 'spectrumDescription') return scan.params;
    if (name === 'precursor' && !scan.precursor) {
      scan.precursor = new Params();
      scan.parentId = attributes.spectrumRef;
      return scan.precursor;
    }
    if (name !== 'binaryDataArray') return undefined;
    const isTooLong = Number(attributes.encodedLength) > MOST_ARRAY_CHARACTERS;
    const length = isTooLong ? Infinity : Number(attributes.arrayLength ?? scan.length);
    this.array = { params: new Params(), length, base64: '' };
    return this.array.params;
  }

  /** Without a listener the XML parser keeps no text, so arrays that will not be decoded take no memory. */
  private openBinary(): void {
    const { scan, array } = this;
    this.mostSinceTag = MOST_RECORD_CHARACTERS;
    if (!scan || !array) return;
    if (array.params.has(TERM.mzArray)) scan.mzArray = array;
    else if (array.params.has(TERM.intensityArray)) scan.intensityArray = array;
    else return;
    if (array.length > MOST_PEAKS || scan.params.has(TERM.profile)) return;
    this.mostSinceTag = MOST_ARRAY_CHARACTERS;
    this.xml.on('text', (text) => {
      if (array.base64.length <= MOST_ARRAY_CHARACTERS) array.base64 += text;
    });
  }

  private close(name: string): void {
    this.sinceTag = 0;
    this.targets.pop();
    if (name === 'binary') {
      this.xml.off('text');
      this.mostSinceTag = MOST_LINE_CHARACTERS;
      this.array = undefined;
    } else if (name === 'spectrum' && this.scan) {
      this.closeScan(this.scan);
      this.scan = undefined;
    } else if (name === 'mzML') {
      this.hasEnded = true;
    }
  }

  private closeScan(scan: Scan): void {
    if (scan.level() === 1) {
      this.surveys.unshift(scan);
      this.surveys.splice(SURVEYS_KEPT);
    } else if (scan.level() > 1) {
      const polarity = scan.polarity();
      const named = this.surveys.find(({ id }) => id !== undefined && id === scan.parentId);
      const latest = this.surveys.find((survey) => !polarity || (survey.polarity() ?? polarity) === polarity);
      const draft = new Draft(this.file, scan.line);
      scan.describe(draft, named ?? latest);
      this.finished.push(draft);
      this.hasCompounds = true;
    }
  }

  /** The model and its analysers. Terms with a value, such as a serial number, describe neither. */
  private instrumentName(id: string | undefined): string | undefined {
    const params = id === undefined ? [] : (this.instruments.get(id)?.all() ?? []);
    return keepValue(params.flatMap(({ name, value }) => (value === '' ? [name] : [])).join(', ')) || undefined;
  }
}
