import { type Adduct, type Charge, parseAdduct } from '../chemistry/adduct.js';
import { type Alphabet, parseAlphabet } from '../chemistry/alphabet.js';
import type { Formula } from '../chemistry/formula.js';
import { checkNumber, describeValue } from '../support/check.js';
import { InputError, LimitError } from '../support/errors.js';
import { type CompiledModel, compileModel } from './model/compiled.js';
import type { Instrument } from './model/layout.js';
import { DEFAULT_MAX_PEAKS, type IdentifyOptions, MOST_PPM, readAdductOption, readFormulaOption } from './options.js';
import type { Peak, Spectrum } from './spectrum.js';

export const LARGEST_PRECURSOR_MZ = 3000;
export const MOST_PEAKS = 100_000;

/** These bounds only save time: the model's prior is what keeps odd formulas down. */
export const DEFAULT_ALPHABET = parseAlphabet('CHN[24]OP[4]S[6]F[48]Cl[12]Br[10]I[6]');

const USUAL_ADDUCTS = readAdductOption(
  '[M+H]+, [M+Na]+, [M+K]+, [M+NH4]+, [M-H2O+H]+, [M]+, [M-H]-, [M+Cl]-, [M+HCOO]-, [M+CH3COO]-',
);
/** With a known formula, trying more costs nothing. */
const RARER_ADDUCTS = readAdductOption(
  '[M]-, [M-2H2O+H]+, [M-NH3+H]+, [M+ACN+H]+, [2M+H]+, [2M+Na]+, [2M+NH4]+, [2M-H]-, [M-H2O-H]-, [M+Br]-',
);

/** What to search for one compound: its record, the options and the defaults put together. */
export interface Setup {
  readonly model: CompiledModel;
  readonly precursorMz: number;
  readonly charge: Charge;
  readonly adducts: readonly Adduct[];
  /** Absent if the caller named no elements. */
  readonly alphabet?: Alphabet;
  readonly formula?: Formula;
  readonly instrument: Instrument;
  readonly precursorPpm: number;
  readonly fragmentPpm: number;
  /** Scales errors down where the caller expects larger ones than the model. */
  readonly errorScale: number;
  readonly maxPeaks: number;
}

/** Takes a note for the compound's warnings. */
export type Warn = (message: string) => void;

function checkPeaks(name: string, peaks: readonly Peak[]): void {
  if (!Array.isArray(peaks)) throw new InputError(`Expected a list for ${name}, but received ${describeValue(peaks)}`);
  if (peaks.length > MOST_PEAKS) {
    throw new LimitError(
      `The record has ${peaks.length} peaks, but at most ${MOST_PEAKS} are supported; centroid it first`,
    );
  }
  const isPeak = (peak: Peak): boolean =>
    Number.isFinite(peak?.mz) &&
    Number.isFinite(peak.intensity) &&
    peak.mz > 0 &&
    peak.intensity >= 0 &&
    peak.intensity < 1e300;
  const bad = peaks.findIndex((peak) => !isPeak(peak));
  if (bad >= 0) {
    const expected = 'a positive mz and an intensity of at least 0';
    throw new InputError(`Expected ${expected} for ${name}[${bad}], but received ${describeValue(peaks[bad])}`);
  }
}

/** Returns the precursor's m/z. */
function checkSpectrum({ precursorMz, peaks, ms1, charge, adduct }: Spectrum): number {
  if (precursorMz === undefined || precursorMz === null) throw new InputError('The record states no precursor m/z');
  if (typeof precursorMz !== 'number' || !(precursorMz > 0)) {
    throw new InputError(`Expected a positive precursor m/z, but received ${describeValue(precursorMz)}`);
  }
  if (Math.abs(charge ?? 1) > 1) {
    const stated = adduct ? ` (${describeValue(adduct)})` : '';
    throw new InputError(
      `The precursor has ${Math.abs(charge as number)} charges${stated}; only singly charged ions are supported`,
    );
  }
  if (precursorMz > LARGEST_PRECURSOR_MZ) {
    throw new LimitError(`The precursor m/z ${precursorMz} is above the limit of ${LARGEST_PRECURSOR_MZ}`);
  }
  checkPeaks('peaks', peaks);
  checkPeaks('ms1', ms1 ?? []);
  if (!peaks.some(({ intensity }) => intensity > 0)) throw new InputError('The record has no MS2 peaks');
  return precursorMz;
}

function chargeOf(polarity: unknown): Charge | undefined {
  if (polarity === 'positive') return 1;
  return polarity === 'negative' ? -1 : undefined;
}

export function polarityOf(charge: Charge): 'positive' | 'negative' {
  return charge > 0 ? 'positive' : 'negative';
}

function chooseAdducts(
  spectrum: Spectrum,
  options: IdentifyOptions,
  hasFormula: boolean,
  warn: Warn,
): readonly Adduct[] {
  const recorded = chargeOf(spectrum.polarity) ?? (Number(spectrum.charge) < 0 ? -1 : undefined);
  const stated = parseAdduct(String(spectrum.adduct ?? ''), recorded ?? chargeOf(options.polarity));
  if (stated.charge !== undefined && recorded === -stated.charge) {
    warn(
      `The record is marked ${polarityOf(recorded)}, but its adduct ${describeValue(spectrum.adduct)} overrules that`,
    );
  }
  if (stated.adduct !== undefined) return [stated.adduct];

  let charge = stated.charge ?? recorded;
  const asked =
    options.adduct === undefined ? [] : readAdductOption(options.adduct, charge ?? chargeOf(options.polarity));
  if (charge === undefined) {
    const isOneSided = asked.length > 0 && asked.every((adduct) => adduct.charge === asked[0].charge);
    charge = isOneSided ? asked[0].charge : (chargeOf(options.polarity) ?? 1);
    warn(`The record states no polarity; ${polarityOf(charge)} is assumed`);
  }
  const fitting = asked.filter((adduct) => adduct.charge === charge);
  if (fitting.length > 0) return fitting;
  if (asked.length > 0)
    warn(`The record is ${polarityOf(charge)}, unlike the adducts asked for; the usual ones are tried`);
  return [...USUAL_ADDUCTS, ...(hasFormula ? RARER_ADDUCTS : [])].filter((adduct) => adduct.charge === charge);
}

export function instrumentOf(text: string | undefined): Instrument {
  const name = String(text ?? '');
  if (/orbi|exactive|exploris|astral|lumos|fusion|icr|ftms|[qt]ft\b|\bft\b|\bqe\b/i.test(name)) return 'orbitrap';
  return /tof|maxis|impact|synapt|xevo g/i.test(name) ? 'qtof' : 'unknown';
}

/** Throws an InputError for a record that cannot be identified, and an OptionError for a wrong setting in it. */
export function setUp(
  spectrum: Spectrum,
  options: IdentifyOptions,
  warn: Warn,
  model = compileModel(options.model),
): Setup {
  const precursorMz = checkSpectrum(spectrum);
  const own = spectrum.settings ?? {};
  const [formula, elements, ppm] = [
    own.formula ?? options.formula,
    own.elements ?? options.elements,
    own.ppm ?? options.ppm,
  ];
  if (ppm !== undefined) checkNumber('ppm', ppm, 0.01, MOST_PPM);
  const adducts = chooseAdducts(spectrum, options, formula !== undefined, warn);
  const recorded = instrumentOf(spectrum.instrument);
  const instrument = recorded === 'unknown' ? instrumentOf(options.instrument) : recorded;
  const { precursorPpm, fragmentPpm } = model.source;
  return {
    model,
    precursorMz,
    charge: adducts[0].charge,
    adducts,
    alphabet: elements === undefined ? undefined : parseAlphabet(elements),
    formula: formula === undefined ? undefined : readFormulaOption(formula),
    instrument,
    precursorPpm: ppm ?? precursorPpm[instrument],
    fragmentPpm: ppm ?? fragmentPpm[instrument],
    errorScale: Math.min(1, precursorPpm[instrument] / (ppm ?? 0)),
    maxPeaks: options.maxPeaks ?? DEFAULT_MAX_PEAKS,
  };
}
