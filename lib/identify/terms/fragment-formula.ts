// How much a formula looks like a real fragment of its polarity. No candidate has a say.
import { HETEROATOMS } from '../../chemistry/element-slots.js';
import { C, H } from '../../engine/chemistry-kernels.js';
import { addPresent } from '../scoring/features.js';
import { RATING_GRID, type Term } from '../scoring/term.js';
import { curve, list } from '../scoring/weights.js';

const RATING = curve('fragmentFormula.rating', RATING_GRID, (rating) => Math.max(-0.8, 0.1 * rating));
const UNSATURATION = curve('fragmentFormula.unsaturation', { knots: 8, from: -5, to: 9 }, (x) => Math.min(0, x + 3));
const KINDS = [...HETEROATOMS, 'metal', 'radical', 'noCarbon', 'noHydrogen', 'barePhosphorus'] as const;
const START = { P: -0.3, S: -0.3, F: -0.3, Cl: -0.3, Br: -0.3, I: -0.3, radical: -0.5, barePhosphorus: -1 };
const CATION = list('fragmentFormula.cation', KINDS, START);
const ANION = list('fragmentFormula.anion', KINDS, START);

const kindsOf = (charge: number): typeof CATION => (charge > 0 ? CATION : ANION);

export const fragmentFormula: Term = {
  name: 'fragmentFormula',
  weights: [RATING, UNSATURATION, CATION, ANION],
  fragment: {
    rating: (tally, rating) => tally.curve(RATING, rating),
    unsaturation: (tally, value) => tally.curve(UNSATURATION, value),
    radical: (tally, _, { charge }) => tally.add(kindsOf(charge).at.radical),
    barePhosphorus: (tally, _, { charge }) => tally.add(kindsOf(charge).at.barePhosphorus),
    elements(tally, set, { charge }): void {
      const kinds = kindsOf(charge);
      addPresent(tally, kinds, set);
      if (!(set & (1 << C))) tally.add(kinds.at.noCarbon);
      if (!(set & (1 << H))) tally.add(kinds.at.noHydrogen);
    },
  },
};
