// What the network of the term `context` sees of a candidate. Each input is of about size 1, and 0 where it is usual.
import { type Family, hasCore, traitsOf } from '../../chemistry/adduct-families.js';
import { K, NA } from '../../chemistry/element-slots.js';
import { BR, C, CL, F, H, I, N, O, P, S, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation, subtract } from '../../engine/formula-rows.js';
import { largest } from '../../support/largest.js';
import { CoreLosses } from './core-losses.js';
import { logSubformulas } from './features.js';
import type { Scene } from './term.js';

/** Weaker peaks add more time than evidence. */
export const MOST_ROWS = 32;

const COMPOSITION = [
  'C',
  'H',
  'N',
  'O',
  'P',
  'S',
  'F',
  'halogens',
  'metal',
  'HPerC',
  'NPerC',
  'OPerC',
  'ringsPerC',
  'odd',
  'hasN',
] as const;
/** Not derived from the list of all families: stored models have their weights in this order. */
const SEEN_FAMILIES = [
  'metal',
  'ammonium',
  'attachedAnion',
  'formate',
  'acetate',
  'loss',
  'cation',
  'anion',
  'multimer',
] as const satisfies readonly Family[];
const compositionOf = <Part extends string>(part: Part): `${Part}.${(typeof COMPOSITION)[number]}`[] =>
  COMPOSITION.map((name) => `${part}.${name}` as const);

export const WHOLE_INPUTS = [
  ...compositionOf('molecule'),
  ...SEEN_FAMILIES.map((family) => `adduct.${family}` as const),
  ...(['hasBrOrI', 'hasCF3', 'barePhosphorus', 'prior', 'subformulas', 'choices', 'explained'] as const),
  ...(['precursorError', 'offset', 'precursorOffset', 'spread'] as const),
  ...(['mass', 'peaks', 'polarity', 'orbitrap', 'qtof', 'survivor', 'hasPattern', 'charges'] as const),
];
export const ROW_INPUTS = [
  ...(['share', 'level', 'mass', 'massShare', 'error', 'errorFromOffset', 'rating', 'listed', 'charges'] as const),
  ...compositionOf('fragment'),
  ...compositionOf('lost'),
  ...(['lostListed', 'oversaturated', 'isCore', 'keepsAdduct'] as const),
];

function placesOf<Name extends string>(names: readonly Name[]): Readonly<Record<Name, number>> {
  return Object.fromEntries(names.map((name, place) => [name, place])) as Record<Name, number>;
}

const PART = placesOf(COMPOSITION);
const WHOLE = placesOf(WHOLE_INPUTS);
const ROW = placesOf(ROW_INPUTS);

/** Returns twice the rings plus double bonds. */
function writeComposition(counts: Uint8Array, row: number, bonds: Int32Array, into: Float64Array, at: number): number {
  const start = row * SLOTS;
  const unsaturation = doubledUnsaturation(counts, start, bonds);
  const perCarbon = 1 / (counts[start + C] + 1);
  into[at + PART.C] = Math.sqrt(counts[start + C]) / 1.5 - 2;
  into[at + PART.H] = Math.sqrt(counts[start + H]) / 2 - 1.7;
  into[at + PART.N] = Math.sqrt(counts[start + N]);
  into[at + PART.O] = Math.sqrt(counts[start + O]) - 1;
  into[at + PART.P] = 1.5 * Math.sqrt(counts[start + P]);
  into[at + PART.S] = 1.5 * Math.sqrt(counts[start + S]);
  into[at + PART.F] = Math.sqrt(counts[start + F]);
  into[at + PART.halogens] = 1.5 * Math.sqrt(counts[start + CL] + counts[start + BR] + counts[start + I]);
  into[at + PART.metal] = Math.min(counts[start + NA] + counts[start + K], 2);
  into[at + PART.HPerC] = 2 * Math.min(counts[start + H] * perCarbon, 3) - 2.4;
  into[at + PART.NPerC] = 5 * Math.min(counts[start + N] * perCarbon, 1);
  into[at + PART.OPerC] = 3 * Math.min(counts[start + O] * perCarbon, 1.5) - 0.6;
  into[at + PART.ringsPerC] = 2 * Math.min(Math.max(unsaturation * perCarbon, -0.5), 2.5) - 1.5;
  into[at + PART.odd] = unsaturation & 1;
  into[at + PART.hasN] = Math.min(counts[start + N], 1);
  return unsaturation;
}

/** One object serves for all candidates of a spectrum in turn. */
export class ContextInputs {
  readonly values = new Float64Array(WHOLE_INPUTS.length + MOST_ROWS * ROW_INPUTS.length);
  /** Per peak: its part of the heights of the strongest; 0 for the others. */
  private readonly shares: Float64Array;
  private readonly lost: CoreLosses;

  constructor(private readonly scene: Scene) {
    const { heights, levels, precursor, conditions, merged, charges, colors, colorCount } = scene;
    const measured = [...heights.keys()].filter((peak) => charges[peak] === 1);
    const strongest = largest(measured, MOST_ROWS, (a, b) => heights[b] - heights[a]);
    const flatten = (peak: number): number => 10 ** (levels[peak] / 3);
    const total = strongest.reduce((sum, peak) => sum + flatten(peak), 0);
    const byColor = new Float64Array(colorCount);
    for (const peak of strongest) byColor[colors[peak]] = flatten(peak) / total;
    this.shares = heights.map((_, peak) => byColor[colors[peak]]);
    this.lost = new CoreLosses(scene);
    const { values } = this;
    values[WHOLE.mass] = 2 * Math.log(precursor.mz / 400);
    values[WHOLE.peaks] = Math.log((colorCount + 1) / 15);
    values[WHOLE.polarity] = Number(conditions.charge < 0);
    values[WHOLE.orbitrap] = Number(conditions.instrument === 'orbitrap');
    values[WHOLE.qtof] = Number(conditions.instrument === 'qtof');
    values[WHOLE.survivor] = merged.precursor === null ? 0 : Math.sqrt(merged.all[merged.precursor].relativeIntensity);
    values[WHOLE.hasPattern] = Number(precursor.pattern.length > 0);
    values[WHOLE.charges] = Math.sqrt(conditions.charges - 1);
  }

  /** Fills `values`, and returns the number of rows. There must be a choice. */
  write(candidate: number, chosen: readonly number[]): number {
    const { values, shares } = this;
    const { conditions, candidates, vertices } = this.scene;
    const canSplit = hasCore(conditions.adducts[candidates.adductOf[candidate]]);
    const { offset, spread } = this.scene.chosenErrors.of(chosen);
    let explained = 0;
    let rows = 0;
    for (let place = 0; place < chosen.length; place++) {
      const fragment = chosen[place];
      const share = shares[vertices.peakOf[fragment]];
      if (!(share > 0)) continue;
      explained += share;
      const at = WHOLE_INPUTS.length + rows++ * ROW_INPUTS.length;
      this.writeFragment(fragment, at);
      values[at + ROW.errorFromOffset] = Math.sqrt(Math.abs(vertices.ppm[fragment] - offset)) - 1.1;
      this.writeLost(candidate, fragment, canSplit, at);
    }
    this.writeCandidate(candidate, offset);
    values[WHOLE.choices] = Math.log(chosen.length / 10);
    values[WHOLE.explained] = 4 * explained - 3;
    values[WHOLE.spread] = 2 * Math.sqrt(spread) - 2;
    return rows;
  }

  private writeCandidate(candidate: number, offset: number): void {
    const { values } = this;
    const { candidates, conditions, vertices } = this.scene;
    const { molecules, roots, rootOf } = candidates;
    const start = candidate * SLOTS;
    const error = vertices.ppm[vertices.firstRoot + rootOf[candidate]];
    const { families } = traitsOf(conditions.adducts[candidates.adductOf[candidate]]);
    writeComposition(molecules, candidate, vertices.bonds, values, WHOLE['molecule.C']);
    for (let place = 0; place < SEEN_FAMILIES.length; place++) {
      values[WHOLE['adduct.metal'] + place] = Number(families.includes(SEEN_FAMILIES[place]));
    }
    values[WHOLE.hasBrOrI] = Math.min(molecules[start + BR] + molecules[start + I], 1);
    values[WHOLE.hasCF3] = Number(molecules[start + F] > 0 && molecules[start + F] % 3 === 0);
    values[WHOLE.barePhosphorus] = Number(molecules[start + O] < 4 * molecules[start + P]);
    values[WHOLE.prior] = Math.max(candidates.ratings[candidate], -24) / 3 + 2.5;
    values[WHOLE.subformulas] = (logSubformulas(roots, rootOf[candidate]) - 9) / 2;
    values[WHOLE.precursorError] = Math.sqrt(Math.min(Math.abs(error), 25)) - 1.3;
    values[WHOLE.offset] = Math.sqrt(Math.abs(offset)) - 1;
    values[WHOLE.precursorOffset] = Math.sqrt(Math.min(Math.abs(error - offset), 25)) - 1.3;
  }

  private writeFragment(fragment: number, at: number): void {
    const { values } = this;
    const { conditions, vertices, levels, mz, precursor, charges } = this.scene;
    const peak = vertices.peakOf[fragment];
    values[at + ROW.share] = this.shares[peak];
    values[at + ROW.charges] = charges[peak] - 1;
    values[at + ROW.level] = levels[peak] + 1;
    values[at + ROW.mass] = Math.sqrt(mz[peak]) / 4 - 3.3;
    values[at + ROW.massShare] = (4 * mz[peak]) / precursor.mz - 2;
    values[at + ROW.error] = Math.sqrt(Math.abs(vertices.ppm[fragment])) - 1.3;
    values[at + ROW.rating] = Math.min(Math.max(vertices.ratings[fragment], -16), 8) / 4;
    values[at + ROW.listed] = Number(conditions.model.fragments(conditions.charge).find(vertices.words, fragment) >= 0);
    writeComposition(vertices.formulas, fragment, vertices.bonds, values, at + ROW['fragment.C']);
  }

  private writeLost(candidate: number, fragment: number, canSplit: boolean, at: number): void {
    const { values, lost } = this;
    const { candidates, conditions, vertices } = this.scene;
    // What a fragment lacks of the core says more than what it lacks of the whole ion.
    const isOfCore = canSplit && lost.subtract(candidate, fragment);
    if (!isOfCore) subtract(vertices.words, vertices.firstRoot + candidates.rootOf[candidate], fragment, lost.words);
    const unsaturation = writeComposition(lost.counts, 0, vertices.bonds, values, at + ROW['lost.C']);
    values[at + ROW.lostListed] = Number(conditions.model.losses.find(lost.words, 0) >= 0);
    values[at + ROW.oversaturated] = Math.min(Math.max(-unsaturation, 0), 6) / 2;
    values[at + ROW.isCore] = Number((lost.words[0] | lost.words[1] | lost.words[2] | lost.words[3]) === 0);
    values[at + ROW.keepsAdduct] = Number(canSplit && !isOfCore);
  }
}
