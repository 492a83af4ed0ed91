import type { Term } from '../scoring/term.js';
import type { Block } from '../scoring/weights.js';
import * as listed from '../terms/index.js';

/** By name, so that no sum depends on the order of declarations. */
export const TERMS: readonly Term[] = Object.values<Term>(listed).sort((a, b) => (a.name < b.name ? -1 : 1));
export const BLOCKS: readonly Block[] = TERMS.flatMap(({ weights }) => weights);
/** In memory, the tables' entries follow this many weights. */
export const BLOCK_WEIGHTS = Math.max(...BLOCKS.map(({ offset, start }) => offset + start.length));
