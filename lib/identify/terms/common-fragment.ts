import type { Term } from '../scoring/term.js';

/** Its weights are the model's tables `cations` and `anions`. */
export const commonFragment: Term = {
  name: 'commonFragment',
  weights: [],
  fragment: { listed: (tally, place, { model, charge }) => tally.add(model.fragments(charge).offset + place) },
};
