// How much of the spectrum a candidate has subformulas for.
import { evidenceOf } from '../scoring/features.js';
import type { Term } from '../scoring/term.js';
import { curve, list } from '../scoring/weights.js';

const HEIGHTS = curve('coverage.intensity', { knots: 6, from: 0, to: 1 }, undefined, { direction: 'rising' });
const PEAKS = curve('coverage.peaks', { knots: 6, from: 0, to: 1 }, undefined, { direction: 'rising' });
const MISSED = curve('coverage.missed', { knots: 5, from: 0, to: 3 }, undefined, { direction: 'falling' });
const COMPLETE = list('coverage.complete', ['base', 'crowding']);

export const coverage: Term = {
  name: 'coverage',
  weights: [HEIGHTS, PEAKS, MISSED, COMPLETE],
  early({ heights, charges, colorCount, explained, candidates: { rootOf } }) {
    const total = heights.reduce((sum, height, peak) => sum + (charges[peak] === 1 ? height : 0), 0);
    return (tally, candidate) => {
      const peaks = explained.peaks[rootOf[candidate]];
      if (peaks === 0) return;
      tally.curve(HEIGHTS, explained.heights[rootOf[candidate]] / total);
      tally.curve(PEAKS, peaks / colorCount);
      tally.curve(MISSED, 2 * evidenceOf(colorCount - peaks));
      if (peaks < colorCount) return;
      tally.add(COMPLETE.at.base);
      tally.add(COMPLETE.at.crowding, Math.log(peaks) / 2);
    };
  },
};
