// Formulas as rows of counts, which the kernels and their callers both read.
import { C, N, O, P, S, SLOTS } from './chemistry-kernels.js';

/** A formula's sixteen bytes are worked on as this many words. */
export const WORDS = SLOTS / 4;
const TOP_BITS = 0x80808080;

/** A copy of rows of bytes, as words. */
export function toWords(formulas: Uint8Array): Int32Array {
  return new Int32Array(formulas.slice().buffer);
}

/** The bits of a − b that borrow. The lowest byte in which b exceeds a borrows at its top. */
function borrows(a: number, b: number): number {
  return (~a & b) | (~(a ^ b) & (a - b));
}

/** Whether the formula that starts at the word `whole` contains the one that starts at `part`. */
export function contains(words: Int32Array, whole: number, part: number): boolean {
  const low = borrows(words[whole], words[part]) | borrows(words[whole + 1], words[part + 1]);
  const high = borrows(words[whole + 2], words[part + 2]) | borrows(words[whole + 3], words[part + 3]);
  return ((low | high) & TOP_BITS) === 0;
}

/** Writes what the formula in one row has more than the one in another, which it contains. */
export function subtract(words: Int32Array, whole: number, part: number, into: Int32Array): void {
  for (let word = 0; word < WORDS; word++) into[word] = words[whole * WORDS + word] - words[part * WORDS + word];
}

/** One bit per byte that is not zero. */
export function nonZeroBytes(word: number): number {
  const flags = (((word & ~TOP_BITS) + ~TOP_BITS) | word) & TOP_BITS;
  return Math.imul(flags >>> 7, 0x10204080) >>> 28;
}

/** Twice the rings plus double bonds of the formula that starts at `start`. */
export function doubledUnsaturation(counts: Uint8Array | Int32Array, start: number, bonds: Int32Array): number {
  let sum = 2;
  for (let slot = 0; slot < SLOTS; slot++) sum += counts[start + slot] * bonds[slot];
  return sum;
}

/** One bit per slot, of the first twelve, that the formula at this word uses. */
export function elementSet(words: Int32Array, at: number): number {
  return nonZeroBytes(words[at]) | (nonZeroBytes(words[at + 1]) << 4) | (nonZeroBytes(words[at + 2]) << 8);
}

/** Writes the three traits of the formula that starts at `start`, from `at` on. */
export function writeTraits(
  counts: Uint8Array,
  start: number,
  bonds: Int32Array,
  traits: Int32Array,
  at: number,
): void {
  const unsaturation = doubledUnsaturation(counts, start, bonds) - 2;
  traits[at] = unsaturation;
  traits[at + 1] = counts[start + N] + counts[start + O] + counts[start + P] + counts[start + S] - counts[start + C];
  traits[at + 2] = unsaturation - counts[start + C];
}

export function massOf(counts: Uint8Array, start: number, masses: Float64Array): number {
  let mass = 0;
  for (let slot = 0; slot < SLOTS; slot++) mass += counts[start + slot] * masses[slot];
  return mass;
}

/** Numbers distinct formulas, given as four words, in the order of their arrival. */
export class FormulaSet {
  size = 0;
  private words = new Int32Array(256);
  private cells = new Int32Array(256).fill(-1);

  static of(words: Int32Array): FormulaSet {
    const set = new FormulaSet();
    for (let at = 0; at < words.length; at += WORDS) set.add(words[at], words[at + 1], words[at + 2], words[at + 3]);
    return set;
  }

  find(a: number, b: number, c: number, d: number): number {
    return this.cells[this.cellOf(a, b, c, d)];
  }

  add(a: number, b: number, c: number, d: number): number {
    if (WORDS * this.size >= this.cells.length) this.grow();
    const cell = this.cellOf(a, b, c, d);
    if (this.cells[cell] < 0) {
      const at = WORDS * this.size;
      this.words[at] = a;
      this.words[at + 1] = b;
      this.words[at + 2] = c;
      this.words[at + 3] = d;
      this.cells[cell] = this.size++;
    }
    return this.cells[cell];
  }

  private cellOf(a: number, b: number, c: number, d: number): number {
    const { words, cells } = this;
    const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c + 31 * d, 0xc2b2ae35);
    let cell = Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> (Math.clz32(cells.length) + 1);
    for (; cells[cell] >= 0; cell = (cell + 1) & (cells.length - 1)) {
      const at = WORDS * cells[cell];
      if (words[at] === a && words[at + 1] === b && words[at + 2] === c && words[at + 3] === d) break;
    }
    return cell;
  }

  private grow(): void {
    const old = this.words;
    this.words = new Int32Array(4 * old.length);
    this.words.set(old);
    this.cells = new Int32Array(4 * old.length).fill(-1);
    for (let at = 0; at < old.length; at += WORDS) {
      this.cells[this.cellOf(old[at], old[at + 1], old[at + 2], old[at + 3])] = at / WORDS;
    }
  }
}
