import type { MassQuery } from '../engine/chemistry-kernels.js';

const COMMON_ELEMENTS = 4;
/** Rounding to integers widens the window that a decomposition walks by about this share of the mass. */
const ROUNDING = 2e-6;
/** Work below this is not worth estimating. */
const SMALL_WORK = 1e6;

/** Adds `least` to `most` atoms of the given weight to each of the formulas that `counts` counts by nominal mass. */
function addAtoms(counts: Float64Array, weight: number, least: number, most: number, sums: Float64Array): void {
  const running = counts.slice();
  for (let mass = weight; mass < counts.length; mass++) running[mass] += running[mass - weight];
  for (let mass = least * weight; mass < counts.length && least <= most; mass++) {
    const beyond = mass - (most + 1) * weight;
    sums[mass] += running[mass - least * weight] - (beyond >= 0 ? running[beyond] : 0);
  }
}

/**
 * About how many formulas a decomposition will look at, to within a small factor: those of the query's nominal mass,
 * counted exactly in O(elements · kinds · mass), times the window's share of one Da. Tiny queries get a bound instead.
 */
export function estimateWork({ masses, least, most, low, high, mostKinds }: MassQuery): number {
  const share = high - low + ROUNDING * high;
  let lattice = Math.max(share, 0.01);
  for (let place = 1; place < most.length; place++) lattice *= most[place] + 1;
  if (lattice < SMALL_WORK) return lattice;

  const size = Math.round(high) + 1;
  const isLimited = mostKinds < masses.length - COMMON_ELEMENTS;
  let byKinds = Array.from({ length: isLimited ? mostKinds + 1 : 1 }, () => new Float64Array(size));
  byKinds[0][0] = 1;
  for (const [place, mass] of masses.entries()) {
    if (most[place] === 0) continue;
    const next = byKinds.map(() => new Float64Array(size));
    const step = isLimited && place >= COMMON_ELEMENTS ? 1 : 0;
    for (const [kinds, counts] of byKinds.entries()) {
      if (least[place] === 0) addAtoms(counts, 1, 0, 0, next[kinds]);
      if (kinds + step === next.length) continue;
      addAtoms(counts, Math.round(mass), Math.max(least[place], 1), most[place], next[kinds + step]);
    }
    byKinds = next;
  }
  return share * byKinds.reduce((sum, counts) => sum + counts[size - 1], 0);
}
