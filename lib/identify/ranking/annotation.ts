import { isotopePattern } from '../../chemistry/isotopes.js';
import type { Scene } from '../scoring/term.js';
import type { Peak } from '../spectrum/spectrum.js';
import { boundOf, type Entry, scoreOf } from '../trees/proof.js';
import type { TreeSearch } from '../trees/tree-search.js';
import type { Candidate, PatternPeak, ScoreTerms, TreeNode, UnexplainedPeak } from './candidate.js';
import { TreeNodes } from './tree-nodes.js';

function unexplainedPeaks(
  { merged, colors, vertices: { peakOf } }: Scene,
  chosen: readonly number[],
  tree: readonly TreeNode[],
): UnexplainedPeak[] {
  const [NO_SUBFORMULA, LOW_SCORE, EXPLAINED] = [0, 1, 2];
  const states: number[] = new Array(merged.all.length).fill(NO_SUBFORMULA);
  for (const fragment of chosen) states[merged.usable[colors[peakOf[fragment]]]] = LOW_SCORE;
  for (const { peak } of tree) if (peak !== null) states[peak] = EXPLAINED;
  const unexplained: UnexplainedPeak[] = [];
  for (let peak = 0; peak < states.length; peak++) {
    if (states[peak] === EXPLAINED) continue;
    const { mz, setAside } = merged.all[peak];
    unexplained.push({ peak, mz, reason: setAside ?? (states[peak] === LOW_SCORE ? 'low-score' : 'no-subformula') });
  }
  return unexplained;
}

function sumTerms(tree: readonly TreeNode[]): ScoreTerms {
  const sums: Record<string, number> = { ...tree[0].terms };
  for (let place = 1; place < tree.length; place++) {
    const { terms, lossTerms } = tree[place];
    for (const name in terms) sums[name] = (sums[name] ?? 0) + terms[name];
    for (const name in lossTerms) sums[name] = (sums[name] ?? 0) + lossTerms[name];
  }
  return sums;
}

export function median(values: readonly number[]): number | null {
  const sorted = new Float64Array(values).sort();
  return sorted.length === 0 ? null : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function totalIntensity(peaks: readonly { readonly relativeIntensity: number }[]): number {
  return peaks.reduce((sum, { relativeIntensity }) => sum + relativeIntensity, 0);
}

export function toTallest(pattern: readonly Peak[]): PatternPeak[] {
  const tallest = Math.max(...pattern.map(({ intensity }) => intensity));
  return pattern.map(({ mz, intensity }) => ({ mz, relativeIntensity: intensity / tallest }));
}

function predictedPattern(
  { slots, candidates, precursor, conditions }: Scene,
  root: number,
  mz: number,
): PatternPeak[] {
  if (precursor.pattern.length === 0) return [];
  const peaks = isotopePattern(slots.formula(candidates.roots, root), precursor.pattern.length + 1);
  return toTallest(
    peaks.map(({ shift, abundance }) => ({ mz: mz + shift / conditions.charges, intensity: abundance })),
  );
}

/** Entries in their order, as results show them, but without a confidence. Past the first `inDetail`, trees end at the root. */
export function annotateCandidates(
  { bounds, proof }: TreeSearch,
  entries: readonly Entry[],
  inDetail = Infinity,
): Candidate[] {
  const { scene } = bounds;
  const { slots, peaks, mz, candidates, conditions } = scene;
  const { peakOf, errors } = scene.vertices;
  const measured = scene.merged.usable.map((place) => scene.merged.all[place]);
  const nodes = new TreeNodes(bounds);
  return entries.map((entry, place) => {
    const { links, choices, weight } = entry.tree;
    const adduct = conditions.adducts[candidates.adductOf[entry.candidate]];
    const tree = nodes.treeOf(entry, adduct, place < inDetail ? links : []);
    const root = tree[0];
    const fragments = new Int32Array(links.length / 2).map((_, link) => links[2 * link + 1]).sort();
    const errorsPpm: number[] = [];
    let intensity = 0;
    for (let at = 0; at < fragments.length; at++) {
      const peak = peakOf[fragments[at]];
      errorsPpm.push(Math.abs((mz[peak] / (mz[peak] - errors[fragments[at]]) - 1) * 1e6));
      intensity += peaks[peak].relativeIntensity;
    }
    return {
      rank: place + 1,
      formula: slots.format(candidates.molecules, entry.candidate),
      adduct: adduct.name,
      ionFormula: root.ionFormula,
      ...(root.charge && { charge: root.charge }),
      calculatedMz: root.calculatedMz,
      massErrorPpm: root.massErrorPpm,
      score: scoreOf(entry),
      treeScore: weight,
      isotopeScore: root.terms.isotopes ?? null,
      isotopePattern: predictedPattern(scene, entry.tree.root, root.calculatedMz),
      terms: sumTerms(tree),
      optimal: proof.isOptimal(entry.tree),
      upperBound: boundOf(entry),
      confidence: null,
      explainedPeaks: fragments.length,
      explainedIntensity: peaks.length === 0 ? null : intensity / totalIntensity(measured),
      medianFragmentErrorPpm: median(errorsPpm),
      tree,
      unexplained: place < inDetail ? unexplainedPeaks(scene, choices.fragments, tree) : [],
      ...(scene.named.known && { known: candidates.knownAs.get(entry.candidate)?.names ?? [] }),
    };
  });
}
