import { toWords, WORDS } from '../../formula-rows.js';

const ROUNDING_MARGIN = 1e-7;

export interface Range {
  readonly first: number;
  readonly end: number;
}

/** A table of formulas by rising mass. Whoever looks one up knows its mass nearly, which leaves only a few to compare. */
export class ListedFormulas {
  readonly words: Int32Array;

  constructor(
    readonly rows: Uint8Array,
    readonly masses: Float64Array,
  ) {
    this.words = toWords(rows);
  }

  between(low: number, high: number): Range {
    const { masses } = this;
    let first = 0;
    for (let end = masses.length; first < end; ) {
      const middle = (first + end) >> 1;
      if (masses[middle] < low - ROUNDING_MARGIN) first = middle + 1;
      else end = middle;
    }
    let end = first;
    while (end < masses.length && masses[end] <= high + ROUNDING_MARGIN) end++;
    return { first, end };
  }

  /** The place of the formula that starts at the word `at`, or −1. */
  find(formula: Int32Array, at: number, { first, end }: Range): number {
    const { words } = this;
    for (let place = first, start = first * WORDS; place < end; place++, start += WORDS) {
      if (words[start] !== formula[at] || words[start + 1] !== formula[at + 1]) continue;
      if (words[start + 2] === formula[at + 2] && words[start + 3] === formula[at + 3]) return place;
    }
    return -1;
  }
}
