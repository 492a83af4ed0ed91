import type { Stop } from '../../../support/stop.js';
import { type MassQuery, type Shortlist, type ShortlistRules, SLOTS } from '../../chemistry-kernels.js';
import { Decomposition } from './decompose.js';
import { doubledUnsaturation } from './formula.js';
import { Network } from './network.js';

interface Rated {
  readonly counts: Int32Array;
  readonly rating: number;
}

/** Stable, so that ties keep the order of the decomposition. */
function keepBest(list: Rated[], size: number): void {
  list.sort((a, b) => b.rating - a.rating);
  list.length = Math.min(list.length, size);
}

/** The best-rated molecules of a query, best first. Memory is O(size), however many formulas fit. */
export function shortlist(query: MassQuery, rules: ShortlistRules, weights: Float64Array, stop: Stop): Shortlist {
  const network = new Network(weights);
  const best: Rated[] = [];
  let threshold = -Infinity;
  const complete = new Decomposition(query, stop, (counts) => {
    const unsaturation = doubledUnsaturation(counts, 0, rules.bonds);
    if (rules.openShell ? unsaturation < -1 : unsaturation < 0 || unsaturation % 2 !== 0) return true;
    const rating = network.rate(counts, unsaturation);
    if (rating > threshold) best.push({ counts: counts.slice(0, SLOTS), rating });
    if (best.length === 2 * rules.size) {
      keepBest(best, rules.size);
      threshold = best[rules.size - 1].rating;
    }
    return true;
  }).run();
  keepBest(best, rules.size);
  const formulas = new Uint8Array(best.length * SLOTS);
  for (const [row, { counts }] of best.entries()) formulas.set(counts, row * SLOTS);
  return { formulas, ratings: Float64Array.from(best, ({ rating }) => rating), complete };
}

export function rateFormulas(formulas: Uint8Array, bonds: Int32Array, weights: Float64Array): Float64Array {
  const network = new Network(weights);
  const counts = new Int32Array(SLOTS);
  return new Float64Array(formulas.length / SLOTS).map((_, row) => {
    for (let slot = 0; slot < SLOTS; slot++) counts[slot] = formulas[row * SLOTS + slot];
    return network.rate(counts, doubledUnsaturation(counts, 0, bonds));
  });
}
