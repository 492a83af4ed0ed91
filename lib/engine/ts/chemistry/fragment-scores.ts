import {
  ELEMENT_SETS,
  ERROR_KNOTS,
  FRAGMENT_LIST_START,
  type FragmentScores,
  type FragmentTables,
  type Ions,
  LEAST_RATING,
  LEAST_TRAIT,
  O,
  P,
  RATING_KNOTS,
  RATING_START,
  RATING_STEP,
  SLOTS,
  TRAIT_VALUES,
} from '../../chemistry-kernels.js';
import { doubledUnsaturation, elementSet, massOf, toWords, WORDS } from '../../formula-rows.js';
import { onCurve } from './curve.js';
import { ListedFormulas } from './listed-formulas.js';

/** A trait's place in its table, whose ends stand for all values beyond. */
export function traitPlace(value: number): number {
  return Math.min(Math.max(value - LEAST_TRAIT, 0), TRAIT_VALUES - 1);
}

export function scoreFragments(
  { formulas, first, peakMasses, masses, bonds }: Ions,
  input: FragmentTables,
): FragmentScores {
  const { tables, ratings, errorCurves, errorScales } = input;
  const peaks = first.length - 2;
  const listed = new ListedFormulas(input.listed, input.listedMasses);
  const words = toWords(formulas);
  const [radical, barePhosphorus] = tables.subarray(RATING_START + RATING_KNOTS);
  const errors = new Float64Array(first[peaks + 1]);
  const scores = new Float64Array(errors.length);
  for (let peak = 0; peak <= peaks; peak++) {
    let widest = 0;
    for (let vertex = first[peak]; vertex < first[peak + 1]; vertex++) {
      errors[vertex] = peakMasses[peak] - massOf(formulas, vertex * SLOTS, masses);
      widest = Math.max(widest, Math.abs(errors[vertex]));
    }
    if (peak === peaks) break;
    const range = listed.between(peakMasses[peak] - widest, peakMasses[peak] + widest);
    for (let vertex = first[peak], at = vertex * SLOTS; vertex < first[peak + 1]; vertex++, at += SLOTS) {
      const unsaturation = doubledUnsaturation(formulas, at, bonds) - 2;
      scores[vertex] =
        onCurve(errorCurves, peak * ERROR_KNOTS, ERROR_KNOTS, Math.sqrt(Math.abs(errors[vertex] * errorScales[peak]))) +
        onCurve(tables, RATING_START, RATING_KNOTS, (ratings[vertex] - LEAST_RATING) / RATING_STEP) +
        tables[ELEMENT_SETS + traitPlace(unsaturation)] +
        tables[elementSet(words, vertex * WORDS)] +
        (unsaturation % 2 === 0 ? radical : 0) +
        (formulas[at + O] < 2 * formulas[at + P] ? barePhosphorus : 0) +
        tables[FRAGMENT_LIST_START + listed.find(words, vertex * WORDS, range)];
    }
  }
  return { errors, scores };
}
