import { type Adduct, ionFormula, ionMz, isIntrinsic, moleculeMass } from '../../chemistry/adduct.js';
import { FIXED_SYMBOLS } from '../../chemistry/element-slots.js';
import { element } from '../../chemistry/elements.js';
import type { Formula } from '../../chemistry/formula.js';
import { FIRST_OTHER_SLOT, type MassQuery, MOST_ATOMS, type Shortlist, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation, WORDS } from '../../engine/formula-rows.js';
import { Stop } from '../../support/stop.js';
import type { KnownFormula } from '../known/known-list.js';
import type { ClassMixture } from '../model/class-mixture.js';
import type { NetworkName } from '../model/scoring-model.js';
import type { Prepared } from '../prepared/prepare.js';
import { moleculeQuery } from './mass-queries.js';
import { findKnown, joinMolecules } from './named.js';
import { findRoots, type Roots } from './roots.js';

/** A given formula may miss the precursor by this many tolerances. */
const KNOWN_FORMULA_SLACK = 5;
/** The classes know nothing of elements past iodine. The first atom of one costs this factor, and each further one that. */
const OTHER_ELEMENT = { first: 0.05, further: 0.7 };

export interface Molecules {
  readonly molecules: Uint8Array;
  /** Places in the conditions' adducts. */
  readonly adductOf: readonly number[];
  /** The logarithm of the molecule's prior. */
  readonly ratings: readonly number[];
  /** False if the time ran out before all formulas were seen. */
  readonly complete: boolean;
}

/** Molecules, each with the adduct that makes it fit the precursor. The likeliest come first. */
export interface Candidates extends Molecules, Roots {
  /** The entries of the list of known formulas, by candidate. */
  readonly knownAs: ReadonlyMap<number, KnownFormula>;
}

export function rateFormulas(
  { conditions: { model }, slots, kernels }: Prepared,
  rows: Uint8Array,
  name: NetworkName,
): Float64Array {
  return kernels.rate(model.mixture ? slots.folded(rows) : rows, slots.bonds, model.networks[name]);
}

function tabulateOthers(symbols: readonly string[], stated: Formula): Float64Array {
  const factors = new Float64Array((SLOTS - FIRST_OTHER_SLOT) * (MOST_ATOMS + 1));
  for (let slot = FIRST_OTHER_SLOT; slot < symbols.length; slot++) {
    const start = (slot - FIRST_OTHER_SLOT) * (MOST_ATOMS + 1);
    const statedCount = stated[symbols[slot]] ?? 0;
    // A standard has all of its labels.
    const isAllOrNone = statedCount > 0 && element(symbols[slot]).natural !== symbols[slot];
    for (let count = 1, factor = OTHER_ELEMENT.first; count <= MOST_ATOMS && !isAllOrNone; count++) {
      factors[start + count] = factor;
      factor *= OTHER_ELEMENT.further;
    }
    // A salt's Na or K is seldom part of its ion.
    factors[start] = slot >= FIXED_SYMBOLS.length ? OTHER_ELEMENT.first : 1;
    factors[start + statedCount] = 1;
  }
  return factors;
}

const usualOthers = new WeakMap<readonly string[], Float64Array>();

function otherFactorsOf({ slots: { symbols }, elements: { stated } }: Prepared): Float64Array {
  if (stated) return tabulateOthers(symbols, stated);
  const factors = usualOthers.get(symbols) ?? tabulateOthers(symbols, {});
  usualOthers.set(symbols, factors);
  return factors;
}

function sharesAs({ precursor, classHints }: Prepared, mixture: ClassMixture, adduct: Adduct): Float64Array {
  return mixture.sharesAt(Math.max(moleculeMass(precursor.mz, adduct), 1), classHints);
}

function givenFormula(prepared: Prepared, formula: Formula): Molecules {
  const { conditions, precursor, slots } = prepared;
  const { mixture } = conditions.model;
  const molecule = slots.rows([formula]);
  const [rating] = rateFormulas(prepared, molecule, 'molecule');
  const unsaturation = doubledUnsaturation(molecule, 0, slots.bonds);
  const ratingAs = (adduct: Adduct): number =>
    mixture ? rating + Math.log(mixture.weigh(sharesAs(prepared, mixture, adduct), molecule, 0, unsaturation)) : rating;
  const fits = (adduct: Adduct): boolean => {
    const ion = ionFormula(formula, adduct);
    const isNear = Math.abs(ionMz(ion, adduct.charge) - precursor.mz) <= KNOWN_FORMULA_SLACK * precursor.tolerance;
    return isNear && Object.values(ion).every((count) => count > 0 && count <= MOST_ATOMS);
  };
  const adductOf = conditions.adducts.flatMap((adduct, place) => (fits(adduct) ? [place] : []));
  return {
    molecules: slots.rows(adductOf.map(() => formula)),
    adductOf,
    ratings: adductOf.map((place) => ratingAs(conditions.adducts[place])),
    complete: true,
  };
}

/** The candidates from outside, rated as the search would. */
function namedMolecules(prepared: Prepared): Molecules {
  const { conditions, named, slots } = prepared;
  const { mixture } = conditions.model;
  const molecules = slots.rows(named.candidates.map(({ formula }) => formula));
  const adductOf = named.candidates.map(({ adduct }) => adduct);
  const ratings = [...rateFormulas(prepared, molecules, 'molecule')];
  const factors = otherFactorsOf(prepared);
  const shares: Float64Array[] = [];
  for (let row = 0; mixture && row < adductOf.length; row++) {
    const [adduct, start] = [adductOf[row], row * SLOTS];
    shares[adduct] ??= sharesAs(prepared, mixture, conditions.adducts[adduct]);
    let prior = mixture.weigh(
      shares[adduct].slice(),
      molecules,
      start,
      doubledUnsaturation(molecules, start, slots.bonds),
    );
    for (let slot = FIRST_OTHER_SLOT; slot < slots.symbols.length; slot++) {
      prior *= factors[(slot - FIRST_OTHER_SLOT) * (MOST_ATOMS + 1) + molecules[start + slot]] || OTHER_ELEMENT.first;
    }
    ratings[row] += Math.log(prior);
  }
  return { molecules, adductOf, ratings, complete: true };
}

/** The molecules of one adduct that rate above `floor`: by the classes or, for a model without any, by the network. */
function shortlistOf(prepared: Prepared, adduct: Adduct, query: MassQuery, floor: number, stop: Stop): Shortlist {
  const { conditions, slots, kernels } = prepared;
  const { mixture, networks } = conditions.model;
  const rules = {
    bonds: slots.bonds,
    openShell: isIntrinsic(adduct),
    anyValence: slots.anyValence,
    size: conditions.shortlist,
  };
  if (!mixture) return kernels.shortlist(query, { ...rules, floor }, networks.molecule, stop);
  const prior = {
    tables: mixture.tables,
    shares: sharesAs(prepared, mixture, adduct),
    otherFactors: otherFactorsOf(prepared),
  };
  const found = kernels.sieve(query, { ...rules, floor: Math.exp(floor) }, prior, stop);
  for (let row = 0; row < found.ratings.length; row++) found.ratings[row] = Math.log(found.ratings[row]);
  return found;
}

/** Rows of the adducts' shortlists, by falling priority. */
interface Merged {
  readonly adductOf: number[];
  readonly rows: number[];
  readonly priorities: number[];
}

function merge(earlier: Merged, adduct: number, ratings: Float64Array, prior: number, size: number): Merged {
  const merged: Merged = { adductOf: [], rows: [], priorities: [] };
  const total = Math.min(earlier.rows.length + ratings.length, size);
  for (let old = 0, row = 0; old + row < total; ) {
    const isNew =
      old === earlier.rows.length || (row < ratings.length && ratings[row] + prior > earlier.priorities[old]);
    merged.adductOf.push(isNew ? adduct : earlier.adductOf[old]);
    merged.priorities.push(isNew ? ratings[row] + prior : earlier.priorities[old]);
    merged.rows.push(isNew ? row++ : earlier.rows[old++]);
  }
  return merged;
}

/** The model's shortlist: over all adducts, the molecules that look most like real ones. */
function findMolecules(prepared: Prepared, stop: Stop): Molecules {
  const { formula, model, adducts, shortlist: size } = prepared.conditions;
  if (formula !== undefined) return givenFormula(prepared, formula);
  const queries = adducts.map((adduct) => moleculeQuery(prepared, adduct));
  let merged: Merged = { adductOf: [], rows: [], priorities: [] };
  const lists = adducts.map((adduct, place) => {
    const share = new Stop(stop.secondsLeft() / (adducts.length - place), stop.cancel);
    const prior = model.weights[model.placeOfAdduct(adduct)];
    const floor = merged.rows.length < size ? -Infinity : merged.priorities[size - 1] - prior;
    const list = shortlistOf(prepared, adduct, queries[place], floor, share);
    merged = merge(merged, place, list.ratings, prior, size);
    return list;
  });

  const { adductOf, rows } = merged;
  const words = new Int32Array(rows.length * WORDS);
  const sources = lists.map(
    ({ formulas }) => new Int32Array(formulas.buffer, formulas.byteOffset, formulas.length / 4),
  );
  for (let place = 0; place < rows.length; place++) {
    for (let word = 0; word < WORDS; word++)
      words[place * WORDS + word] = sources[adductOf[place]][rows[place] * WORDS + word];
  }
  const molecules = new Uint8Array(words.buffer);
  const corrections = model.mixture && rateFormulas(prepared, molecules, 'molecule');
  const ratings = rows.map((row, place) => lists[adductOf[place]].ratings[row] + (corrections?.[place] ?? 0));
  return { molecules, adductOf, ratings, complete: lists.every(({ complete }) => complete) };
}

function allMolecules(prepared: Prepared, stop: Stop): Molecules {
  if (prepared.conditions.asked) return namedMolecules(prepared);
  const found = findMolecules(prepared, stop);
  return prepared.named.candidates.length > 0 ? joinMolecules(namedMolecules(prepared), found) : found;
}

export function findCandidates(prepared: Prepared, stop: Stop): Candidates {
  const all = allMolecules(prepared, stop);
  const { molecules, adductOf, ratings, complete } = all;
  const { roots, rootOf } = findRoots(molecules, adductOf, prepared);
  return { molecules, adductOf, ratings, complete, roots, rootOf, knownAs: findKnown(prepared, all) };
}
