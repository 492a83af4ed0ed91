import { C, ERROR_KNOTS, H, I, LEAST_TRAIT, N, O, P, TRAIT_VALUES, TRAITS } from '../../engine/chemistry-kernels.js';
import { elementSet, WORDS, writeTraits } from '../../engine/ts/chemistry/formula.js';
import { K, NA } from '../candidates/element-slots.js';
import type { Vertices } from '../graph/fragments.js';
import type { FormulaTable } from '../model/formula-table.js';
import { DIFFERENCE, LOSS, type LossBlocks } from '../model/layout.js';
import { onePpm } from '../spectrum/tolerance.js';
import type { Tally } from './tally.js';

/** The mass error of a loss at which its curve ends. */
const LAST_KNOT_PPM = 30;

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

export function addLossError(tally: Tally, vertices: Vertices, parent: number, child: number): void {
  const { conditions, peakOf, errors } = vertices;
  const error = (errors[parent] - errors[child]) * lossErrorScale(vertices, peakOf[parent]);
  tally.curve(LOSS.error[conditions.instrument], Math.sqrt(Math.abs(error)));
}

/** The atoms that one vertex has more than another. One object serves for many losses in turn. */
export class LostAtoms {
  readonly words = new Int32Array(WORDS);
  readonly counts = new Uint8Array(this.words.buffer);
  private readonly traits = new Int32Array(TRAITS);
  private readonly table: FormulaTable;

  constructor(private readonly vertices: Vertices) {
    this.table = vertices.conditions.model.losses;
  }

  between(parent: number, child: number): this {
    const { words } = this.vertices;
    for (let word = 0; word < WORDS; word++)
      this.words[word] = words[parent * WORDS + word] - words[child * WORDS + word];
    return this;
  }

  addFormula(tally: Tally, blocks: LossBlocks): void {
    addLossElements(tally, blocks, elementSet(this.words, 0));
    writeTraits(this.counts, 0, this.vertices.slots.bonds, this.traits, 0);
    for (let trait = 0; trait < TRAITS; trait++) addLossTrait(tally, blocks, trait, clampTrait(this.traits[trait]));
  }

  /** Returns whether the loss is listed. */
  addListed(tally: Tally, start = this.table.start, factor = 1): boolean {
    const listed = this.table.find(this.words, 0);
    if (listed >= 0) tally.add(start + listed, factor);
    return listed >= 0;
  }

  /** All terms of one loss. The kernels read the same values from tables. */
  addLoss(tally: Tally, parent: number, child: number): void {
    const { vertices } = this;
    addLossError(tally, vertices, parent, child);
    addLossSize(tally, vertices, vertices.peakOf[parent], vertices.peakOf[child]);
    this.between(parent, child).addFormula(tally, LOSS);
    this.addListed(tally);
  }

  /** What a fragment lacks of the root, wherever it hangs in the tree. This belongs to the candidate's own score. */
  addDifference(tally: Tally, root: number, fragment: number): void {
    this.between(this.vertices.firstRoot + root, fragment).addFormula(tally, DIFFERENCE);
    this.addListed(tally, this.vertices.conditions.model.differenceStart);
  }
}
