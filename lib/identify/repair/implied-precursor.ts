// MassBank and .ms records may leave the precursor out.
import { adductMz, adductsOf, parseAdductList } from '../../chemistry/adduct.js';
import { formulaMass, parseStatedFormula } from '../../chemistry/formula.js';
import type { IdentifyOptions } from '../options.js';
import { checkPeaks } from '../spectrum/check-spectrum.js';
import { strongestIn, strongestNear } from '../spectrum/peak-lists.js';
import type { Peak, Spectrum } from '../spectrum/spectrum.js';
import { onePpm } from '../spectrum/tolerance.js';
import { type Findings, formatMz } from './findings.js';

/** An MS1 list that spans no more, in Da, is one ion's pattern. */
const WIDEST_PATTERN = 12;
const SAME_ION_PPM = 20;
/** Of the strongest MS2 peak: a weaker one may be noise. */
const LEAST_HEIGHT = 0.02;
/** Tried for a formula without an adduct, and taken only if a peak shows one. */
const USUAL_IONS = { positive: '[M+H]+, [M+Na]+, [M+NH4]+', negative: '[M-H]-, [M+HCOO]-' };

type Implied = readonly [mz: number, source: string];

function peakAt(peaks: readonly Peak[] | undefined, mz: number): Peak | undefined {
  return strongestNear(peaks, mz, SAME_ION_PPM * onePpm(mz));
}

function fromFormula(spectrum: Spectrum, options: IdentifyOptions): Implied | undefined {
  const text = spectrum.settings?.formula ?? spectrum.statedFormula ?? options.formula;
  const formula = typeof text === 'string' ? parseStatedFormula(text) : undefined;
  if (!formula) return undefined;
  const polarity = options.forcePolarity ?? spectrum.polarity ?? options.polarity;
  const read = (list: unknown) =>
    parseAdductList(String(list ?? ''), polarity === 'negative' ? -1 : 1).flatMap(adductsOf);
  const stated = read(spectrum.adduct ?? options.adduct);
  const adducts = stated.length > 0 ? stated : read(USUAL_IONS[polarity ?? 'positive']);
  const ions = adducts.map((adduct) => ({ name: adduct.name, mz: adductMz(formulaMass(formula), adduct) }));
  for (const { name, mz } of ions) {
    const peak = peakAt(spectrum.ms1, mz) ?? peakAt(spectrum.peaks, mz);
    if (peak) return [peak.mz, `the peak of ${text} as ${name}`];
  }
  return stated.length === 1 ? [ions[0].mz, `calculated for ${text} as ${ions[0].name}`] : undefined;
}

/** The tallest peak of a lone pattern; in a whole scan, the ion that is also the heaviest in MS2. */
function fromMs1({ peaks, ms1 = [] }: Spectrum): Implied | undefined {
  const least = LEAST_HEIGHT * (strongestIn(peaks, 0, Infinity)?.intensity ?? 0);
  const heaviest = peaks.reduce((most, { mz, intensity }) => (intensity >= least && mz > most ? mz : most), 0);
  const isPattern = ms1.every(({ mz }) => Math.abs(mz - ms1[0].mz) < WIDEST_PATTERN);
  const peak = isPattern ? strongestIn(ms1, 0, Infinity) : peakAt(ms1, heaviest);
  return peak && [peak.mz, 'taken from MS1'];
}

/** For a record that states none. Throws an InputError if its peaks are none. */
export function impliedPrecursor(record: Spectrum, options: IdentifyOptions, { notes }: Findings): number | undefined {
  const spectrum = { ...record, ms1: record.ms1 ?? [] };
  checkPeaks('peaks', spectrum.peaks);
  checkPeaks('ms1', spectrum.ms1);
  const [mz, source] = fromFormula(spectrum, options) ?? fromMs1(spectrum) ?? [];
  if (mz === undefined) return undefined;
  notes.push({
    code: 'precursor-implied',
    message: `The record states no precursor m/z; ${formatMz(mz)} is used, ${source}`,
  });
  return mz;
}
