import { type Adduct, ionMz, moleculeMass } from '../../chemistry/adduct.js';
import { SLOTS } from '../../engine/chemistry-kernels.js';
import { WORDS } from '../../engine/ts/chemistry/formula.js';
import type { Vertices } from '../graph/fragments.js';
import { CORE } from '../model/layout.js';
import { onePpm } from '../spectrum/tolerance.js';
import { traitsOf } from './adduct-families.js';
import { LostAtoms } from './loss-terms.js';
import type { Tally } from './tally.js';

/**
 * An adduct first falls apart to its core, such as [M-H]- for [M+HCOO]-, which may leave no peak. So for a fragment of
 * the core, the table of differences should judge what it lacks of the core, and not of the whole ion. This makes the
 * exchange.
 */
export class CoreTerms {
  readonly coreMz: number;
  /** The most that `add` adds. */
  readonly hope: number = 0;
  private readonly change: number[];
  private readonly factor: number;
  private readonly lost: LostAtoms;

  constructor(
    private readonly vertices: Vertices,
    private readonly gains: Float64Array,
    adduct: Adduct,
  ) {
    const { slots, precursor, conditions, mz, errors, first, firstRoot } = vertices;
    const { core } = traitsOf(adduct);
    this.coreMz = moleculeMass(precursor.mz, adduct) + ionMz(core, adduct.charge);
    this.change = slots.symbols.map((symbol) => core[symbol] ?? 0);
    this.factor = conditions.model.weights[CORE.start];
    this.lost = new LostAtoms(vertices);
    let rootError = 0;
    for (let root = firstRoot; root < errors.length; root++) rootError = Math.max(rootError, Math.abs(errors[root]));
    for (let peak = 0; peak < gains.length && this.factor !== 0; peak++) {
      if (first[peak] === first[peak + 1]) continue;
      const slack = rootError + conditions.fragmentPpm * onePpm(mz[peak]) + 1e-6;
      const gained = this.largestNear(this.coreMz - mz[peak], slack, this.factor);
      this.hope += gains[peak] * (gained + this.largestNear(precursor.mz - mz[peak], slack, -this.factor));
    }
  }

  /** Returns false, and adds nothing, if the fragment is no part of this molecule's core. */
  add(tally: Tally, molecules: Uint8Array, row: number, root: number, fragment: number): boolean {
    const { change, lost } = this;
    const { formulas, peakOf, firstRoot, conditions } = this.vertices;
    for (let word = 0; word < WORDS; word++) lost.words[word] = 0;
    for (let slot = 0; slot < change.length; slot++) {
      const count = molecules[row * SLOTS + slot] + change[slot] - formulas[fragment * SLOTS + slot];
      if (count < 0) return false;
      lost.counts[slot] = count;
    }
    const factor = this.factor * this.gains[peakOf[fragment]];
    lost.addListed(tally, conditions.model.differenceStart, factor);
    lost.between(firstRoot + root, fragment).addListed(tally, conditions.model.differenceStart, -factor);
    return true;
  }

  /** Of 0 and of the listed differences near a mass, times a factor. */
  private largestNear(mass: number, slack: number, factor: number): number {
    const { losses, weights, differenceStart } = this.vertices.conditions.model;
    let largest = 0;
    for (
      let at = losses.firstFrom(mass - slack);
      at < losses.masses.length && losses.masses[at] <= mass + slack;
      at++
    ) {
      largest = Math.max(largest, factor * weights[differenceStart + at]);
    }
    return largest;
  }
}
