import { Stop } from '../../../support/stop.js';
import { type MassQuery, MOST_ELEMENTS } from '../../chemistry-kernels.js';
import { Poll } from '../poll.js';
import { ResidueTable } from './residue-table.js';

const COMMON_ELEMENTS = 4;

/**
 * Lists the formulas of a query. Counts are chosen from the last element down, and a branch is entered only if the
 * residue table says that the earlier elements can fill what is left. One walk serves all integers that a mass in
 * the window can be rounded to, and the exact mass decides in the end. The cost is near O(1) per formula.
 */
export class Decomposition {
  private readonly table: ResidueTable;
  private readonly poll: Poll;
  private readonly spare: Int32Array;
  private readonly counts = new Int32Array(MOST_ELEMENTS);
  /** The most mass that the elements before each one can add. */
  private readonly reach = new Float64Array(MOST_ELEMENTS + 1);
  private columns: Int32Array = new Int32Array(0);
  private width = 1;

  /** `visit` returns whether to go on. */
  constructor(
    private readonly query: MassQuery,
    stop: Stop,
    private readonly visit: (counts: Int32Array) => boolean,
  ) {
    this.table = ResidueTable.cached(query.masses);
    this.poll = new Poll(stop);
    this.spare = query.most.map((most, element) => most - query.least[element]);
  }

  /** Returns whether all formulas were visited. */
  run(): boolean {
    const { masses, least, low, high, mostKinds } = this.query;
    let base = 0;
    for (let element = 0; element < masses.length; element++) {
      if (this.spare[element] < 0) return true;
      base += least[element] * masses[element];
      this.reach[element + 1] = this.reach[element] + this.spare[element] * masses[element];
    }
    if (base > high) return true;
    // One integer more on either side covers the rounding of these products.
    const top = (((high - base) * this.table.scale) | 0) + 1;
    const bottom = ((Math.max(0, low - base) * this.table.leastScale) | 0) - 1;
    let doublings = 0;
    while (1 << doublings < Math.min(top - bottom + 1, this.table.weights[0])) doublings++;
    this.width = 1 << doublings;
    this.columns = this.table.columns(doublings);
    return this.descend(masses.length - 1, top, base, mostKinds);
  }

  /** The fewest further atoms with which the earlier elements can still reach the window, or one less. */
  private fewest(element: number, mass: number): number {
    const missing = this.query.low - mass - this.reach[element];
    return missing > 0 ? (missing / this.query.masses[element]) | 0 : 0;
  }

  private descend(element: number, rest: number, mass: number, kinds: number): boolean {
    if (element === 0) return this.finish(mass);
    if (element === 1) return this.leap(rest, mass);
    const { counts, columns, query } = this;
    const modulus = this.table.weights[0];
    const weight = this.table.weights[element];
    const column = (element - 1) * modulus;
    const last = Math.min(this.spare[element], (rest / weight) | 0);
    if (this.poll.reachedAfter(last + 1)) return false;
    for (let extra = this.fewest(element, mass); extra <= last; extra++) {
      counts[element] = query.least[element] + extra;
      const kindsLeft = kinds - (element >= COMMON_ELEMENTS && counts[element] > 0 ? 1 : 0);
      if (kindsLeft < 0) break;
      const left = rest - extra * weight;
      if (columns[column + (left % modulus)] > left) continue;
      if (!this.descend(element - 1, left, mass + extra * query.masses[element], kindsLeft)) return false;
    }
    return true;
  }

  /** The entry of column 1 tells how many more atoms of element 1 the next formula needs at least. */
  private leap(rest: number, mass: number): boolean {
    const modulus = this.table.weights[0];
    const weight = this.table.weights[1];
    const spare = this.spare[1];
    for (let extra = this.fewest(1, mass); extra <= spare; extra++) {
      const left = rest - extra * weight;
      if (left < 0) break;
      const least = this.columns[modulus + (left % modulus)];
      if (least > left) break;
      if (least >= this.width) extra += (((least - this.width) / weight) | 0) + 1;
      if (extra > spare) break;
      this.counts[1] = this.query.least[1] + extra;
      if (!this.finish(mass + extra * this.query.masses[1])) return false;
    }
    return true;
  }

  private finish(mass: number): boolean {
    if (this.poll.reachedAfter(1)) return false;
    const { masses, least, low, high } = this.query;
    for (let extra = this.fewest(0, mass); extra <= this.spare[0]; extra++) {
      const total = mass + extra * masses[0];
      if (total > high) break;
      this.counts[0] = least[0] + extra;
      if (total >= low && !this.visit(this.counts)) return false;
    }
    return true;
  }
}

export function decompose(query: MassQuery, mostRows: number): Int32Array {
  const size = query.masses.length;
  const rows: number[] = [];
  new Decomposition(query, new Stop(), (counts) => {
    for (let element = 0; element < size; element++) rows.push(counts[element]);
    return rows.length < mostRows * size;
  }).run();
  return new Int32Array(rows);
}
