import { parseNumber } from '../../text/numbers.js';

/** Accessions in the PSI-MS vocabulary and the Unit Ontology. */
export const TERM = {
  msLevel: 'MS:1000511',
  ms1Spectrum: 'MS:1000579',
  centroid: 'MS:1000127',
  profile: 'MS:1000128',
  positiveScan: 'MS:1000130',
  negativeScan: 'MS:1000129',
  title: 'MS:1000796',
  scanStartTime: 'MS:1000016',
  selectedIonMz: 'MS:1000744',
  peakIntensity: 'MS:1000042',
  /** What mzML 1.0 has in place of the selected ion's m/z. */
  mz: 'MS:1000040',
  isolationTarget: 'MS:1000827',
  isolationLowerOffset: 'MS:1000828',
  isolationUpperOffset: 'MS:1000829',
  /** These three are obsolete, but still written. */
  isolationWidth: 'MS:1000023',
  isolationUpperLimit: 'MS:1000793',
  isolationLowerLimit: 'MS:1000794',
  noIsolation: 'MS:1003159',
  collisionEnergy: 'MS:1000045',
  normalizedCollisionEnergy: 'MS:1000138',
  filterString: 'MS:1000512',
  chargeState: 'MS:1000041',
  possibleChargeState: 'MS:1000633',
  mzArray: 'MS:1000514',
  intensityArray: 'MS:1000515',
  float32: 'MS:1000521',
  float64: 'MS:1000523',
  int32: 'MS:1000519',
  int64: 'MS:1000522',
  minute: 'UO:0000031',
  obsoleteMinute: 'MS:1000038',
  hour: 'UO:0000032',
  millisecond: 'UO:0000028',
} as const;

/** For writers that leave out the names. */
export const ANALYSERS = new Map([
  ['MS:1000079', 'fourier transform ion cyclotron resonance'],
  ['MS:1000484', 'orbitrap'],
  ['MS:1000084', 'time-of-flight'],
  ...['MS:1000078', 'MS:1000082', 'MS:1000083', 'MS:1000264', 'MS:1000291'].map((term) => [term, 'ion trap'] as const),
]);

export interface Param {
  readonly accession: string;
  readonly name: string;
  readonly value: string;
  readonly unit: string;
  readonly unitName: string;
}

/** Far more than any element has; it only bounds the memory that a broken file can take. */
const MOST_PARAMS = 100;

/** The `cvParam`s of an element, by accession. Of two with one accession, the first counts; possible charges make a list. */
export class Params {
  private readonly params = new Map<string, Param>();

  add(param: Param): void {
    const known = this.params.get(param.accession);
    if (!known && this.params.size < MOST_PARAMS) this.params.set(param.accession, param);
    else if (known?.accession === TERM.possibleChargeState && known.value.length < MOST_PARAMS) {
      this.params.set(known.accession, { ...known, value: `${known.value},${param.value}` });
    }
  }

  has(accession: string): boolean {
    return this.params.has(accession);
  }

  get(accession: string): Param | undefined {
    return this.params.get(accession);
  }

  number(accession: string): number | undefined {
    return parseNumber(this.params.get(accession)?.value.trim() ?? '');
  }

  all(): Param[] {
    return [...this.params.values()];
  }
}
