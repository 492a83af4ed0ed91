import { chemistryEngine } from '../../engine/chemistry.js';
import type { EngineChoice } from '../../engine/engine.js';
import { ElementSlots } from '../candidates/element-slots.js';
import { chooseElements } from '../candidates/search-elements.js';
import type { PeakQuery } from '../graph/fragments.js';
import type { Conditions } from '../spectrum/conditions.js';
import { preparePeaks } from '../spectrum/peaks.js';
import { findPrecursor } from '../spectrum/precursor.js';
import type { Spectrum, Warn } from '../spectrum/spectrum.js';

export interface Preparation extends PeakQuery {
  readonly warn: Warn;
}

/** All that is settled about a compound before any formula is tried. */
export function prepare(
  spectrum: Spectrum,
  conditions: Conditions,
  engine: EngineChoice | undefined,
  warn: Warn,
): Preparation {
  const precursor = findPrecursor(spectrum, conditions, warn);
  const elements = chooseElements(spectrum, conditions, precursor, warn);
  const symbols = elements.alphabet.map(({ symbol }) => symbol);
  for (const { change } of conditions.adducts) symbols.push(...Object.keys(change));
  const prepared = preparePeaks(spectrum, conditions, precursor);
  const peaks = prepared.usable.map((place) => prepared.all[place]);
  const mz = [...peaks, precursor].map((peak) => peak.mz);
  return {
    conditions,
    precursor,
    elements,
    slots: ElementSlots.of(symbols),
    kernels: chemistryEngine(engine),
    prepared,
    peaks,
    mz,
    warn,
  };
}
