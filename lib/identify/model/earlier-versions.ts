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

/** In version 1, the network for molecules was the whole prior, and no correction to the classes. */
function hasFirstPrior({ version = 1, networks, classes }: ModelChanges, shipped: WholeModel): boolean {
  const molecule = networks?.molecule;
  const isShipped = Array.isArray(molecule) && shipped.networks.molecule.every((weight, at) => weight === molecule[at]);
  return version === 1 && molecule !== undefined && !isShipped && classes === undefined;
}

/** What a file changes. A partial one changes the shipped model. A whole one turns off every term that it does not know. */
export function baseOf(changes: ModelChanges, shipped: WholeModel): WholeModel {
  const isFirst = hasFirstPrior(changes, shipped);
  if (!isWhole(changes)) return isFirst ? { ...shipped, classes: [], confidence: FIRST_CONFIDENCE } : shipped;
  const weights = Object.fromEntries(BLOCKS.map(({ name, start }) => [name, start.map(() => 0)]));
  if (!isFirst) return { ...shipped, weights };
  return {
    ...shipped,
    weights,
    shortlist: 2000,
    usualAdducts: '[M+H]+ [M+Na]+ [M+K]+ [M+NH4]+ [M-H2O+H]+ [M]+ [M-H]- [M+Cl]- [M+HCOO]- [M+CH3COO]-'.split(' '),
    precursorPpm: { orbitrap: 10, qtof: 10, unknown: 10 },
    fragmentPpm: { orbitrap: 10, qtof: 20, unknown: 15 },
    classes: [],
    isotopes: { ...shipped.isotopes, orbitrap: [], qtof: [], unknown: [] },
    confidence: FIRST_CONFIDENCE,
  };
}
