// Whether what a choice lacks of the precursor looks like a molecule. There are only penalties, since a bonus for an
// odd difference would loosen the first bound of every candidate.
import { LOST_ELEMENTS, LOST_GRIDS, lostFormulaRules } from '../scoring/features.js';
import type { Term } from '../scoring/term.js';
import { curve, FIXED, list } from '../scoring/weights.js';

/** The knots for more hydrogen than any molecule has. */
const OVERSATURATED = { isPenalty: true, fixedFrom: 3 };
const WEIGHTS = {
  elements: list('differenceFormula.elements', LOST_ELEMENTS, {}, { isPenalty: true }),
  radical: list('differenceFormula.radical', ['radical'], {}, { isPenalty: true }),
  unsaturation: curve('differenceFormula.unsaturation', LOST_GRIDS.unsaturation, undefined, OVERSATURATED),
  heteroatoms: curve('differenceFormula.heteroatoms', LOST_GRIDS.heteroatoms, undefined, FIXED),
  carbonBonds: curve('differenceFormula.carbonBonds', LOST_GRIDS.carbonBonds, undefined, FIXED),
};

export const differenceFormula: Term = {
  name: 'differenceFormula',
  weights: Object.values(WEIGHTS),
  difference: lostFormulaRules(WEIGHTS),
};
