// The isotope term of models of version 1, with the deviations that Böcker and Dührkop published.
import type { Formula } from '../../chemistry/formula.js';
import { isotopePattern, MOST_ISOTOPE_PEAKS } from '../../chemistry/isotopes.js';
import type { Peak } from '../spectrum/spectrum.js';
import { onePpm } from '../spectrum/tolerance.js';

const ABSOLUTE_DEVIATION = 0.02;
const RELATIVE_DEVIATION = 0.08;
const DISTANCE_DEVIATION_PPM = 5;
const LEAST_MISSED = 0.05;
const MISSED_PENALTY = 50;
/** A pattern that fits nothing, say from two overlapping compounds, must not decide the ranking. */
const LEAST_SCORE = -20;

/**
 * A log-likelihood ratio of a measured pattern: each peak after the first gains for a close intensity and loses for a
 * wrong distance, and each strong peak that is missing costs. The pattern may end early, wherever that scores best.
 */
export function publishedIsotopeScore(ion: Formula, pattern: readonly Peak[], errorScale: number): number {
  const simulated = isotopePattern(ion, Math.min(pattern.length + 3, MOST_ISOTOPE_PEAKS));
  const tallest = pattern.reduce((best, peak, step) => (peak.intensity > pattern[best].intensity ? step : best), 0);
  const top = Math.max(...simulated.slice(0, pattern.length).map(({ abundance }) => abundance));
  const expected = simulated.map(({ abundance }) => abundance / top);
  const missedAfter = (step: number): number =>
    expected.reduce((sum, share, later) => (later > step && share >= LEAST_MISSED ? sum + share : sum), 0);

  let best = LEAST_SCORE;
  let sum = 0;
  for (const [step, { mz, intensity }] of pattern.entries()) {
    const measured = intensity / pattern[tallest].intensity;
    const variance = ABSOLUTE_DEVIATION ** 2 + (RELATIVE_DEVIATION * measured) ** 2;
    const allowance = step === 0 ? 0 : 2 * (ABSOLUTE_DEVIATION + RELATIVE_DEVIATION * measured);
    const widening = Math.min(Math.max(3 - 10 * measured, 1), 3);
    const distanceError = (mz - pattern[0].mz - simulated[step].shift) * errorScale;
    sum += (allowance ** 2 - (measured - expected[step]) ** 2) / (2 * variance);
    sum -= (distanceError / (widening * DISTANCE_DEVIATION_PPM * onePpm(mz))) ** 2 / 2;
    const score = sum - MISSED_PENALTY * missedAfter(step);
    if (step > 0 && score > best) best = score;
  }
  return best;
}
