// The twin of native/chemistry/skeletons.cpp.
import { C, type FragmentQuery, H, N, O, P, SLOTS } from '../../chemistry-kernels.js';
import { doubledUnsaturation, FormulaSet, massOf, WORDS } from '../../formula-rows.js';
import type { Poll } from '../poll.js';

const CELLS_PER_SKELETON = 8;

/** Formulas in one array that grows. */
export class Rows {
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

export interface Skeletons {
  /** With the most H and C that a root above each has. */
  readonly rows: Rows;
  readonly masses: number[];
  readonly unsaturations: number[];
}

interface Family {
  readonly counts: Uint8Array;
  rows: number;
  columns: number;
  start: number;
}

class Families {
  private readonly known = new FormulaSet();
  private readonly families: Family[] = [];
  private readonly byAtoms: Family[][] = [];
  private readonly familyOfRoot: Family[] = [];
  private readonly heirs: (readonly [giver: Family, heir: Family])[] = [];
  private readonly words = new Int32Array(WORDS);
  private readonly counts = new Uint8Array(this.words.buffer);
  private hydrogens = new Int16Array(0);
  private carbons = new Int16Array(0);

  constructor(
    private readonly query: FragmentQuery,
    private readonly poll: Poll,
  ) {}

  gather(): boolean {
    const { counts } = this;
    const { roots, limit } = this.query;
    for (let start = 0; start < roots.length; start += SLOTS) {
      counts.set(roots.subarray(start + P, start + SLOTS), P);
      this.familyOfRoot.push(this.offer(roots[start + N] + 1, roots[start + O] + 1));
    }
    let cells = 0;
    for (let atoms = this.byAtoms.length - 1; atoms >= 0; atoms--) {
      for (const family of this.byAtoms[atoms]) {
        family.start = cells;
        cells += family.rows * family.columns;
        if (cells > CELLS_PER_SKELETON * limit || this.poll.reachedAfter(SLOTS)) return false;
        counts.set(family.counts);
        for (let slot = P; slot < SLOTS; slot++) {
          if (counts[slot] === 0) continue;
          counts[slot]--;
          this.heirs.push([family, this.offer(family.rows, family.columns)]);
          counts[slot]++;
        }
      }
    }
    this.hydrogens = new Int16Array(cells).fill(-1);
    this.carbons = new Int16Array(cells).fill(-1);
    return true;
  }

  fill(): boolean {
    const { hydrogens, carbons } = this;
    const { roots } = this.query;
    for (const [root, { start, columns }] of this.familyOfRoot.entries()) {
      const at = root * SLOTS;
      this.raise(start + roots[at + N] * columns + roots[at + O], roots[at + H], roots[at + C]);
    }
    for (const [{ rows, columns, start }, heir] of this.heirs) {
      if (this.poll.reachedAfter((rows * columns) >> 2)) return false;
      for (let nitrogens = 0, at = start; nitrogens < rows; nitrogens++) {
        for (let oxygens = 0; oxygens < columns; oxygens++, at++) {
          this.raise(heir.start + nitrogens * heir.columns + oxygens, hydrogens[at], carbons[at]);
        }
      }
    }
    return true;
  }

  list(heaviest: number): Skeletons | undefined {
    const skeletons: Skeletons = { rows: new Rows(), masses: [], unsaturations: [] };
    for (const family of this.families) {
      this.appendFamily(family, heaviest, skeletons);
      if (skeletons.rows.count > this.query.limit || this.poll.reachedAfter(family.rows * family.columns))
        return undefined;
    }
    return skeletons;
  }

  private raise(cell: number, hydrogens: number, carbons: number): void {
    this.hydrogens[cell] = Math.max(this.hydrogens[cell], hydrogens);
    this.carbons[cell] = Math.max(this.carbons[cell], carbons);
  }

  /** The family of `counts`, whose first word is 0. */
  private offer(rows: number, columns: number): Family {
    const { counts, words, families } = this;
    const number = this.known.add(0, words[1], words[2], words[3]);
    if (number === families.length) {
      const atoms = counts.reduce((sum, count) => sum + count, 0);
      while (atoms >= this.byAtoms.length) this.byAtoms.push([]);
      families.push({ counts: counts.slice(), rows, columns, start: 0 });
      this.byAtoms[atoms].push(families[number]);
    }
    families[number].rows = Math.max(families[number].rows, rows);
    families[number].columns = Math.max(families[number].columns, columns);
    return families[number];
  }

  private appendFamily({ counts, rows, columns, start }: Family, heaviest: number, skeletons: Skeletons): void {
    const { hydrogens, carbons } = this;
    const { masses, bonds } = this.query;
    const unsaturation = doubledUnsaturation(counts, 0, bonds);
    const ownMass = massOf(counts, 0, masses);
    for (let nitrogens = rows - 1, cell = start + rows * columns - 1; nitrogens >= 0; nitrogens--) {
      for (let oxygens = columns - 1; oxygens >= 0; oxygens--, cell--) {
        if (oxygens < columns - 1) this.raise(cell, hydrogens[cell + 1], carbons[cell + 1]);
        if (nitrogens < rows - 1) this.raise(cell, hydrogens[cell + columns], carbons[cell + columns]);
        const mass = ownMass + nitrogens * masses[N] + oxygens * masses[O];
        if (carbons[cell] < 0 || mass > heaviest) continue;
        const at = skeletons.rows.append(counts, 0);
        const { bytes } = skeletons.rows;
        bytes[at + H] = hydrogens[cell];
        bytes[at + C] = carbons[cell];
        bytes[at + N] = nitrogens;
        bytes[at + O] = oxygens;
        skeletons.masses.push(mass);
        skeletons.unsaturations.push(unsaturation + nitrogens * bonds[N] + oxygens * bonds[O]);
      }
    }
  }
}

export function listSkeletons(query: FragmentQuery, heaviest: number, poll: Poll): Skeletons | undefined {
  const families = new Families(query, poll);
  return families.gather() && families.fill() ? families.list(heaviest) : undefined;
}
