import type { Term } from '../scoring/term.js';

/** How common an adduct is, where several are tried. Its weights are the model's table `adducts`. */
export const adduct: Term = {
  name: 'adduct',
  weights: [],
  early({ conditions: { adducts, model }, candidates: { adductOf } }) {
    const places = adducts.map((tried) => model.placeOfAdduct(tried));
    return adducts.length > 1 ? (tally, candidate) => tally.add(places[adductOf[candidate]]) : undefined;
  },
};
