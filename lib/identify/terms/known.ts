import type { Term } from '../scoring/term.js';

/** No list makes up for more than this: a spectrum can always speak against it. */
const MOST_BONUS = 10;
/** The prior of an everyday formula, among those of its mass. */
const EVERYDAY_PRIOR = 0.05;

/**
 * The log ratio of a molecule's prior with the list's share, and without. The prior is too sure of what is rare, so the
 * ratio is averaged with that of an everyday formula. A siloxane still gains more than a sugar.
 */
function bonusOf(share: number, rating: number): number {
  return Math.min((Math.log1p(share * Math.exp(-rating)) + Math.log1p(share / EVERYDAY_PRIOR)) / 2, MOST_BONUS);
}

/** What a list of known formulas adds. */
export const known: Term = {
  name: 'known',
  weights: [],
  early({ named, candidates: { knownAs, ratings } }) {
    if (named.known === undefined) return undefined;
    return (tally, candidate) => {
      const share = knownAs.get(candidate)?.share;
      if (share) tally.addFixed(bonusOf(share, ratings[candidate]));
    };
  },
};
