import type { PeakQuery } from '../graph/fragments.js';
import { FRAGMENT, GAIN, NOISE } from '../model/layout.js';
import { Tally } from './tally.js';

/** Peaks this many powers of ten below the strongest fragment have the mass errors of weak peaks. */
const WEAK_LEVEL = -2;

/** Scores a peak, whatever explains it. */
export class PeakTerms {
  readonly gains: Float64Array;
  readonly scores: number[] = [];
  /** Per peak: its intensity beside the strongest fragment's, as a power of ten. */
  private readonly levels: number[];
  /** The same for the weakest peak of all, which in a raw scan is noise. */
  private readonly noiseLevel: number;

  constructor(private readonly query: PeakQuery) {
    const { peaks, prepared, conditions } = query;
    const strongest = peaks.reduce((most, { intensity }) => Math.max(most, intensity), 0);
    this.levels = peaks.map(({ intensity }) => Math.log10(intensity / strongest));
    this.noiseLevel = Math.log10(
      prepared.all.reduce((least, { intensity }) => Math.min(least, intensity), strongest) / strongest,
    );
    this.gains = new Float64Array(peaks.length);
    const tally = new Tally(conditions.model.weights);
    for (let peak = 0; peak < peaks.length; peak++) {
      this.addLogGain(tally, peak);
      this.gains[peak] = Math.exp(tally.take());
      this.addPeak(tally, peak);
      this.scores.push(tally.take());
    }
  }

  /** The logarithm of the factor on all terms of a peak. Peaks are no independent witnesses: in a crowd, each counts less. */
  addLogGain(tally: Tally, peak: number): void {
    const { mz, peaks, prepared, precursor, conditions } = this.query;
    const { start } = GAIN;
    tally.add(start);
    tally.add(start + 1, Math.log(peaks.length / 15));
    tally.add(start + 2, this.levels[peak] + 1);
    tally.add(start + 3, mz[peak] / precursor.mz - 0.5);
    tally.add(start + 4, Math.log(Math.max(mz[peak], 20) / 200));
    tally.add(start + 5, Math.log(Math.max(precursor.mz, 50) / 400));
    if (conditions.instrument !== 'unknown') tally.add(start + (conditions.instrument === 'orbitrap' ? 6 : 7));
    tally.add(NOISE.gain.start, Math.min(this.levels[peak] - this.noiseLevel, 2) - 1);
    tally.add(NOISE.gain.start + 1, Math.min(Math.log(prepared.all.length / (peaks.length + 1)), 3) / 2);
    tally.add(NOISE.gain.start + 2, conditions.charge / 2);
  }

  addPeak(tally: Tally, peak: number): void {
    const { mz, peaks } = this.query;
    tally.curve(FRAGMENT.intensity, this.levels[peak]);
    tally.curve(FRAGMENT.overallIntensity, Math.log10(peaks[peak].relativeIntensity));
    tally.curve(FRAGMENT.mass, Math.log(mz[peak]));
    tally.curve(FRAGMENT.crowding, Math.log(peaks.length));
    tally.curve(NOISE.height, this.levels[peak] - this.noiseLevel);
  }

  /** From 0 to 1: how far its mass errors are those of a weak peak. */
  weakness(peak: number): number {
    return Math.min(this.levels[peak] / WEAK_LEVEL, 1);
  }
}
