import type { Polarity } from '../../identify/spectrum/spectrum.js';
import { describeValue } from '../../support/check.js';
import { InputError } from '../../support/errors.js';
import { parseNumber } from '../text/numbers.js';
import { keepValue } from './fields.js';
import { MOST_PEAKS, MOST_PRECURSORS } from './limits.js';
import type { Header } from './record.js';
import { decodeBase64, FLOAT32, FLOAT64, inflate, readNumbers, tooLong } from './xml/binary.js';
import type { Attributes } from './xml/parser.js';
import { RunParser } from './xml/run-parser.js';
import { Scan, withAnalyser } from './xml/scan.js';
import { NO_PEAKS, type PeakArrays } from './xml/survey.js';

interface Element {
  readonly attributes: Attributes;
  text: string;
}

const PAIRS = 'm/z-int';
const CONTENTS = [PAIRS, 'm/z', 'intensity'];
const DURATION = /^P?(?:0Y)?(?:0M)?(?:0D)?T?(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+(?:e[+-]?\d+)?)S?)?$/i;

function positive(text: string | undefined): number | undefined {
  const value = parseNumber(text?.trim() ?? '') ?? 0;
  return value > 0 ? value : undefined;
}

/** An XML duration such as `PT3M30.5S`, in seconds. */
function parseDuration(text = ''): number | undefined {
  const [, ...parts] = DURATION.exec(text.trim().slice(0, 100).replace(',', '.')) ?? [];
  const seconds = parts.reduce((sum, part) => 60 * sum + Number(part ?? 0), 0);
  return parts.some(Boolean) && Number.isFinite(seconds) ? Number(seconds.toPrecision(12)) : undefined;
}

function decodeValues({ attributes, text }: Element, announced: number): Float64Array {
  const { precision = '32', compressionType = 'none', byteOrder = 'network' } = attributes;
  if (precision !== '32' && precision !== '64')
    throw new InputError(`The precision ${describeValue(precision)} is neither 32 nor 64`);
  if (!/^(?:|none|zlib)$/i.test(compressionType)) {
    throw new InputError(
      `The compression ${describeValue(compressionType)} is not supported; convert the file with zlib or none`,
    );
  }
  const type = precision === '64' ? FLOAT64 : FLOAT32;
  const encoded = decodeBase64(text);
  const bytes = /zlib/i.test(compressionType) ? inflate(encoded, 2 * MOST_PEAKS * type.bytes) : encoded;
  return readNumbers(bytes, type, /little/i.test(byteOrder), announced);
}

/** A `scan` element, without the scans that are nested in it. */
class MzxmlScan extends Scan {
  readonly precursors: Element[] = [];
  /** By their content. */
  readonly arrays = new Map<string, Element>();
  readonly length: number;
  private readonly attributes: Attributes;
  private readonly instrument: string | undefined;

  constructor(attributes: Attributes, line: number, instrument: string | undefined) {
    super(attributes.num === undefined ? undefined : keepValue(attributes.num), line);
    this.attributes = attributes;
    this.instrument = instrument;
    this.length = Number(attributes.peaksCount);
  }

  level(): number {
    return positive(this.attributes.msLevel) ?? (this.precursors.length > 0 ? 2 : 1);
  }

  polarity(): Polarity | undefined {
    if (this.attributes.polarity === '-') return 'negative';
    return this.attributes.polarity === '+' ? 'positive' : undefined;
  }

  header(): Header {
    const { attributes, id } = this;
    const [precursor, ...others] = this.precursors;
    const charge = parseNumber(precursor?.attributes.precursorCharge ?? '') ?? 0;
    const width = positive(precursor?.attributes.windowWideness);
    // An MS3 scan lists a precursor for each stage.
    const otherPrecursors = this.level() === 2 ? others.flatMap(({ text }) => positive(text) ?? []) : [];
    return {
      id: id && `scan=${id}`,
      scans: id ? [id] : undefined,
      precursorMz: positive(precursor?.text),
      precursorIntensity: positive(precursor?.attributes.precursorIntensity),
      otherPrecursors: otherPrecursors.length > 0 ? otherPrecursors : undefined,
      isolationWindow: width === undefined ? undefined : { below: width / 2, above: width / 2 },
      collisionEnergy: positive(attributes.collisionEnergy)?.toString(),
      polarity: this.polarity() ?? (charge < 0 ? 'negative' : undefined),
      charge: Math.abs(charge) || undefined,
      instrument: withAnalyser(this.instrument, attributes.filterLine),
      retentionTime: parseDuration(attributes.retentionTime),
    };
  }

  protected possibleCharges(): string | undefined {
    return this.precursors[0]?.attributes.possibleCharges;
  }

  protected isProfile(): boolean {
    return /^(?:0|false)$/.test(this.attributes.centroided ?? '');
  }

  protected decode(): PeakArrays {
    const { length } = this;
    // An empty scan may hold one pair of zeros.
    if (length === 0) return NO_PEAKS;
    if (length > MOST_PEAKS) throw tooLong();
    const [pairs, mz, intensity] = CONTENTS.map((content) => this.arrays.get(content));
    if (mz && intensity) return { mz: decodeValues(mz, length), intensity: decodeValues(intensity, length) };
    if (!pairs)
      throw new InputError('The scan has no list of m/z values and intensities; convert the file again, centroided');
    const values = decodeValues(pairs, 2 * length);
    const everyOther = (start: number): Float64Array =>
      new Float64Array((values.length + 1 - start) >> 1).map((_, at) => values[2 * at + start]);
    return { mz: everyOther(0), intensity: everyOther(1) };
  }
}

/** mzXML 2 and 3. An MS2 scan may follow its survey scan or be nested in it, after the peaks. */
export class MzxmlParser extends RunParser<MzxmlScan> {
  /** The model and the analyser, by the instrument's id. */
  private readonly instruments = new Map<string | undefined, string[]>();
  private instrument: string[] = [];

  protected open(name: string, attributes: Attributes): void {
    if (name === 'scan') {
      this.closeScan();
      const names = this.instruments.get(attributes.msInstrumentID) ?? this.instruments.values().next().value;
      this.scan = new MzxmlScan(attributes, this.xml.line, names?.filter(Boolean).join(', ') || undefined);
    } else if (this.scan) {
      if (name === 'precursorMz') this.openPrecursor(this.scan, { attributes, text: '' });
      else if (name === 'peaks') this.openPeaks(this.scan, { attributes, text: '' });
    } else if (name === 'msInstrument') {
      this.checkDefinition();
      this.instrument = [];
      this.instruments.set(attributes.msInstrumentID ?? attributes.id, this.instrument);
    } else if (name === 'msModel' || name === 'msMassAnalyzer') {
      this.instrument[Number(name !== 'msModel')] = keepValue(attributes.value ?? '');
    }
  }

  protected close(name: string): void {
    if (name === 'scan') this.closeScan();
    else if (name === 'msRun') this.hasEnded = true;
  }

  private openPrecursor(scan: MzxmlScan, element: Element): void {
    if (scan.precursors.length >= MOST_PRECURSORS) return;
    scan.precursors.push(element);
    scan.parentId ??= element.attributes.precursorScanNum;
    this.readText(element);
  }

  private openPeaks(scan: MzxmlScan, element: Element): void {
    const content = element.attributes.contentType ?? element.attributes.pairOrder ?? PAIRS;
    const isWanted = CONTENTS.includes(content) && !(scan.length > MOST_PEAKS);
    if (isWanted) scan.arrays.set(content, element);
    this.readText(isWanted ? element : undefined);
  }
}
