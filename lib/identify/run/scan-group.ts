// Which scans of a run are of one compound, and the record that they make together.
import { centroidProfiles } from '../repair/centroid.js';
import { statedCharges } from '../repair/charge.js';
import { noFindings } from '../repair/findings.js';
import { isIsolated } from '../repair/isolation.js';
import { takeMeasuredPeak } from '../repair/measured-precursor.js';
import { recordedPolarity } from '../repair/polarity.js';
import { chargeOfPattern } from '../spectrum/charge-of-pattern.js';
import { MOST_PEAKS } from '../spectrum/check-spectrum.js';
import { instrumentOf } from '../spectrum/instrument.js';
import { joinScans, splitScans, strongestNear, totalIntensity } from '../spectrum/peak-lists.js';
import { differ, type Polarity, type Spectrum } from '../spectrum/spectrum.js';
import { onePpm } from '../spectrum/tolerance.js';
import { type PackedPeaks, pack, RECORD_SIZE, unpack } from './held-peaks.js';
import { type Fingerprint, fingerprintOf, likeness } from './likeness.js';

/** Two scans state the same precursor within this. */
export const SAME_PRECURSOR_PPM = { orbitrap: 10, qtof: 25, unknown: 25 };
/** The most seconds from one scan to the next: as a rule, and where MS1 shows the ion all the way between them. */
const WIDEST_GAP = { usual: 20, traced: 45 };
/** The same in scans, for a file without times: a few cycles of a data-dependent method. */
const MOST_SCANS_APART = 30;
/** Weak scans of one ion reach this cosine, and those of different ions seldom do. */
const LEAST_LIKENESS = 0.3;
/** A low and a high energy may share few fragments; none at all, if one scan follows the other within `seconds`. */
const NEW_ENERGY = { likeness: 0.1, seconds: 5 };
/** The scans whose peaks are used. Weaker ones would add little but noise. */
const MOST_KEPT = 12;
/** A background ion is fragmented all through a run. Its list of scans must still fit a spreadsheet's cell. */
const MOST_LISTED = 1000;

/** A spectrum with the labels that a reader adds. */
export interface LabelledSpectrum extends Spectrum {
  readonly name?: string;
  readonly featureId?: string;
}

/** A record, with what is compared of it. */
export interface Scan<Item extends LabelledSpectrum> {
  /** Without its peaks. */
  readonly record: Item;
  readonly peaks: PackedPeaks;
  readonly ms1: PackedPeaks | undefined;
  /** Of the ion that was isolated, which a converter's guess of the monoisotopic peak is not. */
  readonly mz: number;
  readonly polarity: Polarity | undefined;
  /** As MS1 shows it, else as the record states it alone. */
  readonly charges: number | undefined;
  /** The precursor's intensity in MS1; 0 without one. */
  readonly height: number;
  readonly intensity: number;
  readonly fingerprint: Fingerprint | undefined;
}

/** A record whose charge contradicts its adduct keeps apart from those that agree with it. */
function loneCharge({ charge }: Spectrum, listed: readonly number[]): number | undefined {
  return listed.length === 1 ? Math.max(listed[0], Math.abs(Number(charge)) || 1) : undefined;
}

/** For a record that has passed `checkSpectrum`, or lacks only peaks, or has too many charges. */
export function describeScan<Item extends LabelledSpectrum>(record: Item, precursorMz: number): Scan<Item> {
  const centroided = centroidProfiles(record, noFindings());
  const stated = isIsolated(record, precursorMz) === false ? Number(record.isolationWindow?.target) : precursorMz;
  const tolerance = SAME_PRECURSOR_PPM.orbitrap * onePpm(stated);
  const mz = takeMeasuredPeak({ ...centroided, precursorMz: stated }, stated, tolerance, noFindings()).precursorMz;
  const listed = statedCharges(record);
  const charges = chargeOfPattern(centroided.ms1, mz as number, tolerance, listed) ?? loneCharge(record, listed);
  return {
    charges,
    record: { ...record, peaks: [], ms1: undefined },
    peaks: pack(record.peaks),
    ms1: record.ms1 && pack(record.ms1),
    mz: mz as number,
    polarity: recordedPolarity(record),
    height: strongestNear(centroided.ms1, mz as number, 2 * tolerance)?.intensity ?? 0,
    intensity: totalIntensity(record.peaks),
    fingerprint: fingerprintOf(centroided.peaks, mz as number, charges),
  };
}

/** The record's scan numbers, else whatever else finds it in its file. */
export function labelsOf({ scans, id, source }: Spectrum): readonly string[] {
  if (Array.isArray(scans) && scans.length > 0) return scans;
  if (id !== undefined) return [id];
  return source?.line === undefined ? [] : [`line ${source.line}`];
}

/** Whether the records state things that cannot both hold for one compound, or be put into one record. */
function contradict(a: LabelledSpectrum, b: LabelledSpectrum): boolean {
  return (
    a.instrument !== b.instrument ||
    a.source?.file !== b.source?.file ||
    a.profile?.ms2 !== b.profile?.ms2 ||
    differ(a.adduct, b.adduct) ||
    differ(a.statedFormula, b.statedFormula) ||
    differ(a.settings?.formula, b.settings?.formula) ||
    // A feature finder has told these apart already.
    differ(a.featureId, b.featureId)
  );
}

function strongerFirst<Item extends LabelledSpectrum>(a: Scan<Item>, b: Scan<Item>): number {
  return b.height - a.height || b.intensity - a.intensity;
}

/** The scans of one compound so far. It holds the peaks of a bounded number, and the labels of all. */
export class ScanGroup<Item extends LabelledSpectrum> {
  /** The strongest first. */
  private kept: Scan<Item>[];
  private readonly labels: string[];
  private readonly ppm: number;
  private firstTime: number;
  private lastTime: number;

  constructor(scan: Scan<Item>) {
    this.kept = [scan];
    this.labels = [...labelsOf(scan.record)];
    this.ppm = SAME_PRECURSOR_PPM[instrumentOf(scan.record.instrument)];
    this.firstTime = scan.record.retentionTime ?? NaN;
    this.lastTime = this.firstTime;
  }

  /** As `sizeOf` counts. */
  size(): number {
    return this.kept.reduce((sum, { peaks, ms1 }) => sum + RECORD_SIZE + (peaks.length + (ms1?.length ?? 0)) / 2, 0);
  }

  /** How well a scan fits in, above 0; or 0 if it is of another compound. */
  fit(scan: Scan<Item>): number {
    const [apex] = this.kept;
    if (Math.abs(scan.mz - apex.mz) > this.ppm * onePpm(apex.mz) || differ(scan.polarity, apex.polarity)) return 0;
    const gap = this.gapTo(scan.record);
    if (gap === undefined || this.labels.length >= MOST_LISTED) return 0;
    if (this.kept.some(({ record, charges }) => differ(charges, scan.charges) || contradict(record, scan.record)))
      return 0;

    const { fingerprint, record } = scan;
    const known = this.kept.flatMap((other) => (other.fingerprint ? [other.fingerprint] : []));
    if (!fingerprint || known.length === 0) return LEAST_LIKENESS / (1 + gap);
    const best = Math.max(...known.map((other) => likeness(fingerprint, other)));
    if (best >= LEAST_LIKENESS) return best;
    const isNewEnergy = this.kept.every(
      (other) => !other.fingerprint || differ(other.record.collisionEnergy, record.collisionEnergy),
    );
    return isNewEnergy && (best >= NEW_ENERGY.likeness || gap <= NEW_ENERGY.seconds) ? LEAST_LIKENESS / (1 + gap) : 0;
  }

  add(scan: Scan<Item>): void {
    const time = scan.record.retentionTime ?? NaN;
    this.firstTime = Math.min(this.firstTime, time);
    this.lastTime = Math.max(this.lastTime, time);
    for (const label of labelsOf(scan.record)) this.labels.push(label);
    const all = [...this.kept, scan].sort(strongerFirst);
    while (all.length > MOST_KEPT || all.reduce((sum, { peaks }) => sum + peaks.length / 2, 0) > MOST_PEAKS) {
      // The weakest scan goes, but not the only one at its energy.
      const energies = all.map(({ record }) => record.collisionEnergy);
      all.splice(
        energies.findLastIndex((energy, at) => energies.indexOf(energy) < at),
        1,
      );
    }
    // Only the apex keeps its MS1 peaks, which may outnumber its fragments.
    this.kept = all.map((one, at) => (at > 0 && one.ms1 ? { ...one, ms1: undefined } : one));
  }

  /** The record of the scan with the strongest precursor, with the peaks of all that are kept. */
  merge(): Item {
    const records = this.kept.map(({ record, peaks, ms1 }) => ({
      ...record,
      peaks: unpack(peaks),
      ms1: ms1 && unpack(ms1),
    }));
    const scans = [...new Set(this.labels)];
    if (records.length === 1) return { ...records[0], scans };
    const energies = new Set(records.flatMap(({ collisionEnergy }) => collisionEnergy ?? []));
    const firstStated = <Key extends keyof Item>(key: Key): Item[Key] | undefined =>
      records.find((record) => record[key] !== undefined)?.[key];
    return {
      ...records[0],
      ...joinScans(records.flatMap(splitScans).filter((peaks) => peaks.length > 0)),
      scans,
      adduct: firstStated('adduct'),
      polarity: firstStated('polarity'),
      charge: this.kept.find(({ charges }) => charges)?.charges ?? firstStated('charge'),
      collisionEnergy: [...energies].join(', ') || undefined,
    };
  }

  /** Without times: a library's spectra of one compound have one name, and a run's have close scan numbers. */
  private isNeighbour({ name, id, scans }: Item): boolean {
    const apex = this.kept[0].record;
    if ((name ?? id) !== undefined && (name ?? id) === (apex.name ?? apex.id)) return true;
    const scansApart = Math.abs(Number(scans?.[0]) - Number(this.labels.at(-1)));
    return !differ(name, apex.name) && scansApart > 0 && scansApart <= MOST_SCANS_APART;
  }

  /** The seconds between a scan and this group, or undefined if they do not elute together. */
  private gapTo(record: Item): number | undefined {
    const { retentionTime: time, elution } = record;
    const apex = this.kept[0].record;
    if (time === undefined || apex.retentionTime === undefined) {
      return time === apex.retentionTime && this.isNeighbour(record) ? 0 : undefined;
    }
    // The apex decides, since the last scan may lie in the valley itself.
    if (elution?.followsValley && elution.since > apex.retentionTime) return undefined;
    const gap = Math.max(time - this.lastTime, this.firstTime - time, 0);
    const isTraced = elution !== undefined && elution.since <= this.lastTime && time >= this.lastTime;
    return gap <= (isTraced ? WIDEST_GAP.traced : WIDEST_GAP.usual) ? gap : undefined;
  }
}
