// A formula with many subformulas explains many peaks by chance.
import { logSubformulas } from '../scoring/features.js';
import type { Term } from '../scoring/term.js';
import { list } from '../scoring/weights.js';

const SIZE = list('chance', ['base', 'rootOfPeaks', 'peaks', 'share'], { rootOfPeaks: -1, peaks: -1, share: -0.4 });

export const chance: Term = {
  name: 'chance',
  weights: [SIZE],
  early({ colorCount, explained, candidates: { roots, rootOf } }) {
    return (tally, candidate) => {
      const count = explained.peaks[rootOf[candidate]];
      if (count === 0) return;
      const size = logSubformulas(roots, rootOf[candidate]) - 9;
      tally.add(SIZE.at.base, size);
      tally.add(SIZE.at.rootOfPeaks, (size * Math.sqrt(count)) / 4);
      tally.add(SIZE.at.peaks, (size * count) / 30);
      tally.add(SIZE.at.share, (size * count) / colorCount);
    };
  },
};
