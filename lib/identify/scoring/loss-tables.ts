import {
  ELEMENT_SETS,
  type GraphInput,
  LEAST_TRAIT,
  LISTED_START,
  TRAIT_VALUES,
  TRAITS,
  TRAITS_START,
} from '../../engine/chemistry-kernels.js';
import { ElementSlots } from '../candidates/element-slots.js';
import type { Vertices } from '../graph/fragments.js';
import type { CompiledModel } from '../model/compiled.js';
import { DIFFERENCE, LOSS, type LossBlocks } from '../model/layout.js';
import { onePpm } from '../spectrum/tolerance.js';
import { addLossElements, addLossSize, addLossTrait, lossErrorScale } from './loss-terms.js';
import { Tally } from './tally.js';

/** Covers the different order of a bound's sum and an edge's. */
const ROUNDING_MARGIN = 1e-9;

interface LossTables {
  readonly lossTables: Float64Array;
  readonly differenceTables: Float64Array;
  /** The most that the loss tables give a loss that is not listed. */
  readonly unlistedBound: number;
  /** The listed losses, by rising mass. */
  readonly byMass: readonly { readonly loss: number; readonly mass: number }[];
}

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

function buildTables(model: CompiledModel): LossTables {
  const lossTables = tabulate(model, LOSS, model.losses.start);
  const largest = (start: number, size: number): number => Math.max(...lossTables.subarray(start, start + size));
  let unlistedBound = largest(0, ELEMENT_SETS);
  for (let trait = 0; trait < TRAITS; trait++)
    unlistedBound += largest(TRAITS_START + trait * TRAIT_VALUES, TRAIT_VALUES);

  const slots = new ElementSlots();
  const byMass = model.losses.keys.map((_, loss) => ({ loss, mass: slots.mass(model.losses.rows, loss) }));
  byMass.sort((a, b) => a.mass - b.mass);
  return { lossTables, differenceTables: tabulate(model, DIFFERENCE, model.differenceStart), unlistedBound, byMass };
}

const cache = new WeakMap<CompiledModel, LossTables>();

/** Per peak, the listed losses whose mass fits its distance to a heavier one. Both rise, so one pass finds them. */
function findFitting(
  { conditions, mz, peaks }: Vertices,
  { byMass }: LossTables,
): Pick<GraphInput, 'firstFitting' | 'fittingLosses'> {
  const firstFitting = new Int32Array(peaks.length + 1);
  const fitting: number[] = [];
  for (let peak = 0; peak < peaks.length; peak++) {
    for (let parent = peak + 1, place = 0; parent < peaks.length; parent++) {
      const distance = mz[parent] - mz[peak];
      const slack = conditions.fragmentPpm * (onePpm(mz[parent]) + onePpm(mz[peak])) + ROUNDING_MARGIN;
      for (; place < byMass.length && byMass[place].mass <= distance + slack; place++) {
        if (byMass[place].mass >= distance - slack) fitting.push(byMass[place].loss);
      }
    }
    firstFitting[peak + 1] = fitting.length;
  }
  return { firstFitting, fittingLosses: new Int32Array(fitting) };
}

/** What the kernels need to score the losses of one spectrum. */
export function lossInput(vertices: Vertices): Omit<GraphInput, keyof Vertices | 'scores' | 'gains'> {
  const { model, instrument } = vertices.conditions;
  const tables = cache.get(model) ?? buildTables(model);
  cache.set(model, tables);
  const tally = new Tally(model.weights);
  const peaks = vertices.peaks.length;
  const pairScores = new Float64Array((peaks + 1) * peaks);
  for (let parent = 1; parent <= peaks; parent++) {
    for (let peak = 0; peak < parent; peak++) {
      addLossSize(tally, vertices, parent, peak);
      pairScores[parent * peaks + peak] = tally.take();
    }
  }
  const errorCurve = new Float64Array(model.source.weights[LOSS.error[instrument].name]);
  return {
    errorScales: vertices.mz.map((_, peak) => lossErrorScale(vertices, peak)),
    pairScores,
    listedLosses: model.losses.rows,
    ...findFitting(vertices, tables),
    errorCurve,
    lossTables: tables.lossTables,
    differenceTables: tables.differenceTables,
    unlistedBound: tables.unlistedBound + Math.max(...errorCurve) + ROUNDING_MARGIN,
  };
}
