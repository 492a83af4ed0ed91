import type { Dual, Round } from '../../lib/engine/dual.js';

/** A round like those at the start of a solve, which deletes nothing. */
export function plainRound(dual: Dual, sweeps: number): Round {
  const { unit } = dual.shape();
  const keepsAll = { cutoff: -Infinity, deleteUpTo: -Infinity, compactBelow: 0 };
  return { dual, ...keepsAll, step: 0.3 * unit, sweeps, reach: unit, moves: 8, perColor: 12 };
}
