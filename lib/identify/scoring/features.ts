// Quantities that several terms use.
import { HETEROATOMS, K, NA } from '../../chemistry/element-slots.js';
import { C, H, N, O, P, SLOTS } from '../../engine/chemistry-kernels.js';
import type { Tally } from './tally.js';
import type { DifferenceRules } from './term.js';
import type { Curve, List } from './weights.js';

type Heteroatom = (typeof HETEROATOMS)[number];

const EVIDENCE = Array.from({ length: 64 }, (_, fragments) => Math.log(fragments + 1) / 2);

/** How much the shares among so many fragments count. */
export function evidenceOf(fragments: number): number {
  return fragments < EVIDENCE.length ? EVIDENCE[fragments | 0] : Math.log(fragments + 1) / 2;
}

export function logSubformulas(formulas: Uint8Array, row: number): number {
  let subformulas = 1;
  for (let slot = H; slot < SLOTS; slot++) subformulas *= formulas[row * SLOTS + slot] + 1;
  return Math.log(subformulas);
}

/** One weight for each heteroatom in a set of elements, and one for Na or K. */
export function addPresent(tally: Tally, { at }: List<Heteroatom | 'metal'>, set: number): void {
  for (let place = 0; place < HETEROATOMS.length; place++)
    if (set & (1 << (N + place))) tally.add(at[HETEROATOMS[place]]);
  if (set & ((1 << NA) | (1 << K))) tally.add(at.metal);
}

export const LOST_ELEMENTS = [...HETEROATOMS, 'metal', 'onlyCOrN', 'neitherCNorH', 'pWithoutO'] as const;
export const LOST_GRIDS = {
  unsaturation: { knots: 15, from: -8, to: 20 },
  heteroatoms: { knots: 11, from: -12, to: 8 },
  carbonBonds: { knots: 12, from: -12, to: 10 },
};
/** The last value that the kernels tabulate stands for all larger ones, odd and even. */
const LAST_UNSATURATION = 31;

export interface LostWeights extends Record<keyof typeof LOST_GRIDS, Curve> {
  readonly elements: List<(typeof LOST_ELEMENTS)[number]>;
  readonly radical: List<'radical'>;
}

/** Scores the atoms that one ion has more than another. */
export function lostFormulaRules(weights: LostWeights): DifferenceRules {
  return {
    elements(tally: Tally, set: number): void {
      const { at } = weights.elements;
      addPresent(tally, weights.elements, set);
      if (set === 1 << C || set === 1 << N) tally.add(at.onlyCOrN);
      if ((set & ((1 << C) | (1 << H))) === 0) tally.add(at.neitherCNorH);
      if (set & (1 << P) && !(set & (1 << O))) tally.add(at.pWithoutO);
    },
    unsaturation(tally: Tally, value: number): void {
      tally.curve(weights.unsaturation, value);
      if (value % 2 !== 0 && value < LAST_UNSATURATION) tally.add(weights.radical.at.radical);
    },
    heteroatoms: (tally, value) => tally.curve(weights.heteroatoms, value),
    carbonBonds: (tally, value) => tally.curve(weights.carbonBonds, value),
  };
}
