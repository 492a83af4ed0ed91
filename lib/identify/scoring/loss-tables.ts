import {
  ELEMENT_SETS,
  ERROR_KNOTS,
  ERROR_START,
  type GraphInput,
  LEAST_TRAIT,
  LISTED_START,
  TRAIT_VALUES,
  TRAITS,
  TRAITS_START,
} from '../../engine/chemistry-kernels.js';
import type { CompiledModel } from '../model/compiled.js';
import type { Instrument } from '../model/layout.js';
import { Slots } from '../slots.js';
import { onePpm } from '../tolerance.js';
import { type Vertices, writeTraits } from '../vertices.js';
import {
  addLossElements,
  addLossSize,
  addLossTrait,
  clampTrait,
  elementSet,
  lossErrorScale,
  lossLayers,
} from './loss-terms.js';
import { Tally } from './tally.js';

/** Covers the different order of a bound's sum and an edge's. */
const ROUNDING_MARGIN = 1e-9;

interface LossTables {
  readonly innerTables: Float64Array;
  readonly rootTables: Float64Array;
  /** The most that the inner tables give a loss that is not listed. */
  readonly unlistedBound: number;
  /** The listed losses that can get more, by rising mass. */
  readonly favored: readonly { readonly mass: number; readonly bound: number }[];
}

function tabulate(model: CompiledModel, instrument: Instrument, isFromRoot: boolean): Float64Array {
  const { weights, losses, rootLossStart } = model;
  const tally = new Tally(weights);
  const tables = new Float64Array(LISTED_START + losses.keys.length);
  for (const blocks of lossLayers(isFromRoot)) {
    for (let set = 0; set < ELEMENT_SETS; set++) {
      addLossElements(tally, blocks, set);
      tables[set] += tally.take();
    }
    for (let at = 0; at < TRAITS * TRAIT_VALUES; at++) {
      addLossTrait(tally, blocks, Math.floor(at / TRAIT_VALUES), (at % TRAIT_VALUES) + LEAST_TRAIT);
      tables[TRAITS_START + at] += tally.take();
    }
    for (let knot = 0; knot < ERROR_KNOTS; knot++)
      tables[ERROR_START + knot] += weights[blocks.error[instrument].start + knot];
  }
  for (let listed = 0; listed < losses.keys.length; listed++) {
    tables[LISTED_START + listed] = weights[losses.start + listed] + (isFromRoot ? weights[rootLossStart + listed] : 0);
  }
  return tables;
}

function buildTables(model: CompiledModel, instrument: Instrument): LossTables {
  const inner = tabulate(model, instrument, false);
  const largest = (start: number, size: number): number => Math.max(...inner.subarray(start, start + size));
  const errorBound = largest(ERROR_START, ERROR_KNOTS) + ROUNDING_MARGIN;
  let unlistedBound = errorBound + largest(0, ELEMENT_SETS);
  for (let trait = 0; trait < TRAITS; trait++)
    unlistedBound += largest(TRAITS_START + trait * TRAIT_VALUES, TRAIT_VALUES);

  const { rows, keys } = model.losses;
  const slots = new Slots();
  const traits = new Int32Array(keys.length * TRAITS);
  const listed = keys.map((_, row) => {
    writeTraits(rows, row, slots.bonds, traits);
    let bound = errorBound + inner[elementSet(rows, row)] + inner[LISTED_START + row];
    for (let trait = 0; trait < TRAITS; trait++) {
      bound += inner[TRAITS_START + trait * TRAIT_VALUES + clampTrait(traits[row * TRAITS + trait]) - LEAST_TRAIT];
    }
    return { mass: slots.mass(rows, row), bound };
  });
  const favored = listed.filter(({ bound }) => bound > unlistedBound).sort((a, b) => a.mass - b.mass);
  return { innerTables: inner, rootTables: tabulate(model, instrument, true), unlistedBound, favored };
}

const cache = new WeakMap<CompiledModel, Partial<Record<Instrument, LossTables>>>();

function tablesFor(model: CompiledModel, instrument: Instrument): LossTables {
  const known = cache.get(model) ?? {};
  cache.set(model, known);
  known[instrument] ??= buildTables(model, instrument);
  return known[instrument];
}

/** The most that the inner tables give any loss with a mass from `low` to `high`. */
function boundBetween({ favored, unlistedBound }: LossTables, low: number, high: number): number {
  let place = 0;
  for (let end = favored.length; place < end; ) {
    const middle = (place + end) >> 1;
    if (favored[middle].mass < low) place = middle + 1;
    else end = middle;
  }
  let bound = unlistedBound;
  for (; place < favored.length && favored[place].mass <= high; place++) bound = Math.max(bound, favored[place].bound);
  return bound;
}

type LossInput = Pick<
  GraphInput,
  'errorScales' | 'pairScores' | 'pairBounds' | 'listedLosses' | 'innerTables' | 'rootTables'
>;

/** What the kernels need to score the losses of one spectrum. */
export function lossInput(vertices: Vertices): LossInput {
  const { setup, mz } = vertices;
  const tables = tablesFor(setup.model, setup.instrument);
  const tally = new Tally(setup.model.weights);
  const peaks = vertices.peaks.length;
  const pairScores = new Float64Array((peaks + 1) * peaks);
  const pairBounds = new Float64Array(peaks * peaks);
  for (let parent = 1; parent <= peaks; parent++) {
    for (let peak = 0, pair = parent * peaks; peak < parent; peak++, pair++) {
      addLossSize(tally, vertices, parent, peak);
      pairScores[pair] = tally.take();
      if (parent === peaks) continue;
      const slack = setup.fragmentPpm * (onePpm(mz[parent]) + onePpm(mz[peak])) + ROUNDING_MARGIN;
      pairBounds[pair] =
        pairScores[pair] + boundBetween(tables, mz[parent] - mz[peak] - slack, mz[parent] - mz[peak] + slack);
    }
  }
  const errorScales = mz.map((_, peak) => lossErrorScale(vertices, peak));
  const { innerTables, rootTables } = tables;
  return { errorScales, pairScores, pairBounds, listedLosses: setup.model.losses.rows, innerTables, rootTables };
}
