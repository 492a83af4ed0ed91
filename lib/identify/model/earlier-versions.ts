// What the model files of earlier releases mean today.
import { BLOCKS } from './all-terms.js';
import type { ModelChanges, WholeModel } from './scoring-model.js';

/** Every whole model has weights whose names start with each of these. */
const FIRST_TERMS =
  'gain peak massError fragmentFormula lossFormula lossSize lossMassError differenceFormula formulaPrior precursorMassError calibration coverage chance elementSupport isotopes';

const FIRST_CONFIDENCE = { temperature: 1.2, tail: 6, ceiling: 0.998, inputs: [], network: [] };

function isWhole({ weights, networks }: ModelChanges): boolean {
  const terms = Object.keys(weights ?? {}).map((name) => name.split('.')[0]);
  return networks?.molecule !== undefined && FIRST_TERMS.split(' ').every((term) => terms.includes(term));
}

/** The first weights of the network for molecules in the model that shipped as version 2. */
const SECOND_NETWORK = [-0.381, -0.091, -0.105, 0, -0.219, 0.131];

export const NO_HINTS: WholeModel['hints'] = { polarities: [], cations: {}, anions: {}, losses: {}, classes: [] };
export const NO_CONTEXT: WholeModel['context'] = { wholeInputs: [], rowInputs: [], units: [], networks: [] };

/** In version 1, the network for molecules was the whole prior, and no correction to the classes. */
function hasFirstPrior({ version = 1, networks, classes }: ModelChanges, shipped: WholeModel): boolean {
  const molecule = networks?.molecule;
  const startsWith = (weights: readonly number[]): boolean => weights.every((weight, at) => weight === molecule?.[at]);
  const isCopy = startsWith(shipped.networks.molecule) || startsWith(SECOND_NETWORK);
  return version === 1 && molecule !== undefined && !isCopy && classes === undefined;
}

/** What a file changes. A partial one changes the shipped model. A whole one turns off every term that it does not know. */
export function baseOf(changes: ModelChanges, shipped: WholeModel): WholeModel {
  const isFirst = hasFirstPrior(changes, shipped);
  // The hints know the shipped classes by their places.
  const hints = isFirst || changes.classes !== undefined || isWhole(changes) ? NO_HINTS : shipped.hints;
  if (!isWhole(changes)) return { ...shipped, hints, ...(isFirst && { classes: [], confidence: FIRST_CONFIDENCE }) };
  const weights = Object.fromEntries(BLOCKS.map(({ name, start }) => [name, start.map(() => 0)]));
  const bare = { ...shipped, weights, hints, context: NO_CONTEXT };
  if (!isFirst) return bare;
  return {
    ...bare,
    shortlist: 2000,
    usualAdducts: '[M+H]+ [M+Na]+ [M+K]+ [M+NH4]+ [M-H2O+H]+ [M]+ [M-H]- [M+Cl]- [M+HCOO]- [M+CH3COO]-'.split(' '),
    precursorPpm: { orbitrap: 10, qtof: 10, unknown: 10 },
    fragmentPpm: { orbitrap: 10, qtof: 20, unknown: 15 },
    classes: [],
    isotopes: { ...shipped.isotopes, orbitrap: [], qtof: [], unknown: [] },
    confidence: FIRST_CONFIDENCE,
  };
}
