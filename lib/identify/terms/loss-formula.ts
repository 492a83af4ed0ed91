// Whether a loss looks like a molecule. These weights shape the trees more than the ranking, which would not care if
// trees stopped making chemical sense: so they are not fitted. Being level for all likely losses, they keep bounds tight.
import { LOST_ELEMENTS, LOST_GRIDS, lostFormulaRules } from '../scoring/features.js';
import type { Term } from '../scoring/term.js';
import { curve, FIXED, list } from '../scoring/weights.js';

const { unsaturation, heteroatoms, carbonBonds } = LOST_GRIDS;
const WEIGHTS = {
  elements: list('lossFormula.elements', LOST_ELEMENTS, { onlyCOrN: -2, pWithoutO: -1 }, FIXED),
  radical: list('lossFormula.radical', ['radical'], { radical: -0.5 }, FIXED),
  unsaturation: curve('lossFormula.unsaturation', unsaturation, (x) => Math.max(Math.min(0, x + 2), -4), FIXED),
  heteroatoms: curve('lossFormula.heteroatoms', heteroatoms, (x) => Math.min(0, 0.3 * (3 - x)), FIXED),
  carbonBonds: curve('lossFormula.carbonBonds', carbonBonds, (x) => Math.min(0, 0.3 * (1 - x)), FIXED),
};

export const lossFormula: Term = {
  name: 'lossFormula',
  weights: Object.values(WEIGHTS),
  loss: lostFormulaRules(WEIGHTS),
};
