// The formulas that a network must tell a real one from.

import { ElementSlots } from '../../lib/chemistry/element-slots.js';
import { chemistryEngine } from '../../lib/engine/chemistry.js';
import {
  FIRST_OTHER_SLOT,
  MOST_ATOMS,
  type Shortlist,
  type ShortlistRules,
  SLOTS,
} from '../../lib/engine/chemistry-kernels.js';
import type { Molecule } from '../../lib/fit/classes.js';
import { usualQuery } from '../../lib/identify/candidates/mass-queries.js';
import type { ClassMixture } from '../../lib/identify/model/class-mixture.js';
import { Stop } from '../../lib/support/stop.js';

export interface Pool {
  readonly real: Uint8Array;
  readonly decoys: Uint8Array;
  /** The running sum of the chances of drawing each decoy. */
  readonly cumulative: Float64Array;
  /** If the network only corrects the classes: each decoy's log odds under them, against the real formula. */
  readonly bases?: Float64Array;
}

/** Draws are flatter than the odds, which move on while a pool is in use. */
const FLATTENING = 0.5;
/** Heavier pools take long, and few spectra are of such molecules. */
const HEAVIEST_POOL = 1500;
const slots = ElementSlots.of([]);
const NO_OTHERS = new Float64Array((SLOTS - FIRST_OTHER_SLOT) * (MOST_ATOMS + 1)).fill(1);

function rulesOf(size: number, openShell: boolean, floor: number): ShortlistRules {
  return { bonds: slots.bonds, openShell, anyValence: 0, size, floor };
}

function placeIn({ formulas, ratings }: Shortlist, real: Uint8Array): number {
  return ratings.findIndex((_, row) => real.every((count, slot) => count === formulas[row * SLOTS + slot]));
}

function toPool(real: Uint8Array, place: number, decoys: Uint8Array, scores: Float64Array): Pool | undefined {
  let sum = 0;
  const cumulative = scores.map((score, row) => {
    sum += row === place ? 0 : Math.exp(FLATTENING * (score - scores[0]));
    return sum;
  });
  return sum > 0 ? { real, decoys, cumulative: cumulative.map((value) => value / sum) } : undefined;
}

export function ionPool(real: Uint8Array, weights: Float64Array): Pool | undefined {
  const mass = slots.mass(real, 0);
  // Light formulas have few neighbours, and heavy ones too many.
  const width = Math.min(Math.max(0.02 * (300 / mass) ** 4, 0.001), 0.04);
  const query = usualQuery(slots, mass - width, mass + width);
  const found = chemistryEngine().shortlist(query, rulesOf(300, true, -Infinity), weights, new Stop());
  return toPool(real, placeIn(found, real), found.formulas, found.ratings);
}

/** Undefined if the real formula misses its own pool: the others would stand for too little of its rivals. */
export function moleculePool({ counts, mass, unsaturation }: Molecule, mixture: ClassMixture): Pool | undefined {
  if (mass > HEAVIEST_POOL) return undefined;
  const width = Math.min(Math.max(0.05 * (300 / mass) ** 3, 0.003), 0.1);
  const prior = { tables: mixture.tables, shares: mixture.sharesAt(mass), otherFactors: NO_OTHERS };
  const rules = rulesOf(100, unsaturation % 2 !== 0, 0);
  const found = chemistryEngine().sieve(usualQuery(slots, mass - width, mass + width), rules, prior, new Stop());
  const place = placeIn(found, counts);
  if (place < 0) return undefined;
  const bases = found.ratings.map((probability) => Math.log(probability / found.ratings[place]));
  const pool = toPool(counts, place, found.formulas, bases);
  return pool && { ...pool, bases };
}
