import { SLOTS } from '../../engine/chemistry-kernels.js';
import { FormulaSet, WORDS } from '../../engine/formula-rows.js';
import type { Prepared } from '../prepared/prepare.js';

export interface Roots {
  /** The distinct ions, in the order of their first candidate. */
  readonly roots: Uint8Array;
  /** Per candidate: its ion. C6H12O6 as [M+NH4]+ and C6H15NO6 as [M+H]+ share one, and so share a tree. */
  readonly rootOf: readonly number[];
}

export function findRoots(
  molecules: Uint8Array,
  adductOf: readonly number[],
  { conditions: { adducts }, slots }: Prepared,
): Roots {
  const formulas = new Uint8Array(molecules.length);
  const words = new Int32Array(formulas.buffer);
  const changes = adducts.map(({ change }) => slots.symbols.map((symbol) => change[symbol] ?? 0));
  const ions = adducts.length > 1 ? new FormulaSet() : undefined;
  const rootOf: number[] = [];
  for (let place = 0; place < adductOf.length; place++) {
    const change = changes[adductOf[place]];
    const times = adducts[adductOf[place]].molecules;
    const root = ions?.size ?? place;
    for (let slot = 0; slot < change.length; slot++) {
      formulas[root * SLOTS + slot] = molecules[place * SLOTS + slot] * times + change[slot];
    }
    const at = root * WORDS;
    rootOf.push(ions?.add(words[at], words[at + 1], words[at + 2], words[at + 3]) ?? place);
  }
  return { roots: ions ? formulas.subarray(0, ions.size * SLOTS) : formulas, rootOf };
}
