import { isIntrinsic } from '../../chemistry/adduct.js';
import { H, I, N, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation } from '../../engine/ts/chemistry/formula.js';
import { FIXED_SYMBOLS } from '../candidates/element-slots.js';
import type { Hypothesis } from '../candidates/formulas.js';
import { scaledError, type Vertices } from '../graph/fragments.js';
import { CANDIDATE } from '../model/layout.js';
import { onePpm } from '../spectrum/tolerance.js';
import { isotopeScore } from './isotope-terms.js';
import type { Tally } from './tally.js';

const HETEROATOMS = I - N + 1;

/**
 * Scores a candidate apart from its tree. Besides its formula, these terms see the fragment that each peak would be if
 * it hung from the root: that allows for evidence which no sum over edges can express, such as a shared mass offset.
 */
export class CandidateTerms {
  private readonly intensities: number[];
  private readonly totalIntensity: number;
  /** The chosen fragments of the root at hand. */
  private chosen: number[] = [];

  constructor(
    private readonly vertices: Vertices,
    private readonly gains: Float64Array,
    private readonly choices: Int32Array,
  ) {
    this.intensities = vertices.peaks.map(({ relativeIntensity }) => Math.sqrt(relativeIntensity));
    this.totalIntensity = this.intensities.reduce((sum, intensity) => sum + intensity, 0);
  }

  addMolecule(tally: Tally, { molecule, adduct, rating }: Hypothesis): void {
    const { conditions, slots, peaks, precursor } = this.vertices;
    tally.addAll(CANDIDATE.rating, [
      rating,
      (rating * Math.log((peaks.length + 1) / 15)) / 4,
      (rating * Math.log(precursor.mz / 400)) / 2,
    ]);
    const { start } = CANDIDATE.elements;
    for (let slot = N; slot <= I; slot++) {
      if (molecule[slot] === 0) continue;
      tally.add(start + slot - N);
      tally.add(start + HETEROATOMS + slot - N, Math.sqrt(molecule[slot]) - 1);
    }
    for (let slot = I + 1; slot < SLOTS; slot++) {
      if (molecule[slot] > 0) tally.add(start + 2 * HETEROATOMS + Number(slot >= FIXED_SYMBOLS.length));
    }
    if (isIntrinsic(adduct))
      tally.add(CANDIDATE.openShell.start + Math.abs(doubledUnsaturation(molecule, 0, slots.bonds) % 2));
    const prior = conditions.model.adducts.get(adduct.name);
    if (prior !== undefined && conditions.adducts.length > 1) tally.add(prior);
  }

  /** The root's likeliest fragment for each peak that it has one for. */
  choicesOf(root: number): number[] {
    const peaks = this.gains.length;
    const chosen: number[] = [];
    for (let at = root * peaks; at < (root + 1) * peaks; at++) if (this.choices[at] >= 0) chosen.push(this.choices[at]);
    return chosen;
  }

  /** All but the differences to the root, which the kernels add up. */
  addIon(tally: Tally, root: number): void {
    const { conditions, precursor, slots, formulas, errors, firstRoot } = this.vertices;
    const vertex = firstRoot + root;
    // A rounded precursor has a wider window, and its error says as much less.
    const precision = (conditions.precursorPpm * onePpm(precursor.mz)) / precursor.tolerance;
    const error = (errors[vertex] / onePpm(precursor.mz)) * conditions.errorScale * Math.min(precision, 1);
    tally.curve(CANDIDATE.error[conditions.instrument], Math.sqrt(Math.abs(error)));
    if (precursor.pattern.length > 0) {
      tally.add(
        CANDIDATE.isotopes.start,
        isotopeScore(slots.formula(formulas, vertex), precursor.pattern, conditions.errorScale),
      );
    }
    this.chosen = this.choicesOf(root);
    if (this.chosen.length === 0) return;
    this.addCoverage(tally);
    this.addChance(tally, vertex);
    this.addCalibration(tally, error);
    this.addSupport(tally, vertex);
  }

  private addCoverage(tally: Tally): void {
    const { peakOf, peaks } = this.vertices;
    let intensity = 0;
    for (const fragment of this.chosen) intensity += this.intensities[peakOf[fragment]];
    tally.curve(CANDIDATE.intensity, intensity / this.totalIntensity);
    tally.curve(CANDIDATE.peaks, this.chosen.length / peaks.length);
    tally.curve(CANDIDATE.missed, Math.log1p(peaks.length - this.chosen.length));
    if (this.chosen.length === peaks.length) tally.addAll(CANDIDATE.complete, [1, Math.log(peaks.length) / 2]);
  }

  /** A formula with many subformulas explains many peaks by chance. */
  private addChance(tally: Tally, vertex: number): void {
    const { formulas, peaks } = this.vertices;
    let subformulas = 1;
    for (let slot = H; slot < SLOTS; slot++) subformulas *= formulas[vertex * SLOTS + slot] + 1;
    const size = Math.log(subformulas) - 9;
    const explained = this.chosen.length;
    tally.addAll(CANDIDATE.chance, [
      size,
      (size * Math.sqrt(explained)) / 4,
      (size * explained) / 30,
      (size * explained) / peaks.length,
    ]);
  }

  /** A badly calibrated instrument shifts all peaks alike, the precursor among them. */
  private addCalibration(tally: Tally, precursorError: number): void {
    const { vertices, chosen, gains } = this;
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
    tally.curve(CANDIDATE.spread[instrument], Math.sqrt(spread / weight), Math.log(chosen.length) / 2);
  }

  /** Per heteroatom of the ion: whether no fragment has it, whether none has lost any, and the share that keeps it. */
  private addSupport(tally: Tally, vertex: number): void {
    const { formulas } = this.vertices;
    const { chosen } = this;
    const evidence = Math.log(chosen.length + 1) / 2;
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
