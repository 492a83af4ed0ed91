import type { ChemistryKernels, GraphInput, ScoredGraph } from '../chemistry-kernels.js';
import { decompose } from './chemistry/decompose.js';
import { findFragments } from './chemistry/fragments.js';
import { TsScoredGraph } from './chemistry/scored-graph.js';
import { rateFormulas, shortlist } from './chemistry/shortlist.js';

export const chemistryKernels: ChemistryKernels = {
  decompose,
  shortlist,
  rate: rateFormulas,
  findFragments,
  createScoredGraph: (input: GraphInput): ScoredGraph => new TsScoredGraph(input),
};
