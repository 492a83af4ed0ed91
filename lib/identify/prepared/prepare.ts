import { ElementSlots } from '../../chemistry/element-slots.js';
import { chemistryEngine } from '../../engine/chemistry.js';
import type { ChemistryKernels } from '../../engine/chemistry-kernels.js';
import type { IdentifyOptions } from '../options.js';
import type { Spectrum, Warn } from '../spectrum/spectrum.js';
import { chargePeaks } from './charged-peaks.js';
import { type Conditions, settleConditions } from './conditions.js';
import { findNamed, type Named } from './named.js';
import { type MergedPeaks, type PreparedPeak, preparePeaks } from './peaks.js';
import { findPrecursor, type Precursor } from './precursor.js';
import { chooseElements, type SearchElements } from './search-elements.js';

/** All that is settled about a compound before any formula is tried. */
export interface Prepared {
  readonly conditions: Conditions;
  readonly precursor: Precursor;
  readonly elements: SearchElements;
  readonly named: Named;
  readonly slots: ElementSlots;
  readonly kernels: ChemistryKernels;
  readonly merged: MergedPeaks;
  /**
   * The usable peaks, once for each charge that they may have. Later stages know them by their place here, and the
   * precursor has the number after the last.
   */
  readonly peaks: readonly PreparedPeak[];
  /** Per peak, the precursor included: the m/z of its equivalent with one charge, and how many it has. */
  readonly mz: readonly number[];
  readonly charges: readonly number[];
  /** Per peak: the charges that its isotope peak shows, or 0. */
  readonly shownCharges: readonly number[];
  /** Per peak: its place in `merged.usable`, which is `colorCount` long. */
  readonly colors: Int32Array;
  readonly colorCount: number;
  /** Per peak: the square root of its relative intensity. */
  readonly heights: Float64Array;
  /** Per peak: its intensity beside the strongest fragment's, as a power of ten. */
  readonly levels: readonly number[];
  /** The same for the weakest peak of all, which in a raw scan is noise. */
  readonly noiseLevel: number;
  /** Per class of the prior: the logarithm of the factor that the peaks give it. */
  readonly classHints: readonly number[];
}

/** Throws an InputError for a record that cannot be identified, and an OptionError for a wrong setting in it. */
export function prepare(spectrum: Spectrum, options: IdentifyOptions, warn: Warn = () => {}): Prepared {
  const conditions = settleConditions(spectrum, options, warn);
  const precursor = findPrecursor(spectrum, conditions, warn);
  const elements = chooseElements(spectrum, conditions, precursor, warn);
  const symbols = new Set(elements.alphabet.map(({ symbol }) => symbol));
  for (const { change } of conditions.adducts) for (const symbol in change) symbols.add(symbol);
  const named = findNamed(spectrum, options, conditions, precursor, symbols);
  const merged = preparePeaks(spectrum, conditions, precursor);
  const charged = chargePeaks(merged, conditions, precursor.mz);
  const peaks = charged.map(({ color }) => merged.all[merged.usable[color]]);
  const strongest = peaks.reduce((most, { intensity }) => Math.max(most, intensity), 0);
  const weakest = merged.all.reduce((least, { intensity }) => Math.min(least, intensity), strongest);
  const mz = [...charged, precursor].map((peak) => peak.mz);
  const levels = peaks.map(({ intensity }) => Math.log10(intensity / strongest));
  const { hints } = conditions.model;
  return {
    conditions,
    precursor,
    elements,
    named,
    slots: ElementSlots.of([...symbols]),
    kernels: chemistryEngine(options.engine),
    merged,
    peaks,
    mz,
    charges: [...charged, conditions].map(({ charges }) => charges),
    shownCharges: charged.map(({ shown }) => shown),
    colors: new Int32Array(charged.map(({ color }) => color)),
    colorCount: merged.usable.length,
    heights: new Float64Array(peaks.map(({ relativeIntensity }) => Math.sqrt(relativeIntensity))),
    levels,
    classHints: hints?.logFactors(hints.spectrumVector(hints.match({ conditions, levels, mz, precursor }))) ?? [],
    noiseLevel: Math.log10(weakest / strongest),
  };
}
