import type { Term } from '../scoring/term.js';
import { curve, errorShape, list, perInstrument } from '../scoring/weights.js';

/** Over the square root of the ppm. */
const GRID = { knots: 8, from: 0, to: 3.5 };
const ERROR = perInstrument((name) =>
  curve(`precursorMassError.${name}`, GRID, (root) => errorShape(root ** 2 / 0.6, name), { direction: 'falling' }),
);
const FAR = list('precursorMassError.far', ['step'], { step: -1 }, { isPenalty: true });
/** Past the end of the curve, the error counts in steps of this many ppm, up to three. */
const FAR_STEP = 8;

export const precursorMassError: Term = {
  name: 'precursorMassError',
  weights: [...Object.values(ERROR), FAR],
  early({ conditions, vertices: { ppm, firstRoot }, candidates: { rootOf } }) {
    const errors = ERROR[conditions.instrument];
    return (tally, candidate) => {
      const error = Math.abs(ppm[firstRoot + rootOf[candidate]]);
      tally.curve(errors, Math.sqrt(error));
      const excess = error - GRID.to * GRID.to;
      if (excess > 0) tally.add(FAR.at.step, Math.min(excess / FAR_STEP, 3));
    };
  },
};
