import { traitsOf } from '../../chemistry/adduct-families.js';
import { SLOTS } from '../../engine/chemistry-kernels.js';
import { WORDS } from '../../engine/formula-rows.js';
import type { Scene } from './term.js';

/** What fragments lack of a candidate's core. One object serves for many in turn. */
export class CoreLosses {
  readonly words = new Int32Array(WORDS);
  readonly counts = new Uint8Array(this.words.buffer);
  /** Per adduct and slot: what the core has more than the molecule. */
  private readonly changes: number[][];

  constructor(private readonly scene: Scene) {
    const { conditions, slots } = scene;
    this.changes = conditions.adducts.map((adduct) =>
      slots.symbols.map((symbol) => traitsOf(adduct).core[symbol] ?? 0),
    );
  }

  /** Returns false if the fragment is no part of the core. */
  subtract(candidate: number, fragment: number): boolean {
    const { molecules, adductOf } = this.scene.candidates;
    const { formulas } = this.scene.vertices;
    const change = this.changes[adductOf[candidate]];
    for (let slot = 0; slot < change.length; slot++) {
      const count = molecules[candidate * SLOTS + slot] + change[slot] - formulas[fragment * SLOTS + slot];
      if (count < 0) return false;
      this.counts[slot] = count;
    }
    return true;
  }
}
