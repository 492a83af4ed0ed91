import { LimitError, type SourcePosition } from '../support/errors.js';

// The same limits as in native/graph/graph_view.hpp.
export const MOST_VERTICES = 2_000_000;
export const MOST_EDGES = 20_000_000;
/** Far enough below overflow for any sum of weights. */
export const LARGEST_WEIGHT = 1e100;

/** Colour numbers need not be dense, so they only have to fit 32 bits. */
export const MOST_COLORS = 2 ** 31 - 1;

export function checkLimit(what: string, count: number, most: number, position?: SourcePosition): void {
  if (count > most) throw new LimitError(`The graph has ${count} ${what}, but the limit is ${most}`, position);
}
