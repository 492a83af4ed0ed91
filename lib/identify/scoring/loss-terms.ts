import {
  C,
  ERROR_KNOTS,
  H,
  I,
  LEAST_TRAIT,
  N,
  O,
  P,
  SLOTS,
  TRAIT_VALUES,
  TRAITS,
} from '../../engine/chemistry-kernels.js';
import { WORDS } from '../../engine/ts/chemistry/formula.js';
import { K, NA } from '../candidates/element-slots.js';
import type { Link, Vertices } from '../graph/fragments.js';
import { DIFFERENCE, LOSS, type LossBlocks } from '../model/layout.js';
import { onePpm } from '../spectrum/tolerance.js';
import type { Tally } from './tally.js';

/** The mass error of a loss at which its curve ends. */
const LAST_KNOT_PPM = 30;

/** One bit per slot that the formula uses. */
function elementSet(rows: Uint8Array, row: number): number {
  let set = 0;
  for (let slot = 0; slot <= K; slot++) if (rows[row * SLOTS + slot] > 0) set |= 1 << slot;
  return set;
}

/** One weight each for N to I, a metal, nothing but C or N, neither C nor H, and P without O. */
export function addLossElements(tally: Tally, { elements: { start } }: LossBlocks, set: number): void {
  for (let slot = N; slot <= I; slot++) if (set & (1 << slot)) tally.add(start + slot - N);
  if (set & ((1 << NA) | (1 << K))) tally.add(start + 8);
  if (set === 1 << C || set === 1 << N) tally.add(start + 9);
  if ((set & ((1 << C) | (1 << H))) === 0) tally.add(start + 10);
  if (set & (1 << P) && !(set & (1 << O))) tally.add(start + 11);
}

function clampTrait(value: number): number {
  return Math.min(Math.max(value, LEAST_TRAIT), LEAST_TRAIT + TRAIT_VALUES - 1);
}

export function addLossTrait(tally: Tally, blocks: LossBlocks, trait: number, value: number): void {
  tally.curve(blocks.traits[trait], value);
  // The last value stands for all larger ones, odd and even.
  if (trait === 0 && value % 2 !== 0 && value < clampTrait(Infinity)) tally.add(blocks.radical.start);
}

export function addLossSize(tally: Tally, { mz }: Vertices, parentPeak: number, peak: number): void {
  tally.curve(LOSS.size, Math.log(Math.max(mz[parentPeak] - mz[peak], 1)));
}

export function lossErrorScale({ mz, conditions }: Vertices, parentPeak: number): number {
  return ((ERROR_KNOTS - 1) ** 2 / LAST_KNOT_PPM / onePpm(mz[parentPeak])) * conditions.errorScale;
}

function addAtoms(
  tally: Tally,
  { conditions, words, traits }: Vertices,
  [parent, child]: Link,
  blocks: LossBlocks,
  listStart: number,
): void {
  const atoms = new Int32Array(WORDS).map((_, word) => words[parent * WORDS + word] - words[child * WORDS + word]);
  addLossElements(tally, blocks, elementSet(new Uint8Array(atoms.buffer), 0));
  for (let trait = 0; trait < TRAITS; trait++) {
    addLossTrait(tally, blocks, trait, clampTrait(traits[parent * TRAITS + trait] - traits[child * TRAITS + trait]));
  }
  const listed = conditions.model.losses.find(atoms, 0);
  if (listed >= 0) tally.add(listStart + listed);
}

/** All terms of one loss. The kernels read the same values from tables. */
export function addLoss(tally: Tally, vertices: Vertices, parent: number, child: number): void {
  const { conditions, peakOf, errors } = vertices;
  const error = (errors[parent] - errors[child]) * lossErrorScale(vertices, peakOf[parent]);
  tally.curve(LOSS.error[conditions.instrument], Math.sqrt(Math.abs(error)));
  addLossSize(tally, vertices, peakOf[parent], peakOf[child]);
  addAtoms(tally, vertices, [parent, child], LOSS, conditions.model.losses.start);
}

/** What a fragment lacks of the root, wherever it hangs in the tree. This belongs to the candidate's own score. */
export function addDifference(tally: Tally, vertices: Vertices, root: number, fragment: number): void {
  addAtoms(
    tally,
    vertices,
    [vertices.firstRoot + root, fragment],
    DIFFERENCE,
    vertices.conditions.model.differenceStart,
  );
}
