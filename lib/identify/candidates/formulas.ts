import { type Adduct, ionFormula, ionMz, isIntrinsic, moleculeMass } from '../../chemistry/adduct.js';
import { type Alphabet, parseAlphabet } from '../../chemistry/alphabet.js';
import { estimateWork } from '../../chemistry/estimate.js';
import type { Formula } from '../../chemistry/formula.js';
import {
  C,
  type ChemistryKernels,
  H,
  type MassQuery,
  MOST_ATOMS,
  MOST_ELEMENTS,
  SLOTS,
} from '../../engine/chemistry-kernels.js';
import { FormulaSet } from '../../engine/ts/chemistry/formula.js';
import { LimitError } from '../../support/errors.js';
import { Stop } from '../../support/stop.js';
import { narrowAlphabet } from '../scoring/isotope-terms.js';
import type { Conditions } from '../spectrum/conditions.js';
import type { Precursor } from '../spectrum/precursor.js';
import type { ElementSlots } from './element-slots.js';

/** These bounds only save time: the model's prior is what keeps odd formulas down. */
export const DEFAULT_ALPHABET = parseAlphabet('CHN[24]OP[4]S[6]F[48]Cl[12]Br[10]I[6]');

/** Of P, S, F, Cl, Br and I, unless the caller names the elements. */
const MOST_RARE_KINDS = 3;
/** Likewise, a molecule has a carbon for every 80 Da above 200: even phytic acid, C6H18O24P6, does. */
const CARBON_FREE_MASS = 200;
const MOST_MASS_PER_CARBON = 80;
/** Formulas to look at for one adduct: a few seconds' work. */
const MOST_WORK = 2e7;
/** A given formula may miss the precursor by this many tolerances. */
const KNOWN_FORMULA_SLACK = 5;

/** A molecule, and the adduct that makes it fit the precursor. */
export interface Hypothesis {
  readonly molecule: Uint8Array;
  readonly adduct: Adduct;
  /** The molecule network's output. */
  readonly rating: number;
}

export interface Hypotheses {
  readonly list: readonly Hypothesis[];
  /** False if the time ran out before all formulas were seen. */
  readonly complete: boolean;
}

export interface CompoundQuery {
  readonly conditions: Conditions;
  readonly precursor: Precursor;
  readonly slots: ElementSlots;
  readonly kernels: ChemistryKernels;
}

export function alphabetOf({ conditions, precursor }: Pick<CompoundQuery, 'conditions' | 'precursor'>): Alphabet {
  return conditions.alphabet ?? narrowAlphabet(DEFAULT_ALPHABET, precursor.pattern);
}

/** The molecules with a mass from `low` to `high`. */
function massQuery(slots: ElementSlots, low: number, high: number, alphabet: Alphabet): MassQuery {
  const least = new Int32Array(slots.symbols.length);
  const most = least.slice();
  for (const range of alphabet) {
    const slot = slots.symbols.indexOf(range.symbol);
    // No molecule holds more hydrogen for its mass than methane, and large ones little more than CH2 does.
    const fitting = slot === H ? high / 6 + 6 : high / slots.masses[slot];
    least[slot] = Math.min(range.least, MOST_ATOMS);
    most[slot] = Math.min(range.most, fitting, MOST_ATOMS);
  }
  return { masses: slots.masses.subarray(0, least.length), least, most, low, high, mostKinds: MOST_ELEMENTS };
}

/** The same, under the rules that hold unless the caller names the elements. */
export function usualQuery(slots: ElementSlots, low: number, high: number, alphabet = DEFAULT_ALPHABET): MassQuery {
  const query = massQuery(slots, low, high, alphabet);
  query.least[C] = Math.max(0, (low - CARBON_FREE_MASS) / MOST_MASS_PER_CARBON);
  return { ...query, mostKinds: MOST_RARE_KINDS };
}

/** The molecules that, as this adduct, fit the precursor and give an ion whose counts fit a row. */
function moleculeQuery(compound: CompoundQuery, adduct: Adduct): MassQuery {
  const { conditions, precursor, slots } = compound;
  const low = Math.max(0.5, moleculeMass(precursor.mz - precursor.tolerance, adduct));
  const high = Math.max(low, moleculeMass(precursor.mz + precursor.tolerance, adduct));
  const query = (conditions.alphabet ? massQuery : usualQuery)(slots, low, high, alphabetOf(compound));
  for (const [slot, symbol] of slots.symbols.entries()) {
    const change = adduct.change[symbol] ?? 0;
    query.least[slot] = Math.min(Math.max(query.least[slot], Math.ceil(-change / adduct.molecules)), MOST_ATOMS);
    query.most[slot] = Math.max(0, Math.min(query.most[slot], (MOST_ATOMS - change) / adduct.molecules));
  }
  return query;
}

function checkWork(query: MassQuery, { conditions, precursor }: CompoundQuery): void {
  const work = estimateWork(query);
  if (work <= MOST_WORK) return;
  const found = `About ${work.toPrecision(1)} formulas fit m/z ${precursor.mz} within ${conditions.precursorPpm} ppm`;
  throw new LimitError(`${found}, but the limit is ${MOST_WORK.toPrecision(1)}; lower ppm or narrow elements`);
}

function knownFormula({ conditions, precursor, slots, kernels }: CompoundQuery, formula: Formula): Hypothesis[] {
  const molecule = slots.rows([formula]);
  const [rating] = kernels.rate(molecule, slots.bonds, conditions.model.networks.molecule);
  const fits = (adduct: Adduct): boolean => {
    const ion = ionFormula(formula, adduct);
    const isNear = Math.abs(ionMz(ion, adduct.charge) - precursor.mz) <= KNOWN_FORMULA_SLACK * precursor.tolerance;
    return isNear && Object.values(ion).every((count) => count > 0 && count <= MOST_ATOMS);
  };
  return conditions.adducts.filter(fits).map((adduct) => ({ molecule, adduct, rating }));
}

/** The model's shortlist: over all adducts, the molecules that look most like real ones. The best come first. */
export function findHypotheses(compound: CompoundQuery, stop: Stop): Hypotheses {
  const { conditions, slots, kernels } = compound;
  if (conditions.formula !== undefined) return { list: knownFormula(compound, conditions.formula), complete: true };
  const { model, adducts } = conditions;
  const size = model.source.shortlist;
  const queries = adducts.map((adduct) => moleculeQuery(compound, adduct));
  for (const query of queries) checkWork(query, compound);

  const list: Hypothesis[] = [];
  let complete = true;
  for (const [place, adduct] of adducts.entries()) {
    const share = new Stop(stop.secondsLeft() / (adducts.length - place), stop.cancel);
    const rules = { bonds: slots.bonds, openShell: isIntrinsic(adduct), size };
    const found = kernels.shortlist(queries[place], rules, model.networks.molecule, share);
    complete &&= found.complete;
    for (const [row, rating] of found.ratings.entries()) {
      list.push({ molecule: found.formulas.subarray(row * SLOTS, (row + 1) * SLOTS), adduct, rating });
    }
  }
  const priority = ({ rating, adduct }: Hypothesis): number => rating + (model.source.tables.adducts[adduct.name] ?? 0);
  return { list: list.sort((a, b) => priority(b) - priority(a)).slice(0, size), complete };
}

export interface Roots {
  /** The distinct ions, in the order of their first hypothesis. */
  readonly formulas: Uint8Array;
  /** Per hypothesis: its ion. C6H12O6 as [M+NH4]+ and C6H15NO6 as [M+H]+ share one, and so share a tree. */
  readonly rootOf: Int32Array;
}

export function findRoots(hypotheses: readonly Hypothesis[], slots: ElementSlots): Roots {
  const formulas = new Uint8Array(hypotheses.length * SLOTS);
  const words = new Int32Array(formulas.buffer);
  const ions = new FormulaSet();
  const changes = new Map<Adduct, number[]>();
  const rootOf = Int32Array.from(hypotheses, ({ molecule, adduct }) => {
    const change = changes.get(adduct) ?? slots.symbols.map((symbol) => adduct.change[symbol] ?? 0);
    changes.set(adduct, change);
    const start = ions.size * SLOTS;
    for (let slot = 0; slot < change.length; slot++)
      formulas[start + slot] = molecule[slot] * adduct.molecules + change[slot];
    return ions.add(words[start / 4], words[start / 4 + 1], words[start / 4 + 2], words[start / 4 + 3]);
  });
  return { formulas: formulas.subarray(0, ions.size * SLOTS), rootOf };
}
