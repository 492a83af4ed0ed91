import { atomsMass } from '../../chemistry/adduct.js';
import { C, type FragmentQuery, type Fragments, N, O, P, S, SLOTS, TRAITS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation } from '../../engine/ts/chemistry/formula.js';
import type { CompoundQuery } from '../candidates/formulas.js';
import type { PreparedPeak } from '../result.js';
import type { PreparedPeaks } from '../spectrum/peaks.js';
import { onePpm } from '../spectrum/tolerance.js';

/** An edge between two vertices. */
export type Link = readonly [parent: number, child: number];

/** The vertices of all candidates' graphs: the fragments of each usable peak in turn, and then the roots. */
export interface Vertices extends CompoundQuery {
  /** The usable peaks. The roots belong to the number after the last. */
  readonly peaks: readonly PreparedPeak[];
  /** Per peak, the precursor included. */
  readonly mz: Float64Array;
  readonly first: Int32Array;
  readonly firstRoot: number;
  readonly formulas: Uint8Array;
  readonly words: Int32Array;
  readonly peakOf: Int32Array;
  /** Measured minus calculated, in Da. */
  readonly errors: Float64Array;
  readonly traits: Int32Array;
  /** Per fragment: the output of the network for ions of its charge. */
  readonly ratings: Float64Array;
}

/** A peak's window ends halfway to the next peak, so that no formula explains two. */
export function fragmentQuery(
  { conditions, precursor, slots }: CompoundQuery,
  prepared: PreparedPeaks,
  roots: Uint8Array,
): Omit<FragmentQuery, 'limit'> {
  const mz = prepared.usable.map((place) => prepared.all[place].mz);
  const tolerance = (peak: number): number => conditions.fragmentPpm * onePpm(mz[peak]);
  // A fragment is lighter than its root by a hydrogen at least.
  const heaviest = precursor.mz - 0.5;
  const low = mz.map((value, peak) => Math.max(value - tolerance(peak), ((mz[peak - 1] ?? 0) + value) / 2 + 1e-9, 0.5));
  const high = mz.map((value, peak) =>
    Math.min(value + tolerance(peak), ((mz[peak + 1] ?? Infinity) + value) / 2, heaviest),
  );
  const masses = (ends: number[]): Float64Array =>
    Float64Array.from(ends, (end) => Math.max(0, atomsMass(end, conditions.charge)));
  return {
    roots,
    masses: slots.masses,
    bonds: slots.bonds,
    low: masses(low),
    high: masses(high),
  };
}

/** Twice the unsaturation less 2, the heteroatoms less the carbons, and the first less the carbons: all linear. */
function writeTraits(formulas: Uint8Array, row: number, bonds: Int32Array, traits: Int32Array): void {
  const at = row * SLOTS;
  const unsaturation = doubledUnsaturation(formulas, at, bonds) - 2;
  traits[row * TRAITS] = unsaturation;
  traits[row * TRAITS + 1] =
    formulas[at + N] + formulas[at + O] + formulas[at + P] + formulas[at + S] - formulas[at + C];
  traits[row * TRAITS + 2] = unsaturation - formulas[at + C];
}

export function collectVertices(
  compound: CompoundQuery,
  prepared: PreparedPeaks,
  fragments: Fragments,
  roots: Uint8Array,
): Vertices {
  const { conditions, precursor, slots, kernels } = compound;
  const peaks = prepared.usable.map((place) => prepared.all[place]);
  const mz = Float64Array.from([...peaks, precursor], (peak) => peak.mz);
  const formulas = new Uint8Array(fragments.formulas.length + roots.length);
  formulas.set(fragments.formulas);
  formulas.set(roots, fragments.formulas.length);
  const count = formulas.length / SLOTS;
  const first = Int32Array.of(...fragments.first, count);

  const peakOf = new Int32Array(count);
  const errors = new Float64Array(count);
  const traits = new Int32Array(count * TRAITS);
  for (let peak = 0; peak < mz.length; peak++) {
    for (let vertex = first[peak]; vertex < first[peak + 1]; vertex++) {
      peakOf[vertex] = peak;
      errors[vertex] = atomsMass(mz[peak], conditions.charge) - slots.mass(formulas, vertex);
      writeTraits(formulas, vertex, slots.bonds, traits);
    }
  }
  const { cation, anion } = conditions.model.networks;
  const ratings = kernels.rate(fragments.formulas, slots.bonds, conditions.charge > 0 ? cation : anion);
  const words = new Int32Array(formulas.buffer);
  return {
    ...compound,
    peaks,
    mz,
    first,
    firstRoot: first[peaks.length],
    formulas,
    words,
    peakOf,
    errors,
    traits,
    ratings,
  };
}

/** A vertex's mass error on the scale of the model's curves. */
export function scaledError({ errors, mz, peakOf, conditions }: Vertices, vertex: number): number {
  return (errors[vertex] / onePpm(mz[peakOf[vertex]])) * conditions.errorScale;
}
