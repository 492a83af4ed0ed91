import { H, I, N, SLOTS } from '../../engine/chemistry-kernels.js';
import { scaledError, type Vertices } from '../graph/fragments.js';
import { CANDIDATE, FAR_ERROR } from '../model/layout.js';
import { onePpm } from '../spectrum/tolerance.js';
import { IsotopeTerms } from './isotope-terms.js';
import { largestIn, type Tally } from './tally.js';

/** In ppm: past the end of its curve, the precursor's error counts in steps of this, up to three. */
const FAR_STEP = 8;

const EVIDENCE = Array.from({ length: 64 }, (_, fragments) => Math.log(fragments + 1) / 2);

/** How much the shares among so many fragments count. */
export function evidenceOf(fragments: number): number {
  return fragments < EVIDENCE.length ? EVIDENCE[fragments | 0] : Math.log(fragments + 1) / 2;
}

/**
 * Scores a precursor ion apart from its tree. The early terms need only know which peaks it has a subformula for. The
 * late ones see the fragment that each peak would be if it hung from the root: that allows for evidence which no sum
 * over edges can express, such as a shared mass offset. `lateHope` bounds them, so most ions never get them.
 */
export class IonTerms {
  private readonly totalIntensity: number;
  private readonly isotopes: IsotopeTerms | undefined;
  private readonly errorScale: number;
  private readonly offsetHope: number;
  private readonly spreadHope: number;
  private readonly supportHopes: number[] = [];

  constructor(
    private readonly vertices: Vertices,
    private readonly gains: Float64Array,
    intensities: Float64Array,
  ) {
    const { conditions, precursor } = vertices;
    const { weights } = conditions.model;
    this.totalIntensity = intensities.reduce((sum, intensity) => sum + intensity, 0);
    this.isotopes = precursor.pattern.length > 0 ? new IsotopeTerms(vertices) : undefined;
    // A rounded precursor has a wider window, and its error says as much less.
    const precision = (conditions.precursorPpm * onePpm(precursor.mz)) / precursor.tolerance;
    this.errorScale = (conditions.errorScale * Math.min(precision, 1)) / onePpm(precursor.mz);
    this.offsetHope = largestIn(weights, CANDIDATE.offset[conditions.instrument]);
    this.spreadHope = largestIn(weights, CANDIDATE.spread[conditions.instrument]);
    for (let slot = N, at = CANDIDATE.support.start; slot <= I; slot++, at += 3) {
      this.supportHopes.push(Math.max(weights[at], weights[at + 1] + weights[at + 2], weights[at + 2], 0));
    }
  }

  /** `explained` peaks have a subformula, and `intensity` is theirs. */
  addEarly(tally: Tally, root: number, explained: number, intensity: number): void {
    const { conditions, formulas, errors, firstRoot } = this.vertices;
    const vertex = firstRoot + root;
    const curve = CANDIDATE.error[conditions.instrument];
    const error = Math.abs(errors[vertex] * this.errorScale);
    tally.curve(curve, Math.sqrt(error));
    const excess = error - curve.to * curve.to;
    if (excess > 0) tally.add(FAR_ERROR.start, Math.min(excess / FAR_STEP, 3));
    if (this.isotopes) tally.add(CANDIDATE.isotopes.start, this.isotopes.score(formulas, vertex));
    if (explained === 0) return;
    this.addCoverage(tally, explained, intensity);
    this.addChance(tally, vertex, explained);
  }

  /** All but the differences to the root, which the kernels add up. */
  addLate(tally: Tally, root: number, chosen: readonly number[]): void {
    if (chosen.length === 0) return;
    const vertex = this.vertices.firstRoot + root;
    this.addCalibration(tally, chosen, this.vertices.errors[vertex] * this.errorScale);
    this.addSupport(tally, chosen, vertex);
  }

  lateHope(root: number, explained: number): number {
    if (explained === 0) return 0;
    const { formulas, firstRoot } = this.vertices;
    let support = 0;
    for (let slot = N; slot <= I; slot++) {
      if (formulas[(firstRoot + root) * SLOTS + slot] > 0) support += this.supportHopes[slot - N];
    }
    return (
      (this.offsetHope * Math.min(explained, 4)) / 4 +
      this.spreadHope * evidenceOf(explained - 1) +
      support * evidenceOf(explained)
    );
  }

  private addCoverage(tally: Tally, explained: number, intensity: number): void {
    const peaks = this.gains.length;
    tally.curve(CANDIDATE.intensity, intensity / this.totalIntensity);
    tally.curve(CANDIDATE.peaks, explained / peaks);
    tally.curve(CANDIDATE.missed, 2 * evidenceOf(peaks - explained));
    if (explained < peaks) return;
    tally.add(CANDIDATE.complete.start);
    tally.add(CANDIDATE.complete.start + 1, Math.log(peaks) / 2);
  }

  /** A formula with many subformulas explains many peaks by chance. */
  private addChance(tally: Tally, vertex: number, explained: number): void {
    const size = logSubformulas(this.vertices.formulas, vertex) - 9;
    const { start } = CANDIDATE.chance;
    tally.add(start, size);
    tally.add(start + 1, (size * Math.sqrt(explained)) / 4);
    tally.add(start + 2, (size * explained) / 30);
    tally.add(start + 3, (size * explained) / this.gains.length);
  }

  /** A badly calibrated instrument shifts all peaks alike, the precursor among them. */
  private addCalibration(tally: Tally, chosen: readonly number[], precursorError: number): void {
    const { vertices, gains } = this;
    let weight = 0;
    let offset = 0;
    for (const fragment of chosen) {
      weight += gains[vertices.peakOf[fragment]];
      offset += gains[vertices.peakOf[fragment]] * scaledError(vertices, fragment);
    }
    offset /= weight;
    let spread = 0;
    for (const fragment of chosen)
      spread += gains[vertices.peakOf[fragment]] * Math.abs(scaledError(vertices, fragment) - offset);
    const { instrument } = vertices.conditions;
    tally.curve(
      CANDIDATE.offset[instrument],
      Math.sqrt(Math.abs(precursorError - offset)),
      Math.min(chosen.length, 4) / 4,
    );
    tally.curve(CANDIDATE.spread[instrument], Math.sqrt(spread / weight), evidenceOf(chosen.length - 1));
  }

  /** Per heteroatom of the ion: whether no fragment has it, whether none has lost any, and the share that keeps it. */
  private addSupport(tally: Tally, chosen: readonly number[], vertex: number): void {
    const { formulas } = this.vertices;
    const evidence = evidenceOf(chosen.length);
    for (let slot = N; slot <= I; slot++) {
      const whole = formulas[vertex * SLOTS + slot];
      if (whole === 0) continue;
      let holders = 0;
      let atoms = 0;
      for (const fragment of chosen) {
        holders += Math.min(formulas[fragment * SLOTS + slot], 1);
        atoms += formulas[fragment * SLOTS + slot];
      }
      const start = CANDIDATE.support.start + 3 * (slot - N);
      if (holders === 0) tally.add(start, evidence);
      if (atoms === whole * chosen.length) tally.add(start + 1, evidence);
      tally.add(start + 2, (evidence * holders) / chosen.length);
    }
  }
}

export function logSubformulas(formulas: Uint8Array, row: number): number {
  let subformulas = 1;
  for (let slot = H; slot < SLOTS; slot++) subformulas *= formulas[row * SLOTS + slot] + 1;
  return Math.log(subformulas);
}
