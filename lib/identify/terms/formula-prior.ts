// How plausible a molecule is, with a weight that depends on how much else there is to go on.
import { isIntrinsic } from '../../chemistry/adduct.js';
import { FIXED_SYMBOLS, HETEROATOMS } from '../../chemistry/element-slots.js';
import { I, N, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation } from '../../engine/formula-rows.js';
import type { CandidateRule, Scene, Term } from '../scoring/term.js';
import { curve, list } from '../scoring/weights.js';

const RATING = list('formulaPrior.rating', ['base', 'crowding', 'mass'], { base: 1 });
const TAIL = curve('formulaPrior.tail', { knots: 8, from: -32, to: -4 });
const FURTHER = HETEROATOMS.map((symbol) => `further${symbol}` as const);
const ELEMENTS = list('formulaPrior.elements', [...HETEROATOMS, ...FURTHER, 'metal', 'rare']);
const OPEN_SHELL = list('formulaPrior.openShell', ['radical', 'ion']);
const PRESENT_AT = HETEROATOMS.map((symbol) => ELEMENTS.at[symbol]);
const FURTHER_AT = FURTHER.map((name) => ELEMENTS.at[name]);

function early({ colorCount, precursor, conditions, slots, candidates }: Scene): CandidateRule {
  const { molecules, ratings, adductOf } = candidates;
  const crowding = Math.log((colorCount + 1) / 15) / 4;
  const heaviness = Math.log(precursor.mz / 400) / 2;
  const isOpenShell = conditions.adducts.map(isIntrinsic);
  return (tally, candidate) => {
    const rating = ratings[candidate];
    tally.add(RATING.at.base, rating);
    tally.add(RATING.at.crowding, rating * crowding);
    tally.add(RATING.at.mass, rating * heaviness);
    if (conditions.model.mixture) tally.curve(TAIL, rating);
    const row = candidate * SLOTS;
    for (let slot = N; slot <= I; slot++) {
      if (molecules[row + slot] === 0) continue;
      tally.add(PRESENT_AT[slot - N]);
      tally.add(FURTHER_AT[slot - N], Math.sqrt(molecules[row + slot]) - 1);
    }
    for (let slot = I + 1; slot < slots.symbols.length; slot++) {
      if (molecules[row + slot] > 0) tally.add(slot < FIXED_SYMBOLS.length ? ELEMENTS.at.metal : ELEMENTS.at.rare);
    }
    if (!isOpenShell[adductOf[candidate]]) return;
    tally.add(doubledUnsaturation(molecules, row, slots.bonds) % 2 === 0 ? OPEN_SHELL.at.radical : OPEN_SHELL.at.ion);
  };
}

export const formulaPrior: Term = { name: 'formulaPrior', weights: [RATING, TAIL, ELEMENTS, OPEN_SHELL], early };
