// Fits the classes of the prior by expectation maximisation, with the moments of each class in place of its likelihood's
// exact maximum. A round costs O(molecules · classes).

import { ElementSlots, FIXED_SYMBOLS } from '../chemistry/element-slots.js';
import type { Formula } from '../chemistry/formula.js';
import { I, MOST_ATOMS, N, SLOTS } from '../engine/chemistry-kernels.js';
import { doubledUnsaturation } from '../engine/formula-rows.js';
import type { Random } from '../graph/generate/random.js';
import { ClassMixture } from '../identify/model/class-mixture.js';

export interface Molecule {
  readonly counts: Uint8Array;
  readonly mass: number;
  readonly unsaturation: number;
  readonly weight: number;
}

/** The mass, the elements from N to I, and the rings. */
const TRAITS = I - N + 3;
/** Each class counts so many more molecules with these variances, which keeps a small one from learning by heart. */
const SMOOTHING = { molecules: 3, logMass: 0.04, perAtom: 0.35, rings: 3 };
/** And so many more that have an element, or lack it. */
const PRESENCE_SMOOTHING = 0.05;
const NEGLIGIBLE = 1e-3;
/** The scale of a logistic distribution, per unit of its deviation. */
const SCALE = Math.sqrt(3) / Math.PI;

/** Undefined for a formula that the classes do not cover. */
export function toMolecule(formula: Formula, weight: number): Molecule | undefined {
  const isCovered = ([symbol, count]: [string, number]): boolean =>
    FIXED_SYMBOLS.slice(0, I + 1).includes(symbol) && count >= 0 && count <= MOST_ATOMS;
  if (!(formula.C > 0) || !Object.entries(formula).every(isCovered)) return undefined;
  const slots = ElementSlots.of([]);
  const counts = slots.rows([formula]).subarray(0, SLOTS);
  const unsaturation = doubledUnsaturation(counts, 0, slots.bonds);
  return unsaturation < -1 ? undefined : { counts, mass: slots.mass(counts, 0), unsaturation, weight };
}

/** Per trait: the weight of the molecules that have it, its sum and its sum of squares. */
class Moments {
  private readonly sums = new Float64Array(3 * TRAITS);

  add({ counts, mass, unsaturation }: Molecule, weight: number): this {
    this.addTrait(0, Math.log(mass), weight);
    for (let slot = N; slot <= I; slot++) if (counts[slot] > 0) this.addTrait(1 + slot - N, counts[slot], weight);
    this.addTrait(TRAITS - 1, (unsaturation + 1) >> 1, weight);
    return this;
  }

  get weight(): number {
    return this.sums[0];
  }

  toClass(total: number): number[] {
    const numbers = [Math.log(this.weight / total), ...this.shapeOf(0, () => SMOOTHING.logMass)];
    for (let trait = 1; trait < TRAITS - 1; trait++) {
      const present = this.sums[3 * trait];
      const odds = (present + PRESENCE_SMOOTHING) / (Math.max(this.weight - present, 0) + PRESENCE_SMOOTHING);
      numbers.push(Math.log(odds), ...this.shapeOf(trait, (mean) => SMOOTHING.perAtom * mean));
    }
    return [...numbers, ...this.shapeOf(TRAITS - 1, () => SMOOTHING.rings)].map((number) => Math.min(number, 100));
  }

  private addTrait(trait: number, value: number, weight: number): void {
    this.sums[3 * trait] += weight;
    this.sums[3 * trait + 1] += weight * value;
    this.sums[3 * trait + 2] += weight * value * value;
  }

  private shapeOf(trait: number, usualVariance: (mean: number) => number): [centre: number, scale: number] {
    const [weight, sum, squares] = this.sums.subarray(3 * trait);
    const mean = weight > NEGLIGIBLE ? sum / weight : 1;
    const scatter = Math.max(squares - mean * sum, 0) + SMOOTHING.molecules * usualVariance(mean);
    return [mean, SCALE * Math.sqrt(scatter / (weight + SMOOTHING.molecules))];
  }
}

function toClasses(moments: readonly Moments[]): number[][] {
  const total = moments.reduce((sum, { weight }) => sum + weight, 0);
  return moments.filter(({ weight }) => weight > NEGLIGIBLE).map((entry) => entry.toClass(total));
}

/** A class that loses all its molecules is dropped. */
export function improveClasses(classes: readonly (readonly number[])[], molecules: readonly Molecule[]): number[][] {
  const mixture = new ClassMixture(classes);
  const moments = classes.map(() => new Moments());
  const byMass: Float64Array[] = [];
  const shares = new Float64Array(mixture.columns);
  for (const molecule of molecules) {
    const nominal = Math.round(molecule.mass);
    byMass[nominal] ??= mixture.sharesAt(nominal);
    shares.set(byMass[nominal]);
    const total = mixture.weigh(shares, molecule.counts, 0, molecule.unsaturation);
    for (let column = 0; column < classes.length; column++) {
      if (shares[column] > NEGLIGIBLE * total)
        moments[column].add(molecule, (molecule.weight * shares[column]) / total);
    }
  }
  return toClasses(moments);
}

/** At most `count` classes, whose weights add up to 1. There must be a molecule. */
export function fitClasses(molecules: readonly Molecule[], count: number, rounds: number, random: Random): number[][] {
  const seeds = Array.from({ length: count }, () => new Moments().add(molecules[random.below(molecules.length)], 1));
  let classes = toClasses(seeds);
  for (let round = 0; round < rounds; round++) classes = improveClasses(classes, molecules);
  return classes;
}
