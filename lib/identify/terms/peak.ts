// A peak, whatever explains it; and its emphasis, the factor on all its terms. Peaks are no independent witnesses: in
// a crowd, each counts less.
import type { Term } from '../scoring/term.js';
import { curve, list } from '../scoring/weights.js';

/** The emphasis is an exponential of these. */
const MODERATE = { largest: 5 };
const EMPHASIS = list(
  'gain',
  ['base', 'crowding', 'level', 'share', 'mass', 'precursorMass', 'orbitrap', 'qtof'],
  { base: -0.7, crowding: -0.3, level: 0.4, precursorMass: 0.3 },
  MODERATE,
);
const IN_NOISE = list('gain.noise', ['aboveNoise', 'setAside', 'polarity'], {}, MODERATE);
const LEVEL = curve('peak.intensity', { knots: 7, from: -3, to: 0 }, (level) => 3.8 + 0.1 * level);
const OVERALL_LEVEL = curve('peak.overallIntensity', { knots: 5, from: -4, to: 0 });
const MASS = curve('peak.mass', { knots: 7, from: 3.5, to: 6.5 });
const CROWDING = curve('peak.crowding', { knots: 5, from: 0, to: 4.2 });
const ABOVE_NOISE = curve('peak.aboveNoise', { knots: 6, from: 0, to: 2.5 });

export const peak: Term = {
  name: 'peak',
  weights: [EMPHASIS, IN_NOISE, LEVEL, OVERALL_LEVEL, MASS, CROWDING, ABOVE_NOISE],
  logEmphasis(tally, place, { mz, colorCount, merged, levels, noiseLevel, precursor, conditions }): void {
    const { at } = EMPHASIS;
    tally.add(at.base);
    tally.add(at.crowding, Math.log(colorCount / 15));
    tally.add(at.level, levels[place] + 1);
    tally.add(at.share, mz[place] / precursor.mz - 0.5);
    tally.add(at.mass, Math.log(Math.max(mz[place], 20) / 200));
    tally.add(at.precursorMass, Math.log(Math.max(precursor.mz, 50) / 400));
    if (conditions.instrument !== 'unknown') tally.add(at[conditions.instrument]);
    tally.add(IN_NOISE.at.aboveNoise, Math.min(levels[place] - noiseLevel, 2) - 1);
    tally.add(IN_NOISE.at.setAside, Math.min(Math.log(merged.all.length / (colorCount + 1)), 3) / 2);
    tally.add(IN_NOISE.at.polarity, conditions.charge / 2);
  },
  peak(tally, place, { mz, peaks, colorCount, levels, noiseLevel }): void {
    tally.curve(LEVEL, levels[place]);
    tally.curve(OVERALL_LEVEL, Math.log10(peaks[place].relativeIntensity));
    tally.curve(MASS, Math.log(mz[place]));
    tally.curve(CROWDING, Math.log(colorCount));
    tally.curve(ABOVE_NOISE, levels[place] - noiseLevel);
  },
};
