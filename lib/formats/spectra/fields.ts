import { hasUnitResolution, instrumentOf } from '../../identify/spectrum/instrument.js';
import type { Polarity } from '../../identify/spectrum/spectrum.js';
import { describeValue } from '../../support/check.js';
import { parseNumber } from '../text/numbers.js';
import { MOST_PRECURSORS, MOST_VALUE_CHARACTERS } from './limits.js';
import { correlatedPeaks, LinkFields } from './link-fields.js';
import { type Draft, type TimeUnit, withoutUndefined } from './record.js';

/** The keys of all text formats, in lower case and without punctuation. Of two keys for a field, the earlier wins. */
const KEYS = {
  title: ['title', 'compound'],
  featureId: ['featureid'],
  accession: ['spectrumid', 'accession', 'db'],
  name: ['name', 'compoundname', 'chname'],
  scans: ['scans', 'scannumber', 'scan'],
  precursor: ['pepmass', 'precursormz', 'parentmass', 'precursormass', 'selectedionmz', 'precursor', 'parent'],
  isolationWidth: ['isolationwindow', 'isolationwidth', 'isolationwindowwidth'],
  collisionEnergy: ['collisionenergy', 'ce', 'nce'],
  adduct: ['adduct', 'precursortype', 'ion', 'iontype', 'adductionname', 'ionization', 'adducts', 'adducttype'],
  charge: ['charge', 'precursorcharge'],
  ionMode: ['ionmode', 'polarity', 'ionizationmode', 'ionpolarity'],
  level: ['mslevel', 'mstype', 'spectrumtype'],
  scanType: ['spectype'],
  instrument: [
    'instrumenttype',
    'acinstrumenttype',
    'msmassanalyzer',
    'massanalyzer',
    'massanalyser',
    'sourceinstrument',
    'instrumentation',
    'instrument',
    'acinstrument',
  ],
  seconds: ['rtinseconds', 'retentiontimeinseconds', 'retentiontimesec', 'rtsec'],
  minutes: ['rtinminutes', 'retentiontimeinminutes', 'retentiontimemin', 'rtmin'],
  time: ['retentiontime', 'rt', 'retention'],
  formula: ['formula', 'molecularformula', 'chformula'],
  inchi: ['inchi', 'chiupac'],
  peakCount: ['numpeaks', 'pknumpeak', 'numberofpeaks'],
} as const;

export type FieldName = keyof typeof KEYS;

const MEANINGS = new Map<string, { name: FieldName; rank: number }>(
  Object.entries(KEYS).flatMap(([name, keys]) => keys.map((key, rank) => [key, { name: name as FieldName, rank }])),
);

const NO_VALUE = /^(?:|n\/?a|nan|null|none|unknown|[?-])$/i;
/** MZmine writes `1?` where it does not know the polarity. */
const CHARGE = /^([+-]?)(\d*)(?:[.,]0+)?([+-]?)\??$/;
/** msconvert puts the scan into the title: `run.812.812.1`, or `NativeID:"… scan=812"`. */
const SCAN_IN_TITLE = /\bscan=(\d+)|\.(\d+)\.\d+\.\d*(?:\s|$)/;
/** Sciex counts sample, period, cycle and experiment: `Locus:1.1.1.812.2`. */
const LOCUS = /(?:\blocus:\s*|^)\d+(?:\.\d+){4}(?!\S)/i;
const SEVERAL_MASSES = /^\d+\.\d+(?:\s*[,;|]\s*\d+\.\d+)+$/;
/** How Cyrillic, Chinese or Japanese looks in Windows-1252: accented letters and symbols, several in a row. */
const GARBLED = /[\xa1-\xff][^\0-\x7f]{2}[\xc0-\xff]|[\xa1-\xaf\xb6-\xbf][\xa1-\xff]{2}|[\x80-\x9f\ufffd]|ƒ.ƒ/;

interface Field {
  readonly value: string;
  readonly line: number;
  readonly rank: number;
}

export function normaliseKey(key: string): string {
  return key.toLowerCase().replace(/[^a-z0-9]/g, '');
}

/** Cuts a value to length and copies it, since a substring would keep its whole chunk of the file in memory. */
export function keepValue(value: string): string {
  const cut =
    value.length > MOST_VALUE_CHARACTERS
      ? value.slice(0, MOST_VALUE_CHARACTERS).replace(/[\ud800-\udbff]$/, '')
      : value;
  return ` ${cut}`.slice(1);
}

export function parsePolarity(text: string): Polarity | undefined {
  if (/^(?:p|pos.*|.*\+)$/i.test(text)) return 'positive';
  return /^(?:n|neg.*|.*-)$/i.test(text) ? 'negative' : undefined;
}

function unquote(value: string): string {
  return /^"[^"]*"$/.test(value) ? value.slice(1, -1).trim() : value;
}

/** The header lines of one record, under whichever keys its exporter uses. Keys without a use are dropped. */
export class Fields {
  private readonly fields = new Map<FieldName, Field>();
  /** From repeated `PEPMASS` lines, as Mascot allows for a mixture. */
  private readonly otherPrecursors: number[] = [];

  private readonly forLinks = new LinkFields();

  /** Only matchms and MassBank write `RETENTION_TIME`. */
  private hasMatchmsTime = false;

  static meaningOf(key: string): FieldName | undefined {
    return MEANINGS.get(normaliseKey(key))?.name;
  }

  /** A `fallback` counts only if no proper line states the field. Returns the field that the line is for, if any. */
  set(key: string, text: string, line: number, fallback = false): FieldName | undefined {
    const normalKey = normaliseKey(key);
    const meaning = MEANINGS.get(normalKey);
    if (!meaning) {
      this.forLinks.set(normalKey, text);
      return undefined;
    }
    const isLabel = meaning.name === 'title' || meaning.name === 'name';
    const value = isLabel ? text.trim() : unquote(text.trim()).replaceAll('−', '-').replaceAll('\xa0', ' ');
    if (isLabel ? value === '' : NO_VALUE.test(value)) return undefined;
    // `IONIZATION` is the adduct in some files, and the ion source (`ESI`) in others.
    if (normalKey === 'ionization' && !/^\[|^\d?M\s*[+-]/i.test(value)) return undefined;
    // So is the ionization mode in MoNA, which may state it twice.
    if (meaning.name === 'ionMode' && !parsePolarity(value)) return undefined;
    this.hasMatchmsTime ||= meaning.name === 'time' && key.includes('_');
    // NIST's instrument type may be `HCD`, with the machine under the next key.
    const saysLittle = meaning.name === 'instrument' && instrumentOf(value) === 'unknown' && !hasUnitResolution(value);
    const rank = fallback ? Infinity : meaning.rank + (saysLittle ? KEYS.instrument.length : 0);
    const known = this.fields.get(meaning.name);
    if (normalKey === 'pepmass' && known?.rank === rank && this.otherPrecursors.length < MOST_PRECURSORS) {
      this.otherPrecursors.push(parseNumber(value.split(/\s/, 1)[0]) ?? 0);
    }
    if (!known || rank < known.rank) this.fields.set(meaning.name, { value: keepValue(value), line, rank });
    return meaning.name;
  }

  /** Adds the rest of a value that was wrapped. */
  extend(name: FieldName, rest: string): void {
    const field = this.fields.get(name);
    if (field)
      this.fields.set(name, {
        ...field,
        value: keepValue(field.value + (/[-(_/,]$/.test(field.value) ? '' : ' ') + rest),
      });
  }

  isEmpty(): boolean {
    return this.fields.size === 0;
  }

  get(name: FieldName): string | undefined {
    return this.fields.get(name)?.value;
  }

  /** Takes the named fields from `defaults`, unless they are stated here. */
  inherit(defaults: Fields, names: readonly FieldName[]): void {
    for (const name of names) {
      const field = defaults.fields.get(name);
      if (field && !this.fields.has(name)) this.fields.set(name, field);
    }
  }

  /** Interprets the fields into `draft`. `usualUnit` is for a retention time that names no unit. */
  describe(draft: Draft, usualUnit: TimeUnit = this.hasMatchmsTime ? 'seconds' : 'minutes'): void {
    const id =
      this.get('title') ?? this.get('accession') ?? this.realFeatureId() ?? this.get('name') ?? this.get('featureId');
    const { precursorMz, chargeText, intensityText } = this.precursor(draft);
    const { charge, possibleCharges, sign } = this.charge(draft, chargeText);
    const width = parseNumber(/^[\d.,]+(?=$|\s*(?:Da|m\/z|Th|u)$)/i.exec(this.get('isolationWidth') ?? '')?.[0] ?? '');
    const header = {
      id: id ?? this.get('scans'),
      name: this.get('name') === id ? undefined : this.get('name'),
      featureId: this.get('featureId'),
      scans: this.scans(),
      precursorMz,
      otherPrecursors: this.furtherPrecursors(),
      isolationWindow: width && width < (precursorMz ?? 0) / 2 ? { below: width / 2, above: width / 2 } : undefined,
      collisionEnergy: this.get('collisionEnergy'),
      adduct: this.get('adduct'),
      polarity: parsePolarity(this.get('ionMode') ?? '') ?? sign,
      charge,
      possibleCharges,
      instrument: this.get('instrument'),
      retentionTime: this.retentionTime(draft, usualUnit),
      statedFormula: this.statedFormula(),
      ...this.forLinks.describe(this.get('featureId'), intensityText),
    };
    Object.assign(draft.header, withoutUndefined(header));
    draft.isWhole = this.fields.has('accession');
    draft.compoundName = this.get('name');
    if (GARBLED.test(`${id} ${this.get('name')}`)) {
      draft.warn(
        'title-garbled',
        'The title seems to be neither UTF-8 nor Windows-1252, and is garbled; save the file as UTF-8',
      );
    }
  }

  /** For formats with one scan to a record: applies its MS level, and checks its count of peaks. */
  describeScan(draft: Draft): void {
    const stated = this.get('peakCount');
    if (stated !== undefined && parseNumber(stated) !== draft.peakCount && draft.header.error === undefined) {
      draft.warn('peak-count', `The record announces ${stated} peaks, but has ${draft.peakCount}`);
    }
    const level = /^(?:ms)?(\d*)$/i.exec(this.get('level') ?? '2')?.[1];
    if (/^correlated/i.test(this.get('scanType') ?? '')) {
      draft.setScanKind('pattern');
      draft.header.companions = correlatedPeaks(draft.peaksNear(0, Infinity), draft.header.precursorMz ?? Number.NaN);
    } else if (level === '1' || level === '') draft.setScanKind('ms1');
    else if (Number(level) > 2) warnOfHigherLevel(draft, Number(level));
    else if (!this.fields.has('level')) draft.setScanKind('unstated');
  }

  private scans(): string[] | undefined {
    const inTitle = SCAN_IN_TITLE.exec(this.get('title')?.replace(LOCUS, '') ?? '');
    const text = this.get('scans') ?? inTitle?.[1] ?? inTitle?.[2] ?? '';
    // Exporters write -1 where there is none.
    const scans = text.split(/\s*[,;]\s*/).filter((scan) => scan !== '' && scan !== '-1');
    return scans.length > 0 ? scans : undefined;
  }

  /** After `PEPMASS`, a second number is an intensity; in an MSn record, a list is the chain of precursors. */
  private furtherPrecursors(): number[] | undefined {
    const { value = '', rank = 0 } = this.fields.get('precursor') ?? {};
    const isList = rank > 0 && SEVERAL_MASSES.test(value) && !/[3-9n]/i.test(this.get('level') ?? '');
    const listed = isList ? value.split(/[,;|]/).slice(1, MOST_PRECURSORS).map(Number) : [];
    const others = [...listed, ...this.otherPrecursors].filter((mz) => mz > 0 && mz < Infinity);
    return others.length > 0 ? others : undefined;
  }

  private realFeatureId(): string | undefined {
    const id = this.get('featureId');
    return id === undefined || isPlaceholder(id) ? undefined : id;
  }

  /** Up to three values: m/z, intensity and charge. */
  private precursor(draft: Draft): { precursorMz?: number; chargeText?: string; intensityText?: string } {
    const field = this.fields.get('precursor');
    if (!field) return {};
    const [first, second, third] = field.value.split(/[,;|]?\s+|[;|]/);
    // MassBank writes the chain of an MSn spectrum as `500.1/300.2`; the peaks come from the last.
    const last = first.slice(first.lastIndexOf('/') + 1);
    const mz = parseNumber(last) ?? (/^\d+\.\d+,/.test(last) ? parseNumber(last.split(',')[0]) : undefined);
    if (mz === undefined) draft.fail(`The precursor m/z ${describeValue(field.value)} is not a number`, field.line);
    const chargeText = third || (/^\d+[+-]$/.test(second ?? '') ? second : undefined);
    // Libraries write 0 or -1 where there is none.
    const intensityText = field.rank === 0 ? second : undefined;
    return { precursorMz: mz !== undefined && mz > 0 ? mz : undefined, chargeText, intensityText };
  }

  /** A charge without a sign says nothing of polarity: GNPS writes `1` in both ion modes. */
  private charge(
    draft: Draft,
    besidePrecursor: string | undefined,
  ): { charge?: number; possibleCharges?: number[]; sign?: Polarity } {
    const text = besidePrecursor ?? this.get('charge');
    if (text === undefined) return {};
    const choices = text.split(/and|,(?!0)|;/i).filter((choice) => choice.trim() !== '');
    const matches = choices.map((choice) => CHARGE.exec(choice.replace(/\s/g, '')));
    if (matches.length === 0 || !matches.every((match) => match !== null)) {
      const { line } = this.fields.get(besidePrecursor ? 'precursor' : 'charge') ?? {};
      draft.fail(`The charge ${describeValue(text)} is not like 1+, -1 or 0`, line);
      return {};
    }
    const [, before, , after] = matches.reduce((a, b) => (Number(b[2]) < Number(a[2]) ? b : a));
    return { ...describeCharges(matches.map((match) => Number(match[2]))), sign: parsePolarity(before || after) };
  }

  /** A time that names no unit is left with the draft, since the whole file decides. */
  private retentionTime(draft: Draft, usualUnit: TimeUnit): number | undefined {
    const text = this.get('seconds') ?? this.get('minutes') ?? this.get('time') ?? '';
    const value = parseNumber(/^\d+(?:[.,]\d+)?(?:e[+-]?\d+)?/i.exec(text)?.[0] ?? '');
    if (value === undefined || value > 1e9) return undefined;
    if (this.fields.has('seconds') || /[\d\s(]s(?:ec\w*)?\b/i.test(text)) return value;
    if (this.fields.has('minutes') || /min|\d\s?m$/i.test(text)) return Number((value * 60).toPrecision(12));
    draft.bareTime = { value, usualUnit };
    return undefined;
  }

  private statedFormula(): string | undefined {
    const formula = this.get('formula') ?? /(?:^"?|InChI=)1S?\/([^/"]+)/i.exec(this.get('inchi') ?? '')?.[1];
    // A permanent ion is written `[C5H14NO]+` or `C5H14NO+`.
    return formula?.replace(/^\[(.+)\]\d*[+-]*$/, '$1').replace(/[+-]$/, '');
  }
}

/** Libraries that have no features fill the field with 0 or -1. */
export function isPlaceholder(featureId: string): boolean {
  return Number(featureId) <= 0;
}

export function warnOfHigherLevel(draft: Draft, level: number): void {
  draft.warn('higher-ms-level', `This is an MS${level} spectrum, so its precursor is a fragment of the compound`);
}

/** The lowest of the listed charges and, if there are several, all of them. 0 stands for none. */
export function describeCharges(listed: readonly number[]): { charge?: number; possibleCharges?: number[] } {
  const charges = [...new Set(listed.filter((charge) => charge > 0).map((charge) => Math.min(charge, 1e6)))];
  charges.sort((a, b) => a - b);
  return { charge: charges[0], possibleCharges: charges.length > 1 ? charges : undefined };
}
