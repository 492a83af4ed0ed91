import { element } from '../../chemistry/elements.js';
import type { Formula } from '../../chemistry/formula.js';
import { MOST_ATOMS, SLOTS } from '../../engine/chemistry-kernels.js';
import { LimitError } from '../../support/errors.js';

/** The elements that the model has parameters for. */
export const FIXED_SYMBOLS: readonly string[] = ['H', 'C', 'N', 'O', 'P', 'S', 'F', 'Cl', 'Br', 'I', 'Na', 'K'];
export const NA = FIXED_SYMBOLS.indexOf('Na');
export const K = FIXED_SYMBOLS.indexOf('K');

/** Which element lies where in the kernels' rows of counts. */
export class ElementSlots {
  readonly symbols: readonly string[];
  readonly masses = new Float64Array(SLOTS);
  /** Each slot's valence minus 2. */
  readonly bonds = new Int32Array(SLOTS);

  constructor(needed: readonly string[] = []) {
    this.symbols = [...new Set([...FIXED_SYMBOLS, ...needed.toSorted()])];
    if (this.symbols.length > SLOTS) {
      const room = SLOTS - FIXED_SYMBOLS.length;
      throw new LimitError(`At most ${room} elements besides ${FIXED_SYMBOLS.join(', ')} can be used at once`);
    }
    for (const [slot, symbol] of this.symbols.entries()) {
      this.masses[slot] = element(symbol).mass;
      this.bonds[slot] = element(symbol).valence - 2;
    }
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

  mass(rows: Uint8Array, row: number): number {
    let mass = 0;
    for (let slot = 0; slot < this.symbols.length; slot++) mass += rows[row * SLOTS + slot] * this.masses[slot];
    return mass;
  }
}
