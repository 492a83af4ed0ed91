import { InputError, OptionError } from '../../support/errors.js';
import type { IdentifyOptions } from '../options.js';
import { settleConditions } from '../prepared/conditions.js';
import { knownNear } from '../prepared/named.js';
import { findPrecursor } from '../prepared/precursor.js';
import { possibleIons } from '../repair/ion.js';
import { repairSpectrum } from '../repair/repair.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import type { KnownFormula } from './known-list.js';

function ignore(): void {}

/**
 * The spectrum with the few formulas of `options.known` that any reading of it may be. Without that option it then has
 * the same result, so a list of any size need not travel to other threads or machines.
 */
export function withExcerpt<Item extends Spectrum>(record: Item, options: IdentifyOptions): Item {
  const list = options.known;
  if (list === undefined || record?.error !== undefined) return record;
  const found = new Map<string, KnownFormula>();
  try {
    const { spectrum, alternative } = repairSpectrum(record, options);
    const readings = alternative ? [spectrum, alternative.spectrum] : [spectrum];
    for (const reading of [...readings, ...readings.flatMap(possibleIons)]) {
      const conditions = settleConditions(reading, options, ignore);
      for (const known of knownNear(list, conditions, findPrecursor(reading, conditions, ignore))) {
        found.set(known.formula, known);
      }
    }
  } catch (error) {
    // `identify` will say why it fails.
    if (!(error instanceof InputError || error instanceof OptionError)) throw error;
  }
  return { ...record, settings: { ...record.settings, known: [...found.values()] } };
}
