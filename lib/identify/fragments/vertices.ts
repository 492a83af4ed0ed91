import { atomsMass } from '../../chemistry/adduct.js';
import {
  type FragmentQuery,
  type FragmentScores,
  type Fragments,
  type Ions,
  SLOTS,
} from '../../engine/chemistry-kernels.js';
import { LimitError } from '../../support/errors.js';
import { Stop } from '../../support/stop.js';
import { rateFormulas } from '../candidates/candidates.js';
import type { Prepared } from '../prepared/prepare.js';
import { reserving } from '../prepared/reserve.js';
import { Tally } from '../scoring/tally.js';
import { onePpm } from '../spectrum/tolerance.js';
import { addLogEmphasis } from './edge-terms.js';
import { fragmentTables } from './kernel-tables.js';

/** The vertices of all candidates' graphs: the fragments of each peak in turn, and then the roots. */
export interface Vertices extends Ions, FragmentScores {
  readonly firstRoot: number;
  readonly words: Int32Array;
  readonly peakOf: Int16Array;
  /** Per fragment: the output of the network for ions of its charge. */
  readonly ratings: Float64Array;
  /** Per peak: the factor on all its terms. */
  readonly emphasis: Float64Array;
  /** Per vertex: its mass error on the scale of the model's curves. */
  readonly ppm: Float64Array;
}

const MOST_FRAGMENTS = 2_000_000;
/** About how many fragments the slower engine scores in a second, which no stop interrupts. */
const FRAGMENTS_PER_SECOND = 400_000;
/** So many roots get their fragments whatever the time. */
const LEAST_ROOTS = 5;

/** A peak's window ends halfway to the next peak of its charge, so that no formula explains two. */
function fragmentQuery(
  { conditions, precursor, slots, peaks, mz, charges }: Prepared,
  roots: Uint8Array,
  limit: number,
): FragmentQuery {
  const low = new Float64Array(peaks.length);
  const high = new Float64Array(peaks.length);
  // A fragment is lighter than its root by a hydrogen at least.
  const heaviest = precursor.mz - 0.5;
  const lastWith: number[] = [];
  for (let peak = 0; peak < peaks.length; peak++) {
    const tolerance = conditions.fragmentPpm * onePpm(mz[peak]);
    const below = lastWith[charges[peak]] ?? -1;
    const halfway = ((below < 0 ? 0 : mz[below]) + mz[peak]) / 2;
    if (below >= 0) high[below] = Math.min(high[below], Math.max(0, atomsMass(halfway, conditions.charge)));
    low[peak] = atomsMass(Math.max(mz[peak] - tolerance, halfway + 1e-9, 0.5), conditions.charge);
    high[peak] = Math.max(0, atomsMass(Math.min(mz[peak] + tolerance, heaviest), conditions.charge));
    lastWith[charges[peak]] = peak;
  }
  return { roots, masses: slots.masses, bonds: slots.bonds, low, high, limit };
}

function scaleErrors(errors: Float64Array, first: Int32Array, scales: readonly number[]): Float64Array {
  const scaled = new Float64Array(errors.length);
  for (let peak = 0; peak < scales.length; peak++) {
    for (let vertex = first[peak]; vertex < first[peak + 1]; vertex++) scaled[vertex] = errors[vertex] * scales[peak];
  }
  return scaled;
}

function toVertices(prepared: Prepared, fragments: Fragments, roots: Uint8Array): Vertices {
  const { conditions, precursor, slots, peaks, mz, kernels } = prepared;
  const { masses, bonds } = slots;
  const formulas = new Uint8Array(fragments.formulas.length + roots.length);
  formulas.set(fragments.formulas);
  formulas.set(roots, fragments.formulas.length);
  const first = new Int32Array([...fragments.first, formulas.length / SLOTS]);
  const peakOf = new Int16Array(first[mz.length]);
  for (let peak = 0; peak < mz.length; peak++) peakOf.fill(peak, first[peak], first[peak + 1]);
  const peakMasses = new Float64Array(mz.map((at) => atomsMass(at, conditions.charge)));
  const ratings = rateFormulas(prepared, fragments.formulas, conditions.charge > 0 ? 'cation' : 'anion');
  const ions = { formulas, first, peakMasses, masses, bonds };
  const { errors, scores } = kernels.scoreFragments(ions, fragmentTables(prepared, ratings));

  const tally = new Tally(conditions.model.weights);
  const emphasis = new Float64Array(peaks.length).map((_, peak) => {
    addLogEmphasis(tally, peak, prepared);
    return Math.exp(tally.take());
  });
  const scales = mz.map((at) => conditions.errorScale / onePpm(at));
  // A rounded precursor has a wider window, and its error says as much less.
  scales[peaks.length] *= Math.min((conditions.precursorPpm * onePpm(precursor.mz)) / precursor.tolerance, 1);
  const ppm = scaleErrors(errors, first, scales);
  const [firstRoot, words] = [first[peaks.length], new Int32Array(formulas.buffer)];
  // Field by field: an object that is spread gets a new hidden class each time, which slows every term that reads it.
  return {
    formulas,
    first,
    peakMasses,
    masses,
    bonds,
    errors,
    scores,
    firstRoot,
    words,
    peakOf,
    ratings,
    emphasis,
    ppm,
  };
}

/** Where the time does not suffice for all roots, only the first ones get vertices. Throws a LimitError for too many. */
export function findVertices(prepared: Prepared, roots: Uint8Array, stop: Stop): Vertices {
  const isLastTry = roots.length <= LEAST_ROOTS * SLOTS;
  const share = isLastTry ? new Stop(Infinity, stop.cancel) : reserving(stop, 0.7);
  const affordable = Math.floor(stop.secondsLeft() * FRAGMENTS_PER_SECOND);
  const limit = isLastTry ? MOST_FRAGMENTS : Math.min(MOST_FRAGMENTS, affordable);
  const fragments = prepared.kernels.findFragments(fragmentQuery(prepared, roots, limit), share);
  if (fragments !== undefined) return toVertices(prepared, fragments, roots);
  stop.throwIfCancelled();
  if (limit === MOST_FRAGMENTS && !share.reached()) {
    throw new LimitError(
      `The peaks have more than ${MOST_FRAGMENTS} explanations; lower ppm or maxPeaks, or narrow elements`,
    );
  }
  const fewer = Math.max(LEAST_ROOTS, Math.floor(roots.length / SLOTS / 20));
  return findVertices(prepared, roots.subarray(0, fewer * SLOTS), stop);
}
