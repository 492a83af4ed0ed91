import { ElementSlots } from '../../chemistry/element-slots.js';
import { chemistryEngine } from '../../engine/chemistry.js';
import type { ChemistryKernels } from '../../engine/chemistry-kernels.js';
import type { IdentifyOptions } from '../options.js';
import type { Spectrum, Warn } from '../spectrum/spectrum.js';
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
  /** The usable peaks, which later stages know by their place here. The precursor has the number after the last. */
  readonly peaks: readonly PreparedPeak[];
  /** Per peak, the precursor included. */
  readonly mz: readonly number[];
  /** Per peak: the square root of its relative intensity. */
  readonly heights: Float64Array;
  /** Per peak: its intensity beside the strongest fragment's, as a power of ten. */
  readonly levels: readonly number[];
  /** The same for the weakest peak of all, which in a raw scan is noise. */
  readonly noiseLevel: number;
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
  const peaks = merged.usable.map((place) => merged.all[place]);
  const strongest = peaks.reduce((most, { intensity }) => Math.max(most, intensity), 0);
  const weakest = merged.all.reduce((least, { intensity }) => Math.min(least, intensity), strongest);
  return {
    conditions,
    precursor,
    elements,
    named,
    slots: ElementSlots.of([...symbols]),
    kernels: chemistryEngine(options.engine),
    merged,
    peaks,
    mz: [...peaks, precursor].map((peak) => peak.mz),
    heights: new Float64Array(peaks.map(({ relativeIntensity }) => Math.sqrt(relativeIntensity))),
    levels: peaks.map(({ intensity }) => Math.log10(intensity / strongest)),
    noiseLevel: Math.log10(weakest / strongest),
  };
}
