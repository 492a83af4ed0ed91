// The difference of the errors at a loss's two ends, which a shared offset does not change.
import { LOSS_ERROR_GRID, type Term } from '../scoring/term.js';
import { curve, errorShape, perInstrument } from '../scoring/weights.js';

const ERROR = perInstrument((name) =>
  curve(`lossMassError.${name}`, LOSS_ERROR_GRID, (root) => 0.3 * errorShape(root ** 2, name), {
    direction: 'falling',
  }),
);

export const lossMassError: Term = {
  name: 'lossMassError',
  weights: Object.values(ERROR),
  loss: { error: (tally, error, { instrument }) => tally.curve(ERROR[instrument], error) },
};
