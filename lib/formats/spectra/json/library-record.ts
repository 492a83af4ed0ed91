// One record of GNPS's JSON, which matchms also writes, or of MoNA's.
import { describeValue } from '../../../support/check.js';
import { parseNumber } from '../../text/numbers.js';
import { Fields, normaliseKey } from '../fields.js';
import { MOST_PEAKS } from '../limits.js';
import { readPeak } from '../peak-line.js';
import type { Draft } from '../record.js';

/** No peak takes more as text. */
const MOST_CHARACTERS_PER_PEAK = 60;
const NO_PEAKS = /^\s*(?:null|n\/a|none)?\s*$/i;

type Entries = ReadonlyMap<string, unknown>;
type SetField = (key: unknown, value: unknown) => void;

/** By their keys in lower case and without punctuation. Anything but an object has none. */
function entriesOf(value: unknown): Entries {
  const entries = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  return new Map(entries.map(([key, entry]) => [normaliseKey(key), entry]));
}

function listOf(value: unknown): Entries[] {
  return [value ?? []].flat().map(entriesOf);
}

function isScalar(value: unknown): value is string | number {
  return typeof value === 'string' || typeof value === 'number';
}

function toNumber(value: unknown): number | undefined {
  return isScalar(value) ? parseNumber(String(value).trim()) : undefined;
}

function parsePeakText(draft: Draft, text: string): unknown {
  if (NO_PEAKS.test(text)) return [];
  if (text.length > MOST_CHARACTERS_PER_PEAK * MOST_PEAKS) {
    draft.failForPeaks();
    return [];
  }
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function readGnps(draft: Draft, record: Entries, set: SetField): void {
  // matchms keeps `pepmass` as a list of m/z and intensity.
  set('pepmass', [record.get('pepmass')].flat()[0]);
  // GNPS has both `scan` and `Scan`, and neither is a scan of the user's.
  for (const [key, value] of record) if (key !== 'pepmass' && key !== 'scan') set(key, value);
  for (const key of ['formulainchi', 'formulasmiles']) set('formula', record.get(key));
  const stated = record.get('peaksjson') ?? [];
  const peaks = typeof stated === 'string' ? parsePeakText(draft, stated) : stated;
  for (const peak of Array.isArray(peaks) ? peaks : [peaks]) {
    const [mz, intensity] = Array.isArray(peak) ? peak.slice(0, 2).map(toNumber) : [];
    if (mz !== undefined && intensity !== undefined) draft.addPeak(mz, intensity);
    else draft.fail(`Expected a peak (m/z and intensity) in peaks_json, but found ${describeValue(peak)}`);
    if (draft.header.error !== undefined) return;
  }
}

function readMona(draft: Draft, record: Entries, set: SetField): void {
  const [compound = entriesOf(undefined)] = listOf(record.get('compound'));
  set('spectrumid', record.get('id'));
  for (const name of listOf(compound.get('names'))) set('name', name.get('name'));
  for (const entry of listOf(record.get('metadata'))) {
    const [name, value, unit] = ['name', 'value', 'unit'].map((key) => entry.get(key));
    const meaning = isScalar(name) ? Fields.meaningOf(String(name)) : undefined;
    const hasUnit = (meaning === 'time' || meaning === 'collisionEnergy') && isScalar(value) && isScalar(unit);
    if (meaning !== 'title') set(name, hasUnit ? `${value} ${unit}` : value);
  }
  for (const entry of listOf(compound.get('metadata'))) {
    if (entry.get('name') === 'molecular formula') set('formula', entry.get('value'));
  }
  set('inchi', compound.get('inchi'));
  for (const [peak] of String(record.get('spectrum')).matchAll(/\S+/g)) {
    readPeak(draft, peak, draft.source.line as number);
    if (draft.header.error !== undefined) return;
  }
}

export function describeLibraryRecord(draft: Draft, value: unknown): void {
  const record = entriesOf(value);
  const fields = new Fields();
  const set: SetField = (key, text) => {
    if (isScalar(key) && isScalar(text)) fields.set(String(key), String(text), draft.source.line as number);
  };
  if (record.has('peaksjson')) readGnps(draft, record, set);
  else if (typeof record.get('spectrum') === 'string') readMona(draft, record, set);
  else draft.fail("The record has neither GNPS's peaks_json nor MoNA's spectrum");
  // Of the two that use this key, only matchms writes JSON.
  fields.describe(draft, Object.hasOwn(value as object, 'retention_time') ? 'seconds' : 'minutes');
  fields.describeScan(draft);
}
