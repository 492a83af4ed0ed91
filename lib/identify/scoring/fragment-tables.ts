import {
  ELEMENT_SETS,
  ERROR_KNOTS,
  FRAGMENT_LIST_START,
  type FragmentTables,
  LEAST_TRAIT,
  RATING_KNOTS,
  RATING_START,
  TRAIT_VALUES,
} from '../../engine/chemistry-kernels.js';
import type { PeakQuery } from '../graph/fragments.js';
import { type CompiledModel, perModel } from '../model/compiled.js';
import type { FormulaTable } from '../model/formula-table.js';
import { type Block, FRAGMENT } from '../model/layout.js';
import { onePpm } from '../spectrum/tolerance.js';
import { addFragmentElements, BARE_PHOSPHORUS, RADICAL } from './fragment-terms.js';
import type { PeakTerms } from './peak-terms.js';
import { Tally } from './tally.js';

function tabulate({ weights, source }: CompiledModel, block: Block, listed: FormulaTable): Float64Array {
  const tally = new Tally(weights);
  const tables = new Float64Array(FRAGMENT_LIST_START + listed.keys.length);
  for (let set = 0; set < ELEMENT_SETS; set++) {
    addFragmentElements(tally, block, set);
    tables[set] = tally.take();
  }
  for (let value = 0; value < TRAIT_VALUES; value++) {
    tally.curve(FRAGMENT.unsaturation, value + LEAST_TRAIT);
    tables[ELEMENT_SETS + value] = tally.take();
  }
  tables.set(source.weights[FRAGMENT.rating.name], RATING_START);
  tables.set([weights[block.start + RADICAL], weights[block.start + BARE_PHOSPHORUS]], RATING_START + RATING_KNOTS);
  tables.set(weights.subarray(listed.start, listed.start + listed.keys.length), FRAGMENT_LIST_START);
  return tables;
}

const cationTables = perModel((model) => tabulate(model, FRAGMENT.cation, model.cations));
const anionTables = perModel((model) => tabulate(model, FRAGMENT.anion, model.anions));

/** What the kernels need to score the fragments of one spectrum. A peak's own score goes into its error curve. */
export function fragmentTables(
  { conditions, peaks, mz }: PeakQuery,
  peakTerms: PeakTerms,
  ratings: Float64Array,
): FragmentTables {
  const { model, instrument, charge, errorScale } = conditions;
  const { weights } = model;
  const strong = FRAGMENT.strongError[instrument];
  const weak = FRAGMENT.weakError[instrument];
  const errorScales = new Float64Array(peaks.length);
  const errorCurves = new Float64Array(peaks.length * ERROR_KNOTS);
  for (let peak = 0; peak < peaks.length; peak++) {
    errorScales[peak] = (((ERROR_KNOTS - 1) / strong.to) ** 2 * errorScale) / onePpm(mz[peak]);
    const weakness = peakTerms.weakness(peak);
    for (let knot = 0; knot < ERROR_KNOTS; knot++) {
      const error = (1 - weakness) * weights[strong.start + knot] + weakness * weights[weak.start + knot];
      errorCurves[peak * ERROR_KNOTS + knot] = peakTerms.scores[peak] + error;
    }
  }
  const listed = charge > 0 ? model.cations : model.anions;
  const tables = (charge > 0 ? cationTables : anionTables)(model);
  return { ratings, errorScales, errorCurves, listed: listed.rows, listedMasses: listed.masses, tables };
}
