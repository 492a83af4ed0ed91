import { type Adduct, isIntrinsic } from '../../chemistry/adduct.js';
import { I, N, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation } from '../../engine/ts/chemistry/formula.js';
import { FIXED_SYMBOLS } from '../candidates/element-slots.js';
import type { Hypotheses } from '../candidates/hypotheses.js';
import type { PeakQuery } from '../graph/fragments.js';
import { CANDIDATE, PRIOR_TAIL } from '../model/layout.js';
import type { Tally } from './tally.js';

const HETEROATOMS = I - N + 1;

/** Scores how plausible a molecule is, with a weight that depends on how much else there is to go on. */
export class MoleculeTerms {
  private readonly crowding: number;
  private readonly heaviness: number;
  private readonly isOpenShell: boolean[];

  constructor(
    private readonly query: PeakQuery,
    private readonly hypotheses: Hypotheses,
  ) {
    this.crowding = Math.log((query.peaks.length + 1) / 15) / 4;
    this.heaviness = Math.log(query.precursor.mz / 400) / 2;
    this.isOpenShell = query.conditions.adducts.map((adduct: Adduct) => isIntrinsic(adduct));
  }

  add(tally: Tally, hypothesis: number): void {
    const { molecules, ratings, adductOf } = this.hypotheses;
    const { slots, conditions } = this.query;
    const rating = ratings[hypothesis];
    tally.add(CANDIDATE.rating.start, rating);
    tally.add(CANDIDATE.rating.start + 1, rating * this.crowding);
    tally.add(CANDIDATE.rating.start + 2, rating * this.heaviness);
    if (conditions.model.mixture) tally.curve(PRIOR_TAIL, rating);
    const { start } = CANDIDATE.elements;
    const at = hypothesis * SLOTS;
    for (let slot = N; slot <= I; slot++) {
      if (molecules[at + slot] === 0) continue;
      tally.add(start + slot - N);
      tally.add(start + HETEROATOMS + slot - N, Math.sqrt(molecules[at + slot]) - 1);
    }
    for (let slot = I + 1; slot < slots.symbols.length; slot++) {
      if (molecules[at + slot] > 0) tally.add(start + 2 * HETEROATOMS + Number(slot >= FIXED_SYMBOLS.length));
    }
    if (this.isOpenShell[adductOf[hypothesis]]) {
      tally.add(CANDIDATE.openShell.start + Math.abs(doubledUnsaturation(molecules, at, slots.bonds) % 2));
    }
  }
}
