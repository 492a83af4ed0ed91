import type { Term } from '../scoring/term.js';

/** Its weights are the model's table `losses`. */
export const commonLoss: Term = {
  name: 'commonLoss',
  weights: [],
  loss: { listed: (tally, place, { model }) => tally.add(model.losses.offset + place) },
};
