// A wide isolation window lets in the precursor's 37Cl and 81Br forms, and fragments then come in pairs. Their heights
// are a lower bound on the halogens, since the window may have cut the heavy form short.
import { BR, CL, SLOTS } from '../../engine/chemistry-kernels.js';
import type { CandidateRule, Scene, Term } from '../scoring/term.js';
import { list } from '../scoring/weights.js';
import { heavyHalogenPeaks } from '../spectrum/heavy-halogens.js';
import { CHLORINE_37, strongestNear } from '../spectrum/peak-lists.js';

const PAIRS = list('halogenPairs', ['without', 'tooFew', 'tooMany'], { without: -3, tooFew: -1 }, { isPenalty: true });
/** What one atom adds to the heavy form, beside the light one. */
const PER_ATOM = { Cl: 0.32, Br: 0.97 };
/** In Da. */
const SLACK = 0.003;

function early({ merged: { all }, conditions, precursor, candidates }: Scene): CandidateRule | undefined {
  const heavy = [...heavyHalogenPeaks(all, precursor.mz, conditions.fragmentPpm)].map((place) => all[place]);
  if (heavy.length === 0) return undefined;
  const tallest = heavy.reduce((best, peak) => (peak.intensity > best.intensity ? peak : best));
  const ratio = tallest.intensity / (strongestNear(all, tallest.mz - CHLORINE_37, SLACK) ?? tallest).intensity;
  return (tally, candidate) => {
    const row = candidates.rootOf[candidate] * SLOTS;
    const expected = PER_ATOM.Cl * candidates.roots[row + CL] + PER_ATOM.Br * candidates.roots[row + BR];
    if (expected === 0) tally.add(PAIRS.at.without);
    else tally.add(ratio > expected ? PAIRS.at.tooFew : PAIRS.at.tooMany, Math.abs(Math.log(ratio / expected)));
  };
}

export const halogenPairs: Term = { name: 'halogenPairs', weights: [PAIRS], early };
