import { type Adduct, moleculeMass } from '../../chemistry/adduct.js';
import type { Alphabet } from '../../chemistry/alphabet.js';
import type { ElementSlots } from '../../chemistry/element-slots.js';
import { estimateWork } from '../../chemistry/estimate.js';
import { C, H, type MassQuery, MOST_ATOMS, MOST_ELEMENTS } from '../../engine/chemistry-kernels.js';
import { LimitError } from '../../support/errors.js';
import type { Prepared } from '../prepared/prepare.js';
import { DEFAULT_ALPHABET, type SearchElements } from '../prepared/search-elements.js';

/** Of P, S, F, Cl, Br and I, unless the caller names the elements. */
const MOST_RARE_KINDS = 3;
/** Likewise, a molecule has a carbon for every 80 Da above 200: even phytic acid, C6H18O24P6, does. */
const CARBON_FREE_MASS = 200;
const MOST_MASS_PER_CARBON = 80;
/** Formulas that fit as one adduct, per ppm of the instrument's default tolerance: a few seconds' work at worst. */
const MOST_WORK_PER_PPM = 2e6;
/** Up to this mass, the usual elements stay below that at any tolerance. */
const SAFE_MASS = 1000;

/** The molecules with a mass from `low` to `high`. */
function massQuery(slots: ElementSlots, low: number, high: number, alphabet: Alphabet): MassQuery {
  const least = new Int32Array(slots.symbols.length);
  const most = new Int32Array(slots.symbols.length);
  for (const range of alphabet) {
    const slot = slots.symbols.indexOf(range.symbol);
    // No molecule holds more hydrogen for its mass than methane, and large ones little more than CH2 does.
    const fitting = slot === H ? high / 6 + 6 : high / slots.masses[slot];
    least[slot] = Math.min(range.least, MOST_ATOMS);
    most[slot] = Math.min(range.most, fitting, MOST_ATOMS);
  }
  return { masses: slots.masses.subarray(0, least.length), least, most, low, high, mostKinds: MOST_ELEMENTS };
}

/** The same, under the rules that hold unless the caller names the elements. */
export function usualQuery(
  slots: ElementSlots,
  low: number,
  high: number,
  { alphabet, stated }: SearchElements = { alphabet: DEFAULT_ALPHABET },
): MassQuery {
  const query = massQuery(slots, low, high, alphabet);
  const carbons = Math.max(0, (low - CARBON_FREE_MASS) / MOST_MASS_PER_CARBON);
  query.least[C] = stated ? Math.min(carbons, stated.C ?? 0) : carbons;
  const statedKinds = Object.keys(stated ?? {}).filter((symbol) => !/^[CHNO]$/.test(symbol)).length;
  return { ...query, mostKinds: Math.max(MOST_RARE_KINDS, statedKinds) };
}

function checkWork(query: MassQuery, { conditions, precursor, elements }: Prepared): void {
  if (
    query.high <= SAFE_MASS &&
    !conditions.alphabet &&
    !elements.stated &&
    elements.alphabet.length === DEFAULT_ALPHABET.length
  )
    return;
  const limit =
    MOST_WORK_PER_PPM * Math.min(Math.max(conditions.model.source.precursorPpm[conditions.instrument], 10), 20);
  const work = estimateWork(query);
  if (work <= limit) return;
  const found = `About ${work.toPrecision(1)} formulas fit m/z ${precursor.mz} within ${conditions.precursorPpm} ppm`;
  throw new LimitError(`${found}, but the limit is ${limit.toPrecision(1)}; lower ppm or narrow elements`);
}

/**
 * The molecules that, as this adduct, fit the precursor and give an ion whose counts fit a row. Throws a LimitError if
 * they are too many.
 */
export function moleculeQuery(prepared: Prepared, adduct: Adduct): MassQuery {
  const { conditions, precursor, slots, elements } = prepared;
  const low = Math.max(0.5, moleculeMass(precursor.mz - precursor.tolerance, adduct));
  const high = Math.max(low, moleculeMass(precursor.mz + precursor.tolerance, adduct));
  const query = conditions.alphabet
    ? massQuery(slots, low, high, conditions.alphabet)
    : usualQuery(slots, low, high, elements);
  for (let slot = 0; slot < slots.symbols.length; slot++) {
    const change = adduct.change[slots.symbols[slot]] ?? 0;
    query.least[slot] = Math.min(Math.max(query.least[slot], Math.ceil(-change / adduct.molecules)), MOST_ATOMS);
    query.most[slot] = Math.max(0, Math.min(query.most[slot], (MOST_ATOMS - change) / adduct.molecules));
  }
  checkWork(query, prepared);
  return query;
}
