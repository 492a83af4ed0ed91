import { ElementSlots, FIXED_SYMBOLS } from '../../chemistry/element-slots.js';
import { SLOTS } from '../../engine/chemistry-kernels.js';
import { FormulaSet, massOf, WORDS } from '../../engine/formula-rows.js';

/** By the character codes of a symbol. */
const SLOT_OF = new Map(
  FIXED_SYMBOLS.map((symbol, slot) => [symbol.charCodeAt(0) * 256 + (symbol.charCodeAt(1) || 0), slot]),
);
const [ZERO, NINE, SMALL_A] = ['0', '9', 'a'].map((character) => character.charCodeAt(0));

/** Reads a key that is known to be sound. Every command reads thousands, for which `parseFormula` is too slow. */
function writeKey(key: string, rows: Uint8Array, start: number): void {
  for (let at = 0; at < key.length; ) {
    let code = key.charCodeAt(at++) * 256;
    if (at < key.length && key.charCodeAt(at) >= SMALL_A) code += key.charCodeAt(at++);
    let count = 0;
    while (at < key.length && key.charCodeAt(at) <= NINE) count = 10 * count + key.charCodeAt(at++) - ZERO;
    rows[start + (SLOT_OF.get(code) as number)] = count || 1;
  }
}

/** Most formulas that are looked for are not listed. A filter that is small enough to stay in the cache tells so. */
interface Index {
  readonly filter: Int32Array;
  readonly set: FormulaSet;
}

const LOG_FILTER_BITS = 16;

function filterBit(words: Int32Array, at: number): number {
  return Math.imul(words[at] ^ Math.imul(words[at + 1], 0x85ebca6b), 0x9e3779b1) >>> (32 - LOG_FILTER_BITS);
}

function indexOf(words: Int32Array): Index {
  const filter = new Int32Array(2 ** LOG_FILTER_BITS / 32);
  for (let at = 0; at < words.length; at += WORDS) {
    const bit = filterBit(words, at);
    filter[bit >> 5] |= 1 << bit;
  }
  return { filter, set: FormulaSet.of(words) };
}

/** Formulas by rising mass, whose weights lie side by side from `offset` on. */
export class FormulaTable {
  readonly keys: readonly string[];
  readonly rows: Uint8Array;
  readonly masses: Float64Array;
  /** Most tables are never searched by formula. */
  private index: Index | undefined;

  constructor(
    keys: readonly string[],
    readonly offset: number,
  ) {
    const slots = ElementSlots.of([]);
    const unsorted = new Uint8Array(keys.length * SLOTS);
    const masses = keys.map((key, row) => {
      writeKey(key, unsorted, row * SLOTS);
      return massOf(unsorted, row * SLOTS, slots.masses);
    });
    const order = keys.map((_, row) => row).sort((a, b) => masses[a] - masses[b]);
    this.keys = order.map((row) => keys[row]);
    this.masses = new Float64Array(order.map((row) => masses[row]));
    this.rows = new Uint8Array(unsorted.length);
    const [from, to] = [new Int32Array(unsorted.buffer), new Int32Array(this.rows.buffer)];
    for (let place = 0, at = 0; place < order.length; place++, at += WORDS) {
      for (let word = 0; word < WORDS; word++) to[at + word] = from[order[place] * WORDS + word];
    }
  }

  /** The place of the first formula that weighs at least this much. */
  firstFrom(mass: number): number {
    let low = 0;
    for (let high = this.masses.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.masses[middle] < mass) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The place of the formula that is nearest to a mass, or −1 if none is within `slack`. */
  nearest(mass: number, slack: number): number {
    const { masses } = this;
    const above = this.firstFrom(mass);
    const place =
      above === masses.length || (above > 0 && mass - masses[above - 1] < masses[above] - mass) ? above - 1 : above;
    return place >= 0 && Math.abs(masses[place] - mass) <= slack ? place : -1;
  }

  /** The place in the table of one of the formulas in `words`, or −1. */
  find(words: Int32Array, row: number): number {
    const at = WORDS * row;
    this.index ??= indexOf(new Int32Array(this.rows.buffer));
    const bit = filterBit(words, at);
    if ((this.index.filter[bit >> 5] & (1 << bit)) === 0) return -1;
    return this.index.set.find(words[at], words[at + 1], words[at + 2], words[at + 3]);
  }
}
