// The twins that synchronous functions call. The build turns each function into one that loads them on first use.
import type { ChemistryKernels } from './chemistry-kernels.js';
import type { ReadGraphRows } from './parse.js';
import { chemistryKernels } from './ts/chemistry.js';
import { readGraphRows } from './ts/parse/graph-rows.js';

export function chemistryTwins(): ChemistryKernels {
  return chemistryKernels;
}

export function parseTwin(): ReadGraphRows {
  return readGraphRows;
}
