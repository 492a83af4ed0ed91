// A fragment's mass error, between a curve for strong peaks and one for weak ones.
import { FRAGMENT_ERROR_GRID, type Term } from '../scoring/term.js';
import { type Curve, curve, errorShape, perInstrument } from '../scoring/weights.js';

/** Peaks this many powers of ten below the strongest fragment are weak. */
const WEAK_LEVEL = -2;

function curves(kind: string, width: number): Record<string, Curve> {
  return perInstrument((name) =>
    curve(`massError.${name}.${kind}`, FRAGMENT_ERROR_GRID, (root) => 0.7 * errorShape(root ** 2 / width, name), {
      direction: 'falling',
    }),
  );
}

const STRONG = curves('strong', 1);
const WEAK = curves('weak', 1.5);

export const massError: Term = {
  name: 'massError',
  weights: [...Object.values(STRONG), ...Object.values(WEAK)],
  fragment: {
    error(tally, error, { instrument }, level): void {
      const weakness = Math.min(level / WEAK_LEVEL, 1);
      tally.curve(STRONG[instrument], error, 1 - weakness);
      tally.curve(WEAK[instrument], error, weakness);
    },
  },
};
