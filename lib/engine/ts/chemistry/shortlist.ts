import type { Stop } from '../../../support/stop.js';
import { type MassQuery, type Shortlist, type ShortlistRules, SLOTS } from '../../chemistry-kernels.js';
import { Network } from '../../formula-network.js';
import { doubledUnsaturation } from '../../formula-rows.js';
import { BestFormulas, isAllowed } from './best-formulas.js';
import { Decomposition } from './decompose.js';

/** The molecules of a query that the network rates best, best first. It rates every one. */
export function shortlist(query: MassQuery, rules: ShortlistRules, weights: Float64Array, stop: Stop): Shortlist {
  const network = new Network(weights);
  const best = new BestFormulas(rules);
  const complete = new Decomposition(query, stop, (counts) => {
    const unsaturation = doubledUnsaturation(counts, 0, rules.bonds);
    if (isAllowed(rules, counts, unsaturation)) best.offer(counts, network.rate(counts, unsaturation));
    return true;
  }).run();
  return best.take(complete);
}

export function rateFormulas(formulas: Uint8Array, bonds: Int32Array, weights: Float64Array): Float64Array {
  const network = new Network(weights);
  const counts = new Int32Array(SLOTS);
  return new Float64Array(formulas.length / SLOTS).map((_, row) => {
    for (let slot = 0; slot < SLOTS; slot++) counts[slot] = formulas[row * SLOTS + slot];
    return network.rate(counts, doubledUnsaturation(counts, 0, bonds));
  });
}
