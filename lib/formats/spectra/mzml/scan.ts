import type { IsolationWindow, Polarity } from '../../../identify/spectrum/spectrum.js';
import { InputError } from '../../../support/errors.js';
import { keepValue } from '../fields.js';
import { type Header, withoutUndefined } from '../record.js';
import { Scan, withAnalyser } from '../xml/scan.js';
import { NO_PEAKS, type PeakArrays } from '../xml/survey.js';
import { type BinaryArray, decodeArray } from './binary-array.js';
import { Params, TERM } from './params.js';

const SECONDS_PER_UNIT = new Map([
  [TERM.minute, 60],
  [TERM.obsoleteMinute, 60],
  ['minute', 60],
  ['minutes', 60],
  ['min', 60],
  ['hour', 3600],
  ['millisecond', 0.001],
  [TERM.hour, 3600],
  [TERM.millisecond, 0.001],
]);
/** Ids in which a number alone names the scan. Waters and Sciex count scans per function or experiment. */
const SCAN_NUMBER = /^(?:controllerType=0 controllerNumber=1 )?(?:scan|scanId|spectrum)=(\d+)$/;

function positive(params: Params | undefined, ...terms: string[]): number | undefined {
  return terms.map((term) => params?.number(term) ?? 0).find((value) => value > 0);
}

function windowOf(precursor: Params | undefined): IsolationWindow | undefined {
  const [low, high] = [positive(precursor, TERM.isolationLowerLimit), positive(precursor, TERM.isolationUpperLimit)];
  const target = positive(precursor, TERM.isolationTarget) ?? (low && high && (low + high) / 2);
  const width = positive(precursor, TERM.isolationWidth);
  const below =
    positive(precursor, TERM.isolationLowerOffset) ?? (target && low && target - low) ?? (width && width / 2);
  const above =
    positive(precursor, TERM.isolationUpperOffset) ?? (target && high && high - target) ?? (width && width / 2);
  return target || below || above ? withoutUndefined({ target, below, above }) : undefined;
}

function mzOf(precursor: Params | undefined): number | undefined {
  return positive(precursor, TERM.selectedIonMz, TERM.mz) ?? windowOf(precursor)?.target;
}

/** A `spectrum` element. */
export class MzmlScan extends Scan {
  readonly length: number;
  /** Of the spectrum itself and its `scan` elements. */
  readonly params = new Params();
  /** Of each precursor with its first selected ion, and of each further selected ion. */
  readonly precursors: Params[] = [];
  instrument: string | undefined;
  mzArray: BinaryArray | undefined;
  intensityArray: BinaryArray | undefined;

  constructor(id: string | undefined, line: number, length: number) {
    super(id === undefined ? undefined : keepValue(id), line);
    this.length = length;
  }

  level(): number {
    const implied = this.precursors.length > 0 ? 2 : Number(this.params.has(TERM.ms1Spectrum));
    return this.params.number(TERM.msLevel) ?? implied;
  }

  polarity(): Polarity | undefined {
    if (this.params.has(TERM.negativeScan)) return 'negative';
    return this.params.has(TERM.positiveScan) ? 'positive' : undefined;
  }

  header(): Header {
    const { params, id } = this;
    const [precursor, ...others] = this.precursors;
    const charge = precursor?.number(TERM.chargeState) ?? 0;
    const time = params.number(TERM.scanStartTime);
    const { unit = '', unitName = '' } = params.get(TERM.scanStartTime) ?? {};
    const secondsPerUnit = SECONDS_PER_UNIT.get(unit) ?? SECONDS_PER_UNIT.get(unitName.toLowerCase()) ?? 1;
    // An MS3 scan lists a precursor for each stage.
    const otherPrecursors = this.level() === 2 ? others.flatMap((other) => mzOf(other) ?? []) : [];
    const isAllIons = precursor?.has(TERM.noIsolation);
    return {
      id,
      scans: id === undefined ? undefined : [SCAN_NUMBER.exec(id)?.[1] ?? id],
      name: keepValue(params.get(TERM.title)?.value ?? '') || undefined,
      precursorMz: isAllIons ? undefined : mzOf(precursor),
      precursorIntensity: positive(precursor, TERM.peakIntensity),
      otherPrecursors: otherPrecursors.length > 0 ? otherPrecursors : undefined,
      isolationWindow: windowOf(precursor),
      collisionEnergy: positive(precursor, TERM.collisionEnergy, TERM.normalizedCollisionEnergy)?.toString(),
      polarity: this.polarity() ?? (charge < 0 ? 'negative' : undefined),
      charge: Math.abs(charge) || undefined,
      instrument: withAnalyser(this.instrument, params.get(TERM.filterString)?.value),
      retentionTime: time === undefined ? undefined : Number((time * secondsPerUnit).toPrecision(12)),
    };
  }

  protected possibleCharges(): string | undefined {
    return this.precursors[0]?.get(TERM.possibleChargeState)?.value;
  }

  protected isProfile(): boolean {
    return this.params.has(TERM.profile) && !this.params.has(TERM.centroid);
  }

  protected decode(): PeakArrays {
    if (this.mzArray && this.intensityArray) {
      return { mz: decodeArray(this.mzArray), intensity: decodeArray(this.intensityArray) };
    }
    if (this.length > 0) throw new InputError(`The scan has no ${this.mzArray ? 'intensity' : 'm/z'} array`);
    return NO_PEAKS;
  }
}
