import { atomsMass } from '../../chemistry/adduct.js';
import {
  type FragmentQuery,
  type FragmentScores,
  type Fragments,
  type Ions,
  SLOTS,
} from '../../engine/chemistry-kernels.js';
import { rateFormulas } from '../candidates/hypotheses.js';
import type { CompoundQuery } from '../candidates/mass-queries.js';
import type { PreparedPeak } from '../result.js';
import type { PreparedPeaks } from '../spectrum/peaks.js';
import { onePpm } from '../spectrum/tolerance.js';

/** One spectrum's query, with its peaks. */
export interface PeakQuery extends CompoundQuery {
  readonly prepared: PreparedPeaks;
  /** The usable peaks. The roots belong to the number after the last. */
  readonly peaks: readonly PreparedPeak[];
  /** Per peak, the precursor included. */
  readonly mz: readonly number[];
}

/** The vertices of all candidates' graphs: the fragments of each usable peak in turn, and then the roots. */
export interface RatedIons extends Ions {
  readonly firstRoot: number;
  readonly words: Int32Array;
  readonly peakOf: Int16Array;
  /** Per fragment: the output of the network for ions of its charge. */
  readonly ratings: Float64Array;
}

export type Vertices = PeakQuery & RatedIons & FragmentScores;

/** A peak's window ends halfway to the next peak, so that no formula explains two. */
export function fragmentQuery(
  { conditions, precursor, slots, peaks, mz }: PeakQuery,
  roots: Uint8Array,
  limit: number,
): FragmentQuery {
  const low = new Float64Array(peaks.length);
  const high = new Float64Array(peaks.length);
  // A fragment is lighter than its root by a hydrogen at least.
  const heaviest = precursor.mz - 0.5;
  for (let peak = 0; peak < peaks.length; peak++) {
    const tolerance = conditions.fragmentPpm * onePpm(mz[peak]);
    const below = ((peak > 0 ? mz[peak - 1] : 0) + mz[peak]) / 2 + 1e-9;
    const above = peak + 1 < peaks.length ? (mz[peak + 1] + mz[peak]) / 2 : Infinity;
    low[peak] = atomsMass(Math.max(mz[peak] - tolerance, below, 0.5), conditions.charge);
    high[peak] = Math.max(0, atomsMass(Math.min(mz[peak] + tolerance, above, heaviest), conditions.charge));
  }
  return { roots, masses: slots.masses, bonds: slots.bonds, low, high, limit };
}

export function collectIons(query: PeakQuery, fragments: Fragments, roots: Uint8Array): RatedIons {
  const { conditions, slots, peaks, mz } = query;
  const formulas = new Uint8Array(fragments.formulas.length + roots.length);
  formulas.set(fragments.formulas);
  formulas.set(roots, fragments.formulas.length);
  const first = new Int32Array(mz.length + 1);
  first.set(fragments.first);
  first[mz.length] = formulas.length / SLOTS;
  const peakOf = new Int16Array(first[mz.length]);
  const peakMasses = new Float64Array(mz.length);
  for (let peak = 0; peak < mz.length; peak++) {
    peakOf.fill(peak, first[peak], first[peak + 1]);
    peakMasses[peak] = atomsMass(mz[peak], conditions.charge);
  }
  return {
    formulas,
    first,
    peakMasses,
    masses: slots.masses,
    bonds: slots.bonds,
    firstRoot: first[peaks.length],
    words: new Int32Array(formulas.buffer),
    peakOf,
    ratings: rateFormulas(query, fragments.formulas, conditions.charge > 0 ? 'cation' : 'anion'),
  };
}

/** Field by field: objects that are spread get a new hidden class each time, which slows every term that reads them. */
export function toVertices(query: PeakQuery, ions: RatedIons, { errors, scores }: FragmentScores): Vertices {
  const { conditions, precursor, elements, slots, kernels, prepared, peaks, mz } = query;
  const { formulas, first, peakMasses, masses, bonds, firstRoot, words, peakOf, ratings } = ions;
  return {
    conditions,
    precursor,
    elements,
    slots,
    kernels,
    prepared,
    peaks,
    mz,
    formulas,
    first,
    peakMasses,
    masses,
    bonds,
    firstRoot,
    words,
    peakOf,
    ratings,
    errors,
    scores,
  };
}

/** A vertex's mass error on the scale of the model's curves. */
export function scaledError({ errors, mz, peakOf, conditions }: Vertices, vertex: number): number {
  return (errors[vertex] / onePpm(mz[peakOf[vertex]])) * conditions.errorScale;
}
