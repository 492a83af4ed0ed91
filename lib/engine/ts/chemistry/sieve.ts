// The twin of native/chemistry/sieve.cpp.
import type { Stop } from '../../../support/stop.js';
import {
  C,
  CARBON_MASS,
  type ClassPrior,
  countRow,
  FIRST_BOUND_ROW,
  FIRST_OTHER_SLOT,
  H,
  I,
  type MassQuery,
  MOST_ATOMS,
  N,
  O,
  P,
  ringRow,
  type Shortlist,
  type ShortlistRules,
  SLOTS,
} from '../../chemistry-kernels.js';
import { BLOCK } from '../block.js';
import { Poll } from '../poll.js';
import { BestFormulas, isAllowed } from './best-formulas.js';

const ROUNDING_MARGIN = 1e-9;
const STEPS_PER_NODE = 16;

class Sieve {
  readonly best: BestFormulas;
  private readonly classes: number;
  private readonly counts = new Int32Array(SLOTS);
  private readonly products: Float64Array;
  private lowestKnown: number;
  private readonly excess: number;
  private readonly width: number;
  private readonly nominals = new Int32Array(SLOTS);
  private readonly defects = new Float64Array(SLOTS);
  private readonly reliefs = new Float64Array(SLOTS + 1);
  private readonly mostDefect: number = 0;

  constructor(
    private readonly query: MassQuery,
    private readonly rules: ShortlistRules,
    private readonly prior: ClassPrior,
    private readonly poll: Poll,
  ) {
    this.best = new BestFormulas(rules);
    this.classes = prior.shares.length;
    this.lowestKnown = query.masses.length;
    this.products = new Float64Array((this.lowestKnown + 1) * this.classes);
    this.products.set(prior.shares, this.lowestKnown * this.classes);
    this.excess = query.masses[H] - 1;
    this.width = (query.high - query.low) / this.excess;
    for (const [slot, mass] of query.masses.entries()) {
      this.nominals[slot] = Math.floor(mass + 0.5);
      this.defects[slot] = (mass - this.nominals[slot]) / this.excess;
      const perMass = query.most[slot] > 0 ? this.defects[slot] / this.nominals[slot] : 0;
      this.reliefs[slot + 1] = Math.max(this.reliefs[slot], -perMass);
      this.mostDefect = Math.max(this.mostDefect, perMass);
    }
  }

  /** Returns whether all formulas were accounted for. */
  run(): boolean {
    const { masses, low, high, mostKinds } = this.query;
    const highest = Math.floor(high / (1 - Math.min(this.reliefs[masses.length] * this.excess, 0.5)));
    for (
      let nominal = Math.floor(Math.max(low, 0) / (1 + this.mostDefect * this.excess));
      nominal <= highest;
      nominal++
    ) {
      if (!this.descend(masses.length - 1, nominal, (high - nominal) / this.excess, 2, mostKinds)) return false;
    }
    return true;
  }

  private descend(
    slot: number,
    nominalAbove: number,
    defectAbove: number,
    unsaturationAbove: number,
    kindsAbove: number,
  ): boolean {
    const { least, most } = this.query;
    for (let count = least[slot]; count <= most[slot]; count++) {
      if (this.poll.reachedAfter(STEPS_PER_NODE)) return false;
      const nominal = nominalAbove - count * this.nominals[slot];
      const defect = defectAbove - count * this.defects[slot];
      const unsaturation = unsaturationAbove + count * this.rules.bonds[slot];
      const kinds = kindsAbove - (slot >= P && count > 0 ? 1 : 0);
      const room = nominal - CARBON_MASS * least[C];
      if (room < 0 || kinds < 0 || (slot <= I && this.isOversaturated(nominal, defect, unsaturation))) break;
      this.counts[slot] = count;
      this.lowestKnown = Math.max(this.lowestKnown, slot + 1);
      if (defect + room * this.reliefs[slot] < -ROUNDING_MARGIN || !this.isPromising(slot)) continue;
      if (slot === O) this.addNitrogens(nominal, defect, unsaturation);
      else if (!this.descend(slot - 1, nominal, defect, unsaturation, kinds)) return false;
    }
    return true;
  }

  private isOversaturated(nominal: number, defect: number, unsaturation: number): boolean {
    return 6 * (unsaturation + 1) + nominal - 7 * (defect - this.width) < -ROUNDING_MARGIN;
  }

  private otherFactor(slot: number): number {
    return this.prior.otherFactors[(slot - FIRST_OTHER_SLOT) * (MOST_ATOMS + 1) + this.counts[slot]];
  }

  /** Where the shares times the factors of the slots from `slot` up start. */
  private productFrom(slot: number): number {
    const { products, classes } = this;
    const { tables } = this.prior;
    for (; this.lowestKnown > slot; this.lowestKnown--) {
      const next = this.lowestKnown - 1;
      const target = next * classes;
      if (next < FIRST_OTHER_SLOT) {
        const row = countRow(next, this.counts[next]) * classes;
        for (let at = 0; at < classes; at++) products[target + at] = products[target + classes + at] * tables[row + at];
      } else {
        const factor = this.otherFactor(next);
        for (let at = 0; at < classes; at++) products[target + at] = products[target + classes + at] * factor;
      }
    }
    return slot * classes;
  }

  /** Lane by lane, which keeps the sum in a register and its order that of the native engine. */
  private lane(a: number, b: number, c: number, first: number): number {
    const { products, classes } = this;
    const { tables } = this.prior;
    let sum = 0;
    for (let at = first; at < classes; at += BLOCK) sum += products[a + at] * tables[b + at] * tables[c + at];
    return sum;
  }

  private dot(a: number, firstRow: number, secondRow: number): number {
    const [b, c] = [firstRow * this.classes, secondRow * this.classes];
    const even = this.lane(a, b, c, 0) + this.lane(a, b, c, 4) + (this.lane(a, b, c, 2) + this.lane(a, b, c, 6));
    return even + (this.lane(a, b, c, 1) + this.lane(a, b, c, 5) + (this.lane(a, b, c, 3) + this.lane(a, b, c, 7)));
  }

  private isPromising(slot: number): boolean {
    if (slot >= FIRST_OTHER_SLOT) return this.otherFactor(slot) > 0;
    if (this.best.floor <= 0) return true;
    const bound = this.dot(this.productFrom(slot + 1), countRow(slot, this.counts[slot]), FIRST_BOUND_ROW + slot);
    return bound * (1 + ROUNDING_MARGIN) > this.best.floor;
  }

  private addNitrogens(nominalAbove: number, defectAbove: number, unsaturationAbove: number): void {
    const { counts, rules } = this;
    const { least, most } = this.query;
    const isAnyParity = isAllowed(rules, counts, 1);
    const skipped = isAnyParity ? 0 : (unsaturationAbove + nominalAbove + least[N]) & 1;
    for (let nitrogens = least[N] + skipped; nitrogens <= most[N]; nitrogens += isAnyParity ? 1 : 2) {
      const nominal = nominalAbove - nitrogens * this.nominals[N];
      const defect = defectAbove - nitrogens * this.defects[N];
      const unsaturation = unsaturationAbove + nitrogens * rules.bonds[N];
      if (defect < 0 || nominal < CARBON_MASS * least[C] || this.isOversaturated(nominal, defect, unsaturation)) break;
      const top = Math.min(defect, most[H], nominal) | 0;
      for (let carbons = ((nominal - top + CARBON_MASS - 1) / CARBON_MASS) | 0; carbons <= most[C]; carbons++) {
        const hydrogens = nominal - CARBON_MASS * carbons;
        if (hydrogens < defect - this.width || hydrogens < least[H]) break;
        const bonds = unsaturation + 2 * carbons - hydrogens;
        counts[H] = hydrogens;
        counts[C] = carbons;
        counts[N] = nitrogens;
        if (carbons < least[C] || !isAllowed(rules, counts, bonds)) continue;
        this.best.offer(counts, this.dot(this.productFrom(O), countRow(N, nitrogens), ringRow(bonds)));
      }
    }
  }
}

export function sieve(query: MassQuery, rules: ShortlistRules, prior: ClassPrior, stop: Stop): Shortlist {
  const walk = new Sieve(query, rules, prior, new Poll(stop));
  return walk.best.take(walk.run());
}
