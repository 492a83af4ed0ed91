import type { Term } from '../scoring/term.js';

/** No list makes up for more than this: a spectrum can always speak against it. */
const MOST_BONUS = 12;
/** The score counts the prior about this much. */
const WEIGHT = 0.7;

/**
 * What a list of known formulas adds: the log ratio of a molecule's prior with the list's share, and without. So a
 * formula that the prior expects anyway gains little, and a listed siloxane a lot.
 */
export const known: Term = {
  name: 'known',
  weights: [],
  early({ named, candidates: { knownAs, ratings } }) {
    if (named.known === undefined) return undefined;
    return (tally, candidate) => {
      const share = knownAs.get(candidate)?.share;
      if (share) tally.addFixed(Math.min(WEIGHT * Math.log1p(share * Math.exp(-ratings[candidate])), MOST_BONUS));
    };
  },
};
