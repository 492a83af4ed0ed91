import type { Term } from '../scoring/term.js';
import { curve, FIXED } from '../scoring/weights.js';

/** Over the logarithm of the mass. Fitted freely, it ranks about as well but gives star-shaped trees. */
const SIZE = curve(
  'lossSize',
  { knots: 15, from: 0, to: 7 },
  (x) => Math.max(-0.5 * (x - 3.7) ** 2, x < 3.7 ? -0.7 : -2),
  FIXED,
);

export const lossSize: Term = {
  name: 'lossSize',
  weights: [SIZE],
  loss: { mass: (tally, mass) => tally.curve(SIZE, Math.log(Math.max(mass, 1))) },
};
