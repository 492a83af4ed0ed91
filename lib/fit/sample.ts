import { FIXED_SYMBOLS } from '../chemistry/element-slots.js';
import { formatFormula, parseStatedFormula } from '../chemistry/formula.js';
import { SLOTS } from '../engine/chemistry-kernels.js';
import type { IdentifyOptions } from '../identify/options.js';
import { median } from '../identify/ranking/annotation.js';
import { describeIon } from '../identify/ranking/tree-nodes.js';
import { repairSpectrum } from '../identify/repair/repair.js';
import type { Scene } from '../identify/scoring/term.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { onePpm } from '../identify/spectrum/tolerance.js';
import type { Entry } from '../identify/trees/proof.js';
import { describeValue } from '../support/check.js';
import { InputError } from '../support/errors.js';
import { searchBest } from './search.js';

/** A spectrum with its answer, and what the answer's tree shows. */
export interface Sample {
  /** Repaired. */
  readonly spectrum: Spectrum;
  readonly formula: string;
  /** The formula of the compound that was measured, from which a made-up one may differ. */
  readonly origin: string;
  readonly adduct: string;
  /** How much it counts, beside 1 for most. */
  readonly weight: number;
  readonly calculatedMz: number;
  /** The median error of its fragments in ppm; 0 if they are few. */
  readonly offset: number;
  /** Libraries often state calculated m/z, from which no mass errors can be learnt. */
  readonly hasCalculatedPrecursor: boolean;
  readonly hasCalculatedPeaks: boolean;
  /** Rows of counts: the root, then the parent and the child of each edge. Empty with elements that no table lists. */
  readonly tree: Uint8Array;
}

/** In Da: what rounding to four decimals, and the tables of masses, account for. */
const CALCULATED_ERROR = 6e-5;
const LEAST_FRAGMENTS = 3;

function isRounding(stated: number, exact: number): boolean {
  return [3, 4].some((decimals) => Number(exact.toFixed(decimals)) === stated) || Math.abs(stated - exact) < 1e-5;
}

function describe(spectrum: Spectrum, formula: string, scene: Scene, entry: Entry): Sample {
  const { slots, mz, precursor } = scene;
  const { formulas, errors, peakOf, firstRoot } = scene.vertices;
  const adduct = scene.conditions.adducts[scene.candidates.adductOf[entry.candidate]].name;
  const root = firstRoot + entry.tree.root;
  if (Math.abs(errors[root]) > precursor.tolerance) {
    const ppm = Math.round(Math.abs(errors[root]) / onePpm(precursor.mz));
    throw new InputError(`${formula} as ${adduct} is ${ppm} ppm from the precursor`);
  }
  const links = Array.from(entry.tree.links);
  const fragments = links.filter((_, place) => place % 2 === 1);
  const exact = fragments.filter((vertex) => Math.abs(errors[vertex]) < CALCULATED_ERROR);
  const areEnough = fragments.length >= LEAST_FRAGMENTS;
  const vertices = slots.symbols.length > FIXED_SYMBOLS.length ? [] : [root, ...links];
  const tree = new Uint8Array(vertices.length * SLOTS);
  for (const [row, vertex] of vertices.entries())
    tree.set(formulas.subarray(vertex * SLOTS, (vertex + 1) * SLOTS), row * SLOTS);
  const { mz: measuredMz, calculatedMz } = describeIon(scene, root);
  return {
    spectrum,
    formula,
    origin: formula,
    adduct,
    weight: 1,
    calculatedMz,
    offset: areEnough ? Number(median(fragments.map((vertex) => errors[vertex] / onePpm(mz[peakOf[vertex]])))) : 0,
    hasCalculatedPrecursor: isRounding(measuredMz, calculatedMz),
    hasCalculatedPeaks: fragments.length > 0 && exact.length > 0.8 * fragments.length,
    tree,
  };
}

/** The record's own formula is its answer. Throws an InputError that says why the record is of no use. */
export async function toSample(record: Spectrum, options: IdentifyOptions): Promise<Sample> {
  const stated = record.statedFormula ?? record.settings?.formula;
  if (stated === undefined) throw new InputError('The record states no formula');
  const atoms = parseStatedFormula(String(stated));
  if (atoms === undefined) throw new InputError(`The formula ${describeValue(stated)} is not understood`);
  const formula = formatFormula(atoms);
  const open = { ...record, statedFormula: formula, settings: { ...record.settings, formula: undefined } };
  const { spectrum, doubts } = repairSpectrum(open, options);
  if (doubts.length > 0) throw new InputError(doubts[0].message);
  return searchBest(spectrum, { ...options, formula }, 1, ({ bounds }, [best]) => {
    if (best !== undefined) return describe(spectrum, formula, bounds.scene, best);
    throw new InputError(`${formula} does not fit the precursor m/z ${spectrum.precursorMz}`);
  });
}
