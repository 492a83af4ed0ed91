import { keepValue } from '../fields.js';
import { MOST_PEAKS, MOST_PRECURSORS, MOST_VALUE_CHARACTERS } from '../limits.js';
import { type Attributes, MOST_ARRAY_CHARACTERS } from '../xml/parser.js';
import { RunParser } from '../xml/run-parser.js';
import type { BinaryArray } from './binary-array.js';
import { ANALYSERS, type Param, Params, TERM } from './params.js';
import { MzmlScan } from './scan.js';

/** These add their parameters to the element around them. */
const TRANSPARENT = new Set([
  'scanList',
  'scan',
  'isolationWindow',
  'selectedIonList',
  'selectedIon',
  'activation',
  'componentList',
  'analyzer',
]);

/** A file that was made from mzXML keeps its words for the model and the analyser. */
const NAMES_INSTRUMENT = /instrument model$|^ms(?:Model|MassAnalyzer)$/i;

function toParam({ accession, name, value, unitAccession, unitName }: Attributes): Param {
  const cut = (text = ''): string => (text.length > MOST_VALUE_CHARACTERS ? keepValue(text) : text);
  return {
    accession: cut(accession),
    name: cut(name),
    value: cut(value),
    unit: cut(unitAccession),
    unitName: cut(unitName),
  };
}

function addPrecursor({ precursors }: MzmlScan): Params | undefined {
  if (precursors.length >= MOST_PRECURSORS) return undefined;
  precursors.push(new Params());
  return precursors.at(-1);
}

/** A term with a value, such as a serial number, names neither model nor analyser; but for a model that has no term. */
function nameIn({ accession, name, value }: Param): string {
  if (value === '') return name || (ANALYSERS.get(accession) ?? '');
  return NAMES_INSTRUMENT.test(name) && value !== 'unknown' ? value : '';
}

/** mzML 1.1, indexed or not. */
export class MzmlParser extends RunParser<MzmlScan> {
  private readonly groups = new Map<string, Params>();
  private readonly instruments = new Map<string, Params>();
  /** For each open element, where its parameters go, if they matter. */
  private readonly targets: (Params | undefined)[] = [];
  private defaultInstrument: string | undefined;
  private array: BinaryArray | undefined;

  protected open(name: string, attributes: Attributes): void {
    const outer = this.targets.at(-1);
    if (name === 'cvParam') {
      outer?.add(toParam(attributes));
    } else if (name === 'userParam' && NAMES_INSTRUMENT.test(attributes.name ?? '')) {
      outer?.add(toParam({ ...attributes, accession: attributes.name }));
    } else if (name === 'referenceableParamGroupRef') {
      for (const param of this.groups.get(attributes.ref ?? '')?.all() ?? []) outer?.add(param);
    } else if (name === 'binary') {
      this.readText(this.wantedArray());
    }
    const own = this.scan ? this.openInScan(this.scan, name, attributes) : this.openOutsideScan(name, attributes);
    this.targets.push(own ?? (TRANSPARENT.has(name) ? outer : undefined));
  }

  protected close(name: string): void {
    this.targets.pop();
    if (name === 'binary') this.array = undefined;
    else if (name === 'spectrum') this.closeScan();
    else if (name === 'mzML') this.hasEnded = true;
  }

  private define(definitions: Map<string, Params>, id = ''): Params {
    this.checkDefinition();
    const params = new Params();
    definitions.set(id, params);
    return params;
  }

  private openOutsideScan(name: string, attributes: Attributes): Params | undefined {
    if (name === 'referenceableParamGroup') return this.define(this.groups, attributes.id);
    if (name === 'instrumentConfiguration') return this.define(this.instruments, attributes.id);
    if (name === 'run') this.defaultInstrument = this.instrumentName(attributes.defaultInstrumentConfigurationRef);
    if (name !== 'spectrum') return undefined;
    this.scan = new MzmlScan(attributes.id, this.xml.line, Number(attributes.defaultArrayLength));
    this.scan.instrument = this.defaultInstrument;
    return this.scan.params;
  }

  private openInScan(scan: MzmlScan, name: string, attributes: Attributes): Params | undefined {
    if (name === 'scan')
      scan.instrument = this.instrumentName(attributes.instrumentConfigurationRef) ?? scan.instrument;
    if (name === 'spectrumDescription') return scan.params;
    if (name === 'precursor') scan.parentId ??= attributes.spectrumRef;
    if (name === 'precursor' || (name === 'selectedIon' && this.targets.at(-1)?.has(TERM.selectedIonMz))) {
      return addPrecursor(scan);
    }
    if (name !== 'binaryDataArray') return undefined;
    const isTooLong = Number(attributes.encodedLength) > MOST_ARRAY_CHARACTERS;
    const length = isTooLong ? Infinity : Number(attributes.arrayLength ?? scan.length);
    this.array = { params: new Params(), length, text: '' };
    return this.array.params;
  }

  /** Hands the open array to its scan, and returns it if it is worth keeping. */
  private wantedArray(): BinaryArray | undefined {
    const { scan, array } = this;
    if (!scan || !array) return undefined;
    if (array.params.has(TERM.mzArray)) scan.mzArray = array;
    else if (array.params.has(TERM.intensityArray)) scan.intensityArray = array;
    else return undefined;
    return array.length > MOST_PEAKS ? undefined : array;
  }

  /** The model and its analysers, in their order. */
  private instrumentName(id: string | undefined): string | undefined {
    const params = id === undefined ? [] : (this.instruments.get(id)?.all() ?? []);
    return keepValue(params.map(nameIn).filter(Boolean).join(', ')) || undefined;
  }
}
