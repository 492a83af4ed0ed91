// The terms' rules, tabulated in the layout that lib/engine/chemistry-kernels.ts describes.
import type { Charge } from '../../chemistry/adduct.js';
import {
  ELEMENT_SETS,
  ERROR_KNOTS,
  type FragmentTables,
  type GraphInput,
  LEAST_TRAIT,
  TRAIT_VALUES,
  TRAITS,
  TRAITS_START,
} from '../../engine/chemistry-kernels.js';
import { TERMS } from '../model/all-terms.js';
import { type CompiledModel, perModel } from '../model/compiled.js';
import type { Prepared } from '../prepared/prepare.js';
import { Tally } from '../scoring/tally.js';
import {
  type FormulaRule,
  FRAGMENT_ERROR_GRID,
  LOSS_ERROR_GRID,
  type MeasureRule,
  RATING_GRID,
} from '../scoring/term.js';
import type { Grid } from '../scoring/weights.js';
import { onePpm } from '../spectrum/tolerance.js';
import { addPeak, mayFollow } from './edge-terms.js';
import type { Vertices } from './vertices.js';

const steps = (knots: number, from = 0): Grid => ({ knots, from, to: from + knots - 1 });
/** Worse than any edge from the root, which can always take its place. */
const NO_EDGE = -1e9;
const TRAIT_GRID = steps(TRAIT_VALUES, LEAST_TRAIT);
const FRAGMENT_ERRORS = TERMS.flatMap(({ fragment }) => fragment?.error ?? []);
const LOSS_ERRORS = TERMS.flatMap(({ loss }) => loss?.error ?? []);
const LOSS_MASSES = TERMS.flatMap(({ loss }) => loss?.mass ?? []);

function knotAt({ knots, from, to }: Grid, knot: number): number {
  return from + (knot && ((to - from) * knot) / (knots - 1));
}

/** The kernels read an error e at √|e · scale| on a curve with these knots. */
function errorScale({ knots, to }: Grid, mz: number, { conditions }: Prepared): number {
  return (((knots - 1) / to) ** 2 * conditions.errorScale) / onePpm(mz);
}

/** One table after another: for each fact, the sum of all terms' rules at its values. */
function tabulate<Fact extends string>(
  scopes: readonly (Partial<Record<NoInfer<Fact>, FormulaRule>> | undefined)[],
  layout: readonly (readonly [Fact | undefined, Grid])[],
  model: CompiledModel,
  charge: Charge,
): Float64Array {
  const [tally, conditions] = [new Tally(model.weights), { model, charge }];
  const tables = new Float64Array(layout.reduce((sum, [, { knots }]) => sum + knots, 0));
  let at = 0;
  for (const [fact, grid] of layout) {
    for (const rule of scopes.flatMap((rules) => (fact && rules?.[fact]) ?? [])) {
      for (let knot = 0; knot < grid.knots; knot++) {
        rule(tally, knotAt(grid, knot), conditions);
        tables[at + knot] += tally.take();
      }
    }
    at += grid.knots;
  }
  return tables;
}

function perPolarity<T>(
  make: (model: CompiledModel, charge: Charge) => T,
): (model: CompiledModel, charge: Charge) => T {
  const [positive, negative] = ([1, -1] as const).map((charge) => perModel((model) => make(model, charge)));
  return (model, charge) => (charge > 0 ? positive : negative)(model);
}

const tablesOfFragments = perPolarity((model, charge) => {
  const layout = [
    ['elements', steps(ELEMENT_SETS)],
    ['unsaturation', TRAIT_GRID],
    ['rating', RATING_GRID],
    ['radical', steps(1, 1)],
    ['barePhosphorus', steps(1, 1)],
    [undefined, steps(1)],
    ['listed', steps(model.fragments(charge).keys.length)],
  ] as const;
  return tabulate(
    TERMS.map(({ fragment }) => fragment),
    layout,
    model,
    charge,
  );
});

/** Per set of elements, the most that the tables give a loss of some of them that is not listed. */
function unlistedBounds(tables: Float64Array): Float64Array {
  let traits = 0;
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

const tablesOfLosses = perPolarity((model, charge) => {
  const layout = [
    ['elements', steps(ELEMENT_SETS)],
    ['unsaturation', TRAIT_GRID],
    ['heteroatoms', TRAIT_GRID],
    ['carbonBonds', TRAIT_GRID],
    [undefined, steps(1)],
    ['listed', steps(model.losses.keys.length)],
  ] as const;
  const [lossTables, differenceTables] = (['loss', 'difference'] as const).map((scope) =>
    tabulate(
      TERMS.map((term) => term[scope]),
      layout,
      model,
      charge,
    ),
  );
  const unlistedBound = unlistedBounds(lossTables)[ELEMENT_SETS - 1];
  return { lossTables, differenceTables, differenceBounds: unlistedBounds(differenceTables), unlistedBound };
});

function measure(
  rules: readonly MeasureRule[],
  tally: Tally,
  value: number,
  { conditions }: Prepared,
  level = 0,
): number {
  for (let place = 0; place < rules.length; place++) rules[place](tally, value, conditions, level);
  return tally.take();
}

/** What the kernels need to score the fragments of one spectrum. A peak's own score goes into its error curve. */
export function fragmentTables(prepared: Prepared, ratings: Float64Array): FragmentTables {
  const { peaks, mz, levels } = prepared;
  const { model, charge } = prepared.conditions;
  const tally = new Tally(model.weights);
  const errorScales = new Float64Array(peaks.length);
  const errorCurves = new Float64Array(peaks.length * ERROR_KNOTS);
  for (let peak = 0; peak < peaks.length; peak++) {
    errorScales[peak] = errorScale(FRAGMENT_ERROR_GRID, mz[peak], prepared);
    addPeak(tally, peak, prepared);
    const own = tally.take();
    for (let knot = 0; knot < ERROR_KNOTS; knot++) {
      const error = knotAt(FRAGMENT_ERROR_GRID, knot);
      errorCurves[peak * ERROR_KNOTS + knot] = own + measure(FRAGMENT_ERRORS, tally, error, prepared, levels[peak]);
    }
  }
  const { rows: listed, masses: listedMasses } = model.fragments(charge);
  return { ratings, errorScales, errorCurves, listed, listedMasses, tables: tablesOfFragments(model, charge) };
}

/** What the kernels need to score the losses of one spectrum. */
export function graphInput(prepared: Prepared, vertices: Vertices): GraphInput {
  const { mz, heights } = prepared;
  const { model, charge } = prepared.conditions;
  const { formulas, first, peakMasses, masses, bonds, errors, scores, emphasis } = vertices;
  const tally = new Tally(model.weights);
  const peaks = heights.length;
  const pairScores = new Float64Array((peaks + 1) * peaks);
  for (let parent = 0; parent <= peaks; parent++) {
    for (let peak = 0; peak < parent && first[parent] < first[parent + 1]; peak++) {
      if (first[peak] === first[peak + 1]) continue;
      pairScores[parent * peaks + peak] = mayFollow(prepared, parent, peak)
        ? measure(LOSS_MASSES, tally, mz[parent] - mz[peak], prepared)
        : NO_EDGE;
    }
  }
  const errorCurve = new Float64Array(ERROR_KNOTS).map((_, knot) =>
    measure(LOSS_ERRORS, tally, knotAt(LOSS_ERROR_GRID, knot), prepared),
  );
  const { lossTables, differenceTables, differenceBounds, unlistedBound } = tablesOfLosses(model, charge);
  return {
    formulas,
    first,
    peakMasses,
    masses,
    bonds,
    errors,
    scores,
    emphasis,
    colors: prepared.colors,
    intensities: heights,
    errorScales: new Float64Array(mz.map((at) => errorScale(LOSS_ERROR_GRID, at, prepared))),
    pairScores,
    listedLosses: model.losses.rows,
    listedMasses: model.losses.masses,
    errorCurve,
    lossTables,
    differenceTables,
    differenceBounds,
    unlistedBound: unlistedBound + Math.max(...errorCurve),
  };
}
