import { SLOTS } from '../../chemistry-kernels.js';

/** Finds the formulas that a given one contains, 32 at a time: per slot and count, a bit set of those with no more. */
export class SubformulaIndex {
  private readonly matches: Int32Array;
  private readonly most = new Uint8Array(SLOTS);
  private readonly sets: Int32Array[] = [];

  /** Indexes the first `count` formulas. */
  constructor(formulas: Uint8Array, count: number) {
    const words = Math.ceil(count / 32);
    this.matches = new Int32Array(words);
    for (let at = 0; at < count * SLOTS; at++) this.most[at % SLOTS] = Math.max(this.most[at % SLOTS], formulas[at]);
    for (let slot = 0; slot < SLOTS; slot++) {
      const sets = new Int32Array((this.most[slot] + 1) * words);
      for (let number = 0; number < count; number++) {
        sets[formulas[number * SLOTS + slot] * words + (number >> 5)] |= 1 << number;
      }
      for (let word = words; word < sets.length; word++) sets[word] |= sets[word - words];
      this.sets.push(sets);
    }
  }

  /** Writes the numbers of the subformulas of the row `whole` to `found`, in rising order, and returns how many. */
  find(formulas: Uint8Array, whole: number, found: Int32Array): number {
    const { matches, most } = this;
    const words = matches.length;
    matches.fill(-1);
    for (let slot = 0; slot < SLOTS; slot++) {
      const count = Math.min(formulas[whole * SLOTS + slot], most[slot]);
      if (slot > 0 && count === most[slot]) continue;
      const sets = this.sets[slot];
      for (let word = 0, at = count * words; word < words; word++, at++) matches[word] &= sets[at];
    }
    let size = 0;
    for (let word = 0; word < words; word++) {
      for (let bits = matches[word]; bits !== 0; bits &= bits - 1)
        found[size++] = word * 32 + 31 - Math.clz32(bits & -bits);
    }
    return size;
  }
}
