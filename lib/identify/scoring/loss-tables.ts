import {
  ELEMENT_SETS,
  type GraphInput,
  LEAST_TRAIT,
  LISTED_START,
  TRAIT_VALUES,
  TRAITS,
  TRAITS_START,
} from '../../engine/chemistry-kernels.js';
import type { Vertices } from '../graph/fragments.js';
import { type CompiledModel, perModel } from '../model/compiled.js';
import { DIFFERENCE, LOSS, type LossBlocks } from '../model/layout.js';
import { addLossElements, addLossSize, addLossTrait, lossErrorScale } from './loss-terms.js';
import { largestIn, Tally } from './tally.js';

/** Covers the different order of a bound's sum and an edge's. */
const ROUNDING_MARGIN = 1e-9;

function tabulate({ weights, losses }: CompiledModel, blocks: LossBlocks, listStart: number): Float64Array {
  const tally = new Tally(weights);
  const tables = new Float64Array(LISTED_START + losses.keys.length);
  for (let set = 0; set < ELEMENT_SETS; set++) {
    addLossElements(tally, blocks, set);
    tables[set] = tally.take();
  }
  for (let at = 0; at < TRAITS * TRAIT_VALUES; at++) {
    addLossTrait(tally, blocks, Math.floor(at / TRAIT_VALUES), (at % TRAIT_VALUES) + LEAST_TRAIT);
    tables[TRAITS_START + at] = tally.take();
  }
  tables.set(weights.subarray(listStart, listStart + losses.keys.length), LISTED_START);
  return tables;
}

/** Per set of elements, the most that the tables give a loss of some of them that is not listed. */
function unlistedBounds(tables: Float64Array): Float64Array {
  let traits = ROUNDING_MARGIN;
  for (let start = TRAITS_START; start < TRAITS_START + TRAITS * TRAIT_VALUES; start += TRAIT_VALUES) {
    traits += Math.max(...tables.subarray(start, start + TRAIT_VALUES));
  }
  const bounds = new Float64Array(ELEMENT_SETS);
  for (let set = 0; set < ELEMENT_SETS; set++) {
    bounds[set] = tables[set] + traits;
    for (let rest = set; rest > 0; rest &= rest - 1) bounds[set] = Math.max(bounds[set], bounds[set ^ (rest & -rest)]);
  }
  return bounds;
}

const tablesOf = perModel((model) => {
  const lossTables = tabulate(model, LOSS, model.losses.start);
  const differenceTables = tabulate(model, DIFFERENCE, model.differenceStart);
  const unlistedBound = unlistedBounds(lossTables)[ELEMENT_SETS - 1];
  return { lossTables, differenceTables, differenceBounds: unlistedBounds(differenceTables), unlistedBound };
});

/** What the kernels need to score the losses of one spectrum. */
export function graphInput(vertices: Vertices, gains: Float64Array, intensities: Float64Array): GraphInput {
  const { model, instrument } = vertices.conditions;
  const { formulas, first, peakMasses, masses, bonds, errors, scores } = vertices;
  const tally = new Tally(model.weights);
  const peaks = vertices.peaks.length;
  const pairScores = new Float64Array((peaks + 1) * peaks);
  const errorScales = new Float64Array(peaks + 1);
  for (let parent = 0; parent <= peaks; parent++) {
    errorScales[parent] = lossErrorScale(vertices, parent);
    for (let peak = 0; peak < parent && first[parent] < first[parent + 1]; peak++) {
      if (first[peak] === first[peak + 1]) continue;
      addLossSize(tally, vertices, parent, peak);
      pairScores[parent * peaks + peak] = tally.take();
    }
  }
  const curve = LOSS.error[instrument];
  const { lossTables, differenceTables, differenceBounds, unlistedBound } = tablesOf(model);
  return {
    formulas,
    first,
    peakMasses,
    masses,
    bonds,
    errors,
    scores,
    gains,
    intensities,
    errorScales,
    pairScores,
    listedLosses: model.losses.rows,
    listedMasses: model.losses.masses,
    errorCurve: model.weights.subarray(curve.start, curve.start + curve.size),
    lossTables,
    differenceTables,
    differenceBounds,
    unlistedBound: unlistedBound + largestIn(model.weights, curve),
  };
}
