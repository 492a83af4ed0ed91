import { C, MOST_ATOMS, SLOTS } from '../engine/chemistry-kernels.js';
import { massOf } from '../engine/formula-rows.js';
import { LimitError } from '../support/errors.js';
import { element } from './elements.js';
import { type Formula, hillOrder } from './formula.js';

/** The elements that the model has parameters for. */
export const FIXED_SYMBOLS: readonly string[] = ['H', 'C', 'N', 'O', 'P', 'S', 'F', 'Cl', 'Br', 'I', 'Na', 'K'];
export const NA = FIXED_SYMBOLS.indexOf('Na');
export const K = FIXED_SYMBOLS.indexOf('K');
/** The slots from N to I, by their symbols. */
export const HETEROATOMS = ['N', 'O', 'P', 'S', 'F', 'Cl', 'Br', 'I'] as const;
export const FREE_SLOTS = SLOTS - FIXED_SYMBOLS.length;

/** The networks take these for the common element that they most often replace. */
const STAND_INS: Readonly<Record<string, string>> = { Si: 'C', Se: 'S', B: 'N', As: 'P' };

/** Which element lies where in the kernels' rows of counts. */
export class ElementSlots {
  private static readonly fixed = new ElementSlots(FIXED_SYMBOLS);

  readonly masses = new Float64Array(SLOTS);
  /** Each slot's valence minus 2. */
  readonly bonds = new Int32Array(SLOTS);
  /** One bit per slot whose valence may be odd or even. */
  readonly anyValence: number = 0;
  private readonly withCarbon: number[];
  private readonly withoutCarbon: number[];
  private readonly heavyCarbon: number;

  private constructor(readonly symbols: readonly string[]) {
    for (const [slot, symbol] of symbols.entries()) {
      const { mass, valence, hasMixedValences } = element(symbol);
      this.masses[slot] = mass;
      this.bonds[slot] = valence - 2;
      if (hasMixedValences) this.anyValence |= 1 << slot;
    }
    const order = (hasCarbon: boolean): number[] =>
      hillOrder(symbols, hasCarbon).map((symbol) => symbols.indexOf(symbol));
    this.withCarbon = order(true);
    this.withoutCarbon = order(false);
    this.heavyCarbon = Math.max(symbols.indexOf('[13C]'), C);
  }

  static of(needed: readonly string[]): ElementSlots {
    const others = needed.filter((symbol) => !FIXED_SYMBOLS.includes(symbol));
    if (others.length === 0) return ElementSlots.fixed;
    const symbols = [...FIXED_SYMBOLS, ...new Set(others.sort())];
    if (symbols.length <= SLOTS) return new ElementSlots(symbols);
    throw new LimitError(`At most ${FREE_SLOTS} elements besides ${FIXED_SYMBOLS.join(', ')} can be used at once`);
  }

  rows(formulas: readonly Formula[]): Uint8Array {
    const rows = new Uint8Array(formulas.length * SLOTS);
    for (const [row, formula] of formulas.entries()) {
      for (const [symbol, count] of Object.entries(formula)) {
        if (count > MOST_ATOMS) throw new LimitError(`A formula may have at most ${MOST_ATOMS} atoms of ${symbol}`);
        rows[row * SLOTS + this.symbols.indexOf(symbol)] = count;
      }
    }
    return rows;
  }

  formula(rows: Uint8Array, row: number): Formula {
    const formula: Record<string, number> = {};
    for (const [slot, symbol] of this.symbols.entries()) {
      if (rows[row * SLOTS + slot] > 0) formula[symbol] = rows[row * SLOTS + slot];
    }
    return formula;
  }

  /** In Hill order, and with `change` atoms more in the slot `changed`. */
  format(rows: Uint8Array, row: number, changed = 0, change = 0): string {
    const start = row * SLOTS;
    const order = rows[start + C] + rows[start + this.heavyCarbon] > 0 ? this.withCarbon : this.withoutCarbon;
    let text = '';
    for (let step = 0; step < order.length; step++) {
      const slot = order[step];
      const count = rows[start + slot] + (slot === changed ? change : 0);
      if (count > 0) text += count === 1 ? this.symbols[slot] : this.symbols[slot] + count;
    }
    return text;
  }

  mass(rows: Uint8Array, row: number): number {
    return massOf(rows, row * SLOTS, this.masses);
  }

  /** The rows with labels and rare elements counted as their stand-ins, which have the same valence. */
  folded(rows: Uint8Array): Uint8Array {
    if (this.symbols.length === FIXED_SYMBOLS.length) return rows;
    const folded = rows.slice();
    for (let slot = FIXED_SYMBOLS.length; slot < this.symbols.length; slot++) {
      const symbol = this.symbols[slot];
      const target = FIXED_SYMBOLS.indexOf(STAND_INS[symbol] ?? element(symbol).natural);
      for (let start = 0; target >= 0 && start < rows.length; start += SLOTS) {
        folded[start + target] = Math.min(folded[start + target] + rows[start + slot], MOST_ATOMS);
        folded[start + slot] = 0;
      }
    }
    return folded;
  }
}
