// A fragment is a skeleton (its atoms other than C and H) plus a hydrocarbon, which the mass all but dictates. So it is
// enough to list the skeletons below any root, once for all roots, and to complete each for each peak. That costs
// O(skeletons · peaks), and far less than decomposing the peaks over the whole alphabet.
import type { Stop } from '../../../support/stop.js';
import { C, type FragmentQuery, type Fragments, H, N, SLOTS } from '../../chemistry-kernels.js';
import { Poll } from '../poll.js';
import { doubledUnsaturation, FormulaSet } from './formula.js';

const CARBON_MASS = 12;
const LEAST_UNSATURATION = -3;
const WITHOUT_H_AND_C = ~0xffff;

/** Formulas in one array that grows. */
class Rows {
  count = 0;
  bytes = new Uint8Array(64 * SLOTS);

  /** Returns where the copy starts. */
  append(source: Uint8Array, from: number): number {
    const start = this.count++ * SLOTS;
    if (start === this.bytes.length) {
      const old = this.bytes;
      this.bytes = new Uint8Array(2 * start);
      this.bytes.set(old);
    }
    for (let slot = 0; slot < SLOTS; slot++) this.bytes[start + slot] = source[from + slot];
    return start;
  }
}

class SkeletonList {
  /** With the most H and C that a root above each has. */
  readonly rows = new Rows();
  readonly masses: number[] = [];
  private readonly known = new FormulaSet();
  private readonly byAtoms: number[][] = [];
  private readonly words = new Int32Array(SLOTS / 4);
  private readonly counts = new Uint8Array(this.words.buffer);

  constructor(private readonly query: FragmentQuery) {}

  /** Skeletons with more atoms go first, so that each has heard from all those above it before it passes that on. */
  build(poll: Poll): boolean {
    const { counts, query } = this;
    for (let start = 0; start < query.roots.length; start += SLOTS) {
      counts.set(query.roots.subarray(start, start + SLOTS));
      this.offer();
    }
    for (let atoms = this.byAtoms.length - 1; atoms > 0; atoms--) {
      for (const number of this.byAtoms[atoms]) {
        if (this.known.size > query.limit || poll.reachedAfter(SLOTS)) return false;
        counts.set(this.rows.bytes.subarray(number * SLOTS, (number + 1) * SLOTS));
        for (let slot = N; slot < SLOTS; slot++) {
          if (counts[slot] === 0) continue;
          counts[slot]--;
          this.offer();
          counts[slot]++;
        }
      }
    }
    return true;
  }

  private offer(): void {
    const { counts, words, rows } = this;
    const number = this.known.add(words[0] & WITHOUT_H_AND_C, words[1], words[2], words[3]);
    if (number < rows.count) {
      const start = number * SLOTS;
      rows.bytes[start + H] = Math.max(rows.bytes[start + H], counts[H]);
      rows.bytes[start + C] = Math.max(rows.bytes[start + C], counts[C]);
      return;
    }
    let mass = 0;
    let atoms = 0;
    for (let slot = N; slot < SLOTS; slot++) {
      mass += counts[slot] * this.query.masses[slot];
      atoms += counts[slot];
    }
    rows.append(counts, 0);
    this.masses.push(mass);
    while (atoms >= this.byAtoms.length) this.byAtoms.push([]);
    this.byAtoms[atoms].push(number);
  }
}

/** Carbon weighs exactly 12, so a hydrocarbon's excess over its nominal mass counts its hydrogens. */
function complete(skeletons: SkeletonList, number: number, peak: number, query: FragmentQuery, found: Rows): void {
  const low = query.low[peak] - skeletons.masses[number];
  const high = query.high[peak] - skeletons.masses[number];
  const excess = query.masses[H] - 1;
  const perExcess = 1 / excess;
  const { bytes } = skeletons.rows;
  const mostH = bytes[number * SLOTS + H];
  const mostC = bytes[number * SLOTS + C];
  for (let nominal = high | 0; nominal >= 0 && nominal + mostH * excess >= low; nominal--) {
    const top = Math.min(((high - nominal) * perExcess) | 0, mostH, nominal);
    for (let carbons = ((nominal - top + CARBON_MASS - 1) / CARBON_MASS) | 0; carbons <= mostC; carbons++) {
      const hydrogens = nominal - CARBON_MASS * carbons;
      if (hydrogens < 0 || nominal + hydrogens * excess < low) break;
      const start = found.append(bytes, number * SLOTS);
      found.bytes[start + H] = hydrogens;
      found.bytes[start + C] = carbons;
      if (doubledUnsaturation(found.bytes, start, query.bonds) < LEAST_UNSATURATION) found.count--;
    }
  }
}

export function findFragments(query: FragmentQuery, stop: Stop): Fragments | undefined {
  const poll = new Poll(stop);
  const skeletons = new SkeletonList(query);
  if (!skeletons.build(poll)) return undefined;
  const found = new Rows();
  const first = new Int32Array(query.low.length + 1);
  for (let peak = 0; peak < query.low.length; peak++) {
    for (let number = 0; number < skeletons.masses.length; number++) {
      if (skeletons.masses[number] > query.high[peak]) continue;
      complete(skeletons, number, peak, query, found);
      if (found.count > query.limit) return undefined;
    }
    first[peak + 1] = found.count;
    if (poll.reachedAfter(skeletons.masses.length)) return undefined;
  }
  return { formulas: found.bytes.slice(0, found.count * SLOTS), first };
}
