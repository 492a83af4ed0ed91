// The twin of native/chemistry/fragments.cpp.
import type { Stop } from '../../../support/stop.js';
import { C, CARBON_MASS, type FragmentQuery, type Fragments, H, SLOTS } from '../../chemistry-kernels.js';
import { Poll } from '../poll.js';
import { listSkeletons, Rows, type Skeletons } from './skeletons.js';

const LEAST_UNSATURATION = -3;
const LEAST_BUCKETS = 16;
const ROUNDING_MARGIN = 1e-7;

/** The skeletons, in buckets by their mass modulo 12. */
class ResidueIndex {
  readonly found = new Rows();
  private readonly buckets: number;
  private readonly first: Int32Array;
  private readonly numbers: Int32Array;
  private readonly mostHydrogens: number = 0;
  private readonly bondsPerMass: number = 0;

  constructor(
    private readonly skeletons: Skeletons,
    private readonly query: FragmentQuery,
  ) {
    const { masses, rows } = skeletons;
    this.buckets = 1 << (32 - Math.clz32(masses.length + LEAST_BUCKETS - 1));
    this.first = new Int32Array(this.buckets + 2);
    this.numbers = new Int32Array(masses.length);
    for (const mass of masses) this.first[this.bucketOf(mass) + 2]++;
    for (let bucket = 1; bucket < this.first.length; bucket++) this.first[bucket] += this.first[bucket - 1];
    for (let number = 0, at = 0; number < masses.length; number++, at += SLOTS) {
      this.numbers[this.first[this.bucketOf(masses[number]) + 1]++] = number;
      this.mostHydrogens = Math.max(this.mostHydrogens, rows.bytes[at + H]);
    }
    for (let slot = C; slot < SLOTS; slot++) {
      if (query.masses[slot] > 0)
        this.bondsPerMass = Math.max(this.bondsPerMass, query.bonds[slot] / query.masses[slot]);
    }
  }

  /** Appends the fragments with a mass in the window, and returns the work. */
  complete(low: number, high: number): number {
    const { first, query } = this;
    let work = 0;
    const saturated = 2 - LEAST_UNSATURATION + this.bondsPerMass * high;
    for (let hydrogens = 0; hydrogens <= this.mostHydrogens && hydrogens <= saturated; hydrogens++) {
      const top = high - hydrogens * query.masses[H];
      const bottom = low - hydrogens * query.masses[H];
      if (top < 0) break;
      const start = this.bucketOf(Math.max(bottom - ROUNDING_MARGIN, 0));
      const end = this.bucketOf(top + ROUNDING_MARGIN) + 1;
      work += this.match(first[start], first[start < end ? end : this.buckets], hydrogens, bottom, top);
      if (start >= end) work += this.match(0, first[end], hydrogens, bottom, top);
    }
    return work;
  }

  private bucketOf(mass: number): number {
    return (mass * (this.buckets / CARBON_MASS)) & (this.buckets - 1);
  }

  private match(first: number, end: number, hydrogens: number, bottom: number, top: number): number {
    const { masses, rows, unsaturations } = this.skeletons;
    for (let place = first; place < end; place++) {
      const number = this.numbers[place];
      const carbons = ((top - masses[number]) * (1 / CARBON_MASS)) | 0;
      const mass = masses[number] + CARBON_MASS * carbons;
      if (mass < bottom || mass > top || carbons < 0) continue;
      if (carbons > rows.bytes[number * SLOTS + C] || hydrogens > rows.bytes[number * SLOTS + H]) continue;
      if (unsaturations[number] + 2 * carbons - hydrogens < LEAST_UNSATURATION) continue;
      const start = this.found.append(rows.bytes, number * SLOTS);
      this.found.bytes[start + H] = hydrogens;
      this.found.bytes[start + C] = carbons;
    }
    return end - first + 1;
  }
}

export function findFragments(query: FragmentQuery, stop: Stop): Fragments | undefined {
  const poll = new Poll(stop);
  const skeletons = listSkeletons(query, Math.max(-1, ...query.high), poll);
  if (skeletons === undefined) return undefined;
  const index = new ResidueIndex(skeletons, query);
  const { found } = index;
  const first = new Int32Array(query.low.length + 1);
  for (let peak = 0; peak < query.low.length; peak++) {
    const work = query.low[peak] <= query.high[peak] ? index.complete(query.low[peak], query.high[peak]) : 0;
    if (found.count > query.limit || poll.reachedAfter(work)) return undefined;
    first[peak + 1] = found.count;
  }
  return { formulas: found.bytes.slice(0, found.count * SLOTS), first };
}
