// What speaks for the best candidate on its own account. Scores tell only which candidate is better than another.
import { traitsOf } from '../../chemistry/adduct-families.js';
import { C, I, N, O, P, S, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation, subtract, WORDS } from '../../engine/formula-rows.js';
import type { Bounds } from '../bounds/bounds.js';
import type { CONFIDENCE_INPUTS } from '../model/scoring-model.js';
import { logSubformulas } from '../scoring/features.js';
import type { Scene } from '../scoring/term.js';
import { onePpm } from '../spectrum/tolerance.js';
import { type Entry, scoreOf } from '../trees/proof.js';
import type { Candidate } from './candidate.js';
import { LEADERS } from './confidence.js';

/** Each is of about size 1. A model's network names those that it reads. */
export type ConfidenceInputs = Readonly<Record<(typeof CONFIDENCE_INPUTS)[number], number>>;
type Some<Name extends keyof ConfidenceInputs> = Pick<ConfidenceInputs, Name>;

/** A lead of this much is as good as having no rival. */
const LARGEST_LEAD = 20;
/** In Da. The tables know most differences up to this, and few beyond. */
const NEAR_MASS = 130;

/** The emphasis of the measured peaks from an m/z on: of all, and of those in the tree. */
function emphasisFrom(
  from: number,
  { mz, charges, colors, vertices }: Scene,
  { tree: { links } }: Entry,
): [all: number, explained: number] {
  const explainedAs = new Map<number, number>();
  for (let at = 1; at < links.length; at += 2)
    explainedAs.set(colors[vertices.peakOf[links[at]]], vertices.peakOf[links[at]]);
  let [all, explained] = [0, 0];
  for (const [single, color] of colors.entries()) {
    const peak = explainedAs.get(color) ?? single;
    if (charges[single] > 1 || mz[peak] < from) continue;
    all += vertices.emphasis[peak];
    if (explainedAs.has(color)) explained += vertices.emphasis[peak];
  }
  return [all, explained];
}

/** The fragments of a wrong precursor still explain each other, but what they lack of it makes no sense. */
function fromDifferences(
  { vertices, conditions, mz, precursor }: Scene,
  { tree: { root, links } }: Entry,
): Some<'oversaturated' | 'listedDifferences' | 'commonDifferences' | 'nearCommon' | 'nearEmphasis'> {
  const { peakOf, firstRoot, bonds, emphasis, words } = vertices;
  const { weights, losses } = conditions.model;
  const lost = new Int32Array(WORDS);
  const counts = new Uint8Array(lost.buffer);
  let [total, oversaturated, listed, common, nearTotal, nearCommon] = [0.3, 0, 0, 0, 0.3, 0];
  for (let at = 1; at < links.length; at += 2) {
    const peak = peakOf[links[at]];
    subtract(words, firstRoot + root, links[at], lost);
    // A saturated molecule, such as water, is a loss with none of this excess.
    const excess = Math.max(-doubledUnsaturation(counts, 0, bonds), 0);
    const place = losses.find(lost, 0);
    const score = place < 0 ? 0 : weights[losses.offset + place];
    total += emphasis[peak];
    listed += place < 0 ? 0 : emphasis[peak];
    oversaturated += emphasis[peak] * Math.min(excess, 6);
    common += emphasis[peak] * score;
    if (precursor.mz - mz[peak] > NEAR_MASS) continue;
    nearTotal += emphasis[peak];
    nearCommon += emphasis[peak] * (score - Math.min(excess, 2));
  }
  return {
    oversaturated: 2 * Math.sqrt(oversaturated / total),
    listedDifferences: (3 * listed) / total - 1.5,
    commonDifferences: (2 * common) / total - 1,
    nearCommon: nearCommon / nearTotal,
    nearEmphasis: Math.log(nearTotal) / 2,
  };
}

/** The losses from the root, each by the emphasis of all that hangs from it. */
function fromFirstLosses(
  { merged, precursor, vertices, colors, charges, mz }: Scene,
  { tree }: Candidate,
): Some<'firstLossMean' | 'firstLossBest' | 'firstLossMass' | 'firstLossShare'> {
  const peakOf = tree.map(({ peak, charge = 1 }) =>
    colors.findIndex((color, at) => merged.usable[color] === peak && charges[at] === charge),
  );
  const emphasis = peakOf.map((peak, place) => place && vertices.emphasis[peak]);
  const carried = [...emphasis];
  let [sum, best, logMass, direct] = [0, -1, 0, 0];
  for (let place = tree.length - 1; place > 0; place--) {
    const { parent, lossTerms } = tree[place];
    carried[parent as number] += carried[place];
    if (parent !== 0) continue;
    const score = (lossTerms.lossFormula + (lossTerms.commonLoss ?? 0)) / emphasis[place];
    sum += carried[place] * score;
    best = Math.max(best, score);
    logMass += carried[place] * Math.log(Math.max(precursor.mz - mz[peakOf[place]], 10) / 50);
    direct += emphasis[place];
  }
  const total = carried[0] + 0.3;
  return {
    firstLossMean: sum / total - 0.5,
    firstLossBest: Math.asinh(best - 1),
    firstLossMass: logMass / total,
    firstLossShare: (3 * direct) / total - 1,
  };
}

/** `best` is the first of the ranking. */
export function confidenceInputs(
  { scene, early }: Bounds,
  ranking: readonly Entry[],
  best: Candidate,
): ConfidenceInputs {
  const { conditions, precursor, merged, colorCount, candidates } = scene;
  const [{ candidate, tree }] = ranking;
  const leadOver = (place: number): number =>
    Math.asinh(Math.min(place < ranking.length ? best.score - scoreOf(ranking[place]) : Infinity, LARGEST_LEAD)) - 2;
  const [all, explained] = emphasisFrom(0, scene, ranking[0]);
  // Light fragments fit almost any formula.
  const [heavy, heavyExplained] = emphasisFrom(precursor.mz / 2, scene, ranking[0]);
  const mean = (term: string): number => Math.asinh((2 * (best.terms[term] ?? 0)) / (explained + 0.3));
  const sum = (term: string): number => Math.asinh((best.terms[term] ?? 0) / 2);
  const { families } = traitsOf(conditions.adducts[candidates.adductOf[candidate]]);
  const error =
    (Math.abs(scene.vertices.errors[scene.vertices.firstRoot + tree.root]) / onePpm(precursor.mz)) *
    conditions.errorScale;
  const molecule = candidates.molecules.subarray(candidate * SLOTS);
  const tallest = merged.usable[scene.colors[scene.levels.indexOf(0)]];
  return {
    leadOverSecond: leadOver(1),
    leadOverFifth: leadOver(LEADERS - 1),
    precursorMass: 2 * Math.log(precursor.mz / 400),
    peaks: Math.log((colorCount + 1) / 15),
    peaksSetAside: Math.min(Math.log((merged.all.length + 1) / (colorCount + 2)), 3),
    candidates: Math.log(Math.min(early.length, 2000) / 200) / 2,
    hasPrecursorPeak: Number(merged.precursor !== null),
    hasPattern: Number(precursor.pattern.length > 0),
    isAdductOpen: Number(conditions.adducts.length > 1),
    explainedIntensity: 2 * (best.explainedIntensity ?? 0.5) - 1,
    explainedEmphasis: (2 * explained) / (all + 1e-9) - 1,
    explainedHeavy: (2 * heavyExplained - heavy) / (heavy + 0.3),
    explainedPeaks: Math.log((best.explainedPeaks + 1) / 10),
    treeScore: Math.asinh(best.treeScore / 5) - 2,
    fragmentError: Math.sqrt((best.medianFragmentErrorPpm ?? 2) * conditions.errorScale) - 1.5,
    massError: mean('massError'),
    fragmentFormula: mean('fragmentFormula'),
    commonFragment: mean('commonFragment'),
    lossMassError: mean('lossMassError'),
    commonLoss: mean('commonLoss'),
    commonDifference: mean('commonDifference'),
    ...fromDifferences(scene, ranking[0]),
    ...fromFirstLosses(scene, best),
    prior: Math.asinh((candidates.ratings[candidate] + 7) / 3),
    precursorError: Math.sqrt(error) - 1.5,
    isotopes: Math.asinh((best.isotopeScore ?? 0) / 3),
    subformulas: (logSubformulas(candidates.roots, tree.root) - 9) / 2,
    rareElements: molecule.subarray(P, I + 1).filter(Boolean).length - 0.5,
    isMetal: Number(families.includes('metal')),
    isMultimer: Number(families.includes('multimer')),
    isIntrinsic: Number(families.includes('cation') || families.includes('anion')),
    isProton: Number(families.includes('protonated') || families.includes('deprotonated')),
    calibration: sum('calibration'),
    elementSupport: sum('elementSupport'),
    adductEvidence: sum('adductEvidence'),
    context: (best.terms.context ?? 0) / 1.5 - 2,
    charges: Math.sqrt(conditions.charges - 1),
    isNegative: Number(conditions.charge < 0),
    isOrbitrap: Number(conditions.instrument === 'orbitrap'),
    // Heavy molecules are many, and each has less of the prior.
    priorForMass: Math.max(candidates.ratings[candidate] + 3 * Math.log(precursor.mz / 400), -24) / 4 + 1.5,
    oxygenExcess: Math.min(Math.max(molecule[O] - molecule[C] - 4 * (molecule[P] + molecule[S]) - molecule[N], 0), 3),
    tallestExplained: Number(best.tree.some(({ peak }, place) => place > 0 && peak === tallest)) - 0.8,
    sameIonSecond: Number(ranking[1]?.tree === tree),
  };
}
