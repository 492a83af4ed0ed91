// Model files of version 1, which state no version.
import { BLOCKS, FIRST_VERSION_BLOCKS } from './layout.js';
import type { ModelChanges, WholeModel } from './scoring-model.js';

/** The settings of version 1, and what turns the later terms off. */
function firstSettings(shipped: WholeModel): WholeModel {
  return {
    ...shipped,
    shortlist: 2000,
    usualAdducts: '[M+H]+ [M+Na]+ [M+K]+ [M+NH4]+ [M-H2O+H]+ [M]+ [M-H]- [M+Cl]- [M+HCOO]- [M+CH3COO]-'.split(' '),
    precursorPpm: { orbitrap: 10, qtof: 10, unknown: 10 },
    fragmentPpm: { orbitrap: 10, qtof: 20, unknown: 15 },
    weights: Object.fromEntries(BLOCKS.map(({ name, size }) => [name, new Array<number>(size).fill(0)])),
    classes: [],
    isotopes: { ...shipped.isotopes, orbitrap: [], qtof: [], unknown: [] },
    confidence: { temperature: 1.2, tail: 6, ceiling: 0.998, network: [] },
  };
}

/**
 * What such a file changes. A whole one ranks as it always did. A partial one changes the shipped model, but a network
 * for molecules was then the whole prior, and is no correction to the classes.
 */
export function baseOfFirstVersion({ weights, networks, classes }: ModelChanges, shipped: WholeModel): WholeModel {
  const molecule = networks?.molecule;
  const isShipped = Array.isArray(molecule) && shipped.networks.molecule.every((weight, at) => weight === molecule[at]);
  if (molecule === undefined || isShipped || classes !== undefined) return shipped;
  if (FIRST_VERSION_BLOCKS.every(({ name }) => weights?.[name] !== undefined)) return firstSettings(shipped);
  return { ...shipped, classes: [], confidence: firstSettings(shipped).confidence };
}
