// Puts the candidates that were named from outside among those of the search.
import { SLOTS } from '../../engine/chemistry-kernels.js';
import type { KnownFormula } from '../known/known-list.js';
import type { Prepared } from '../prepared/prepare.js';
import type { Molecules } from './candidates.js';

function keyOf(molecules: Uint8Array, row: number): string {
  return String.fromCharCode(...molecules.subarray(row * SLOTS, (row + 1) * SLOTS));
}

/** `named` come first, so that no time limit cuts them off, and take the place of their copies in `found`. */
export function joinMolecules(named: Molecules, found: Molecules): Molecules {
  const isNamed = new Set(named.adductOf.map((adduct, row) => adduct + keyOf(named.molecules, row)));
  // Comparing C and H first saves making most of the keys.
  const shortKey = (molecules: Uint8Array, row: number): number =>
    256 * molecules[row * SLOTS] + molecules[row * SLOTS + 1];
  const mayBeNamed = new Set(named.adductOf.map((_, row) => shortKey(named.molecules, row)));
  const rest = [...found.adductOf.keys()].filter(
    (row) =>
      !(
        mayBeNamed.has(shortKey(found.molecules, row)) && isNamed.has(found.adductOf[row] + keyOf(found.molecules, row))
      ),
  );
  const molecules = new Uint8Array(named.molecules.length + rest.length * SLOTS);
  molecules.set(named.molecules);
  for (const [place, row] of rest.entries()) {
    molecules.set(found.molecules.subarray(row * SLOTS, (row + 1) * SLOTS), named.molecules.length + place * SLOTS);
  }
  return {
    molecules,
    adductOf: [...named.adductOf, ...rest.map((row) => found.adductOf[row])],
    ratings: [...named.ratings, ...rest.map((row) => found.ratings[row])],
    complete: found.complete,
  };
}

/** The list's entry for each candidate that has one. */
export function findKnown(
  { named, slots, conditions }: Prepared,
  { molecules, adductOf }: Molecules,
): Map<number, KnownFormula> {
  const entries = new Map<number, KnownFormula>();
  const count = conditions.formula ? adductOf.length : named.candidates.length;
  for (let candidate = 0; named.known && candidate < count; candidate++) {
    const entry = named.known.get(slots.format(molecules, candidate));
    if (entry) entries.set(candidate, entry);
  }
  return entries;
}
