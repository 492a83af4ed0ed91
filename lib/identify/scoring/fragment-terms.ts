import { C, H, I, N, O, P, SLOTS, TRAITS } from '../../engine/chemistry-kernels.js';
import { K, NA } from '../candidates/element-slots.js';
import { scaledError, type Vertices } from '../graph/fragments.js';
import { FRAGMENT, GAIN } from '../model/layout.js';
import { Tally } from './tally.js';

/** Peaks this many powers of ten below the strongest fragment have the mass errors of weak peaks. */
const WEAK_LEVEL = -2;

/** Scores a fragment: its peak, and its formula as an explanation of that peak. No candidate has a say. */
export class FragmentTerms {
  /** Per peak: its intensity beside the strongest fragment's, as a power of ten. */
  private readonly levels: number[];

  constructor(private readonly vertices: Vertices) {
    const strongest = Math.max(...vertices.peaks.map(({ intensity }) => intensity));
    this.levels = vertices.peaks.map(({ intensity }) => Math.log10(intensity / strongest));
  }

  /** The logarithm of the factor on all terms of a peak. Peaks are no independent witnesses: in a crowd, each counts less. */
  addLogGain(tally: Tally, peak: number): void {
    const { mz, peaks, precursor, conditions } = this.vertices;
    const [isOrbitrap, isQtof] = [conditions.instrument === 'orbitrap', conditions.instrument === 'qtof'].map(Number);
    const masses = [
      mz[peak] / precursor.mz - 0.5,
      Math.log(Math.max(mz[peak], 20) / 200),
      Math.log(Math.max(precursor.mz, 50) / 400),
    ];
    tally.addAll(GAIN, [1, Math.log(peaks.length / 15), this.levels[peak] + 1, ...masses, isOrbitrap, isQtof]);
  }

  addPeak(tally: Tally, peak: number): void {
    const { mz, peaks } = this.vertices;
    tally.curve(FRAGMENT.intensity, this.levels[peak]);
    tally.curve(FRAGMENT.overallIntensity, Math.log10(peaks[peak].relativeIntensity));
    tally.curve(FRAGMENT.mass, Math.log(mz[peak]));
    tally.curve(FRAGMENT.crowding, Math.log(peaks.length));
  }

  addFormula(tally: Tally, vertex: number): void {
    const { conditions, peakOf, traits, ratings, words } = this.vertices;
    const error = Math.sqrt(Math.abs(scaledError(this.vertices, vertex)));
    const weakness = Math.min(this.levels[peakOf[vertex]] / WEAK_LEVEL, 1);
    tally.curve(FRAGMENT.strongError[conditions.instrument], error, 1 - weakness);
    tally.curve(FRAGMENT.weakError[conditions.instrument], error, weakness);
    tally.curve(FRAGMENT.rating, ratings[vertex]);
    tally.curve(FRAGMENT.unsaturation, traits[vertex * TRAITS]);
    this.addElements(tally, vertex);
    const table = conditions.charge > 0 ? conditions.model.cations : conditions.model.anions;
    const listed = table.find(words, vertex);
    if (listed >= 0) tally.add(table.start + listed);
  }

  gains(): Float64Array {
    const tally = new Tally(this.vertices.conditions.model.weights);
    return Float64Array.from(this.levels, (_, peak) => {
      this.addLogGain(tally, peak);
      return Math.exp(tally.take());
    });
  }

  /** Per vertex, before the gain; 0 for the roots. */
  scores(): Float64Array {
    const { conditions, peaks, first, errors } = this.vertices;
    const tally = new Tally(conditions.model.weights);
    const scores = new Float64Array(errors.length);
    for (let peak = 0; peak < peaks.length; peak++) {
      this.addPeak(tally, peak);
      const base = tally.take();
      for (let vertex = first[peak]; vertex < first[peak + 1]; vertex++) {
        this.addFormula(tally, vertex);
        scores[vertex] = base + tally.take();
      }
    }
    return scores;
  }

  /** One weight each for N to I, a metal, a radical, no carbon, no hydrogen, and phosphorus short of oxygen. */
  private addElements(tally: Tally, vertex: number): void {
    const { conditions, formulas, traits } = this.vertices;
    const { start } = conditions.charge > 0 ? FRAGMENT.cation : FRAGMENT.anion;
    const at = vertex * SLOTS;
    for (let slot = N; slot <= I; slot++) if (formulas[at + slot] > 0) tally.add(start + slot - N);
    if (formulas[at + NA] + formulas[at + K] > 0) tally.add(start + 8);
    if (traits[vertex * TRAITS] % 2 === 0) tally.add(start + 9);
    if (formulas[at + C] === 0) tally.add(start + 10);
    if (formulas[at + H] === 0) tally.add(start + 11);
    if (formulas[at + O] < 2 * formulas[at + P]) tally.add(start + 12);
  }
}
