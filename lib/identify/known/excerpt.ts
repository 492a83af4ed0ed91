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

/** Every reading that `identify` may rank. */
function* readingsOf(record: Spectrum, options: IdentifyOptions): Generator<Spectrum> {
  const { spectrum, alternative, otherCharges = [] } = repairSpectrum(record, options);
  const readings = alternative ? [spectrum, alternative.spectrum] : [spectrum];
  yield* [...readings, ...readings.flatMap(possibleIons)];
  for (const forceCharge of otherCharges) yield* readingsOf(record, { ...options, forceCharge });
}

/**
 * The spectrum with the few formulas of `options.known` that any reading of it may be. Without that option it then has
 * the same result, so a list of any size need not travel to other threads or machines.
 */
export function withExcerpt<Item extends Spectrum>(record: Item, options: IdentifyOptions): Item {
  const list = options.known;
  if (list === undefined || typeof record !== 'object' || record === null || record.error !== undefined) return record;
  const found = new Map<string, KnownFormula>();
  try {
    for (const reading of readingsOf(record, options)) {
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
