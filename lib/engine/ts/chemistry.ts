import type { ChemistryKernels, GraphInput, ScoredGraph } from '../chemistry-kernels.js';
import { decompose } from './chemistry/decompose.js';
import { scoreFragments } from './chemistry/fragment-scores.js';
import { findFragments } from './chemistry/fragments.js';
import { TsScoredGraph } from './chemistry/scored-graph.js';
import { addSetGradient, judgeSet } from './chemistry/set-network.js';
import { rateFormulas, shortlist } from './chemistry/shortlist.js';
import { sieve } from './chemistry/sieve.js';

export const chemistryKernels: ChemistryKernels = {
  decompose,
  shortlist,
  sieve,
  rate: rateFormulas,
  findFragments,
  scoreFragments,
  judgeSet,
  addSetGradient,
  createScoredGraph: (input: GraphInput): ScoredGraph => new TsScoredGraph(input),
};
