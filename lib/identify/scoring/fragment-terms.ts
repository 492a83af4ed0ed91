// Scores a formula as an explanation of its peak. No candidate has a say.
import { C, H, I, N, O, P, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation, elementSet, WORDS } from '../../engine/ts/chemistry/formula.js';
import { K, NA } from '../candidates/element-slots.js';
import { scaledError, type Vertices } from '../graph/fragments.js';
import { type Block, FRAGMENT } from '../model/layout.js';
import type { PeakTerms } from './peak-terms.js';
import type { Tally } from './tally.js';

// The places in the blocks `cation` and `anion` that follow those of N to I.
export const [METAL, RADICAL, NO_CARBON, NO_HYDROGEN, BARE_PHOSPHORUS] = [8, 9, 10, 11, 12];

export function addFragmentElements(tally: Tally, { start }: Block, set: number): void {
  for (let slot = N; slot <= I; slot++) if (set & (1 << slot)) tally.add(start + slot - N);
  if (set & ((1 << NA) | (1 << K))) tally.add(start + METAL);
  if (!(set & (1 << C))) tally.add(start + NO_CARBON);
  if (!(set & (1 << H))) tally.add(start + NO_HYDROGEN);
}

export function addFragmentError(tally: Tally, vertices: Vertices, peakTerms: PeakTerms, vertex: number): void {
  const { instrument } = vertices.conditions;
  const error = Math.sqrt(Math.abs(scaledError(vertices, vertex)));
  const weakness = peakTerms.weakness(vertices.peakOf[vertex]);
  tally.curve(FRAGMENT.strongError[instrument], error, 1 - weakness);
  tally.curve(FRAGMENT.weakError[instrument], error, weakness);
}

export function addFragmentFormula(
  tally: Tally,
  { conditions, formulas, words, bonds, ratings }: Vertices,
  vertex: number,
): void {
  const block = conditions.charge > 0 ? FRAGMENT.cation : FRAGMENT.anion;
  const unsaturation = doubledUnsaturation(formulas, vertex * SLOTS, bonds) - 2;
  tally.curve(FRAGMENT.rating, ratings[vertex]);
  tally.curve(FRAGMENT.unsaturation, unsaturation);
  addFragmentElements(tally, block, elementSet(words, vertex * WORDS));
  if (unsaturation % 2 === 0) tally.add(block.start + RADICAL);
  if (formulas[vertex * SLOTS + O] < 2 * formulas[vertex * SLOTS + P]) tally.add(block.start + BARE_PHOSPHORUS);
}

/** Returns whether the fragment is listed. */
export function addListedFragment(tally: Tally, { conditions, words }: Vertices, vertex: number): boolean {
  const table = conditions.charge > 0 ? conditions.model.cations : conditions.model.anions;
  const listed = table.find(words, vertex);
  if (listed >= 0) tally.add(table.start + listed);
  return listed >= 0;
}

/** All of them. The kernels read the same values from tables. */
export function addFragment(tally: Tally, vertices: Vertices, peakTerms: PeakTerms, vertex: number): void {
  addFragmentError(tally, vertices, peakTerms, vertex);
  addFragmentFormula(tally, vertices, vertex);
  addListedFragment(tally, vertices, vertex);
}
