import { type Adduct, chargeSign, ionMz, isIntrinsic } from '../../chemistry/adduct.js';
import { addFormulas, type Formula, formatFormula } from '../../chemistry/formula.js';
import { isotopePattern } from '../../chemistry/isotopes.js';
import type { Link, Vertices } from '../graph/fragments.js';
import type { Candidate, PatternPeak, ScoreTerms, TreeNode, UnexplainedPeak } from '../result.js';
import { addDifference, addLoss } from '../scoring/loss-terms.js';
import { Tally } from '../scoring/tally.js';
import type { Peak } from '../spectrum/spectrum.js';
import { type Entry, linksOf, type ScoredCandidates } from './scored-candidates.js';

/** Ions that stay on a fragment as its charge, where the adduct brought them. */
const CARRIERS = { positive: ['Na', 'K', 'Li'], negative: ['Cl', 'Br'] };

function explain(
  { conditions: { model } }: Vertices,
  add: (tally: Tally) => void,
  gain = 1,
): { score: number; terms: ScoreTerms } {
  const terms: Record<string, number> = {};
  const tally = new Tally(model.weights, (index, factor) => {
    terms[model.terms[index]] = (terms[model.terms[index]] ?? 0) + factor * model.weights[index];
  });
  tally.scaled(gain, () => add(tally));
  return { score: tally.take(), terms };
}

/** An ion as a neutral formula and an ionization. That is a convention only: scoring sees the ion's atoms. */
function splitIon(ion: Formula, adduct: Adduct): Pick<TreeNode, 'formula' | 'ion'> {
  const isPositive = adduct.charge > 0;
  const carrier = CARRIERS[isPositive ? 'positive' : 'negative'].find(
    (symbol) => adduct.change[symbol] > 0 && ion[symbol] > 0,
  );
  const [symbol, count] = carrier === undefined ? ['H', adduct.charge] : [carrier, 1];
  const rest = addFormulas(ion, { [symbol]: count }, -1);
  const sign = chargeSign(adduct.charge);
  if (isIntrinsic(adduct) || rest[symbol] < 0 || Object.keys(rest).length === 0)
    return { formula: formatFormula(ion), ion: `[M]${sign}` };
  return { formula: formatFormula(rest), ion: `[M${count > 0 ? '+' : '-'}${symbol}]${sign}` };
}

type NodeFacts = Omit<TreeNode, 'parent' | 'loss' | 'score' | 'terms' | 'lossScore' | 'lossTerms'>;

function nodeFacts({ vertices, prepared }: ScoredCandidates, vertex: number, adduct: Adduct): NodeFacts {
  const ion = vertices.slots.formula(vertices.formulas, vertex);
  const peak = prepared.usable[vertices.peakOf[vertex]] ?? prepared.precursor;
  const mz = vertices.mz[vertices.peakOf[vertex]];
  const calculatedMz = ionMz(ion, adduct.charge);
  return {
    peak,
    ...splitIon(ion, adduct),
    ionFormula: formatFormula(ion) + chargeSign(adduct.charge),
    mz,
    calculatedMz,
    massErrorPpm: (mz / calculatedMz - 1) * 1e6,
    relativeIntensity: peak === null ? 0 : prepared.all[peak].relativeIntensity,
  };
}

function annotateTree(scored: ScoredCandidates, { hypothesis, state }: Entry): TreeNode[] {
  const { vertices, gains, fragmentTerms, candidateTerms } = scored;
  const { slots, formulas, peakOf } = vertices;
  const top = vertices.firstRoot + state.root;
  const own = explain(vertices, (tally) => {
    candidateTerms.addMolecule(tally, hypothesis);
    candidateTerms.addIon(tally, state.root);
    for (const fragment of candidateTerms.choicesOf(state.root)) {
      tally.scaled(gains[peakOf[fragment]], () => addDifference(tally, vertices, state.root, fragment));
    }
  });
  // Heavier peaks first puts parents first, whichever way the tree was found.
  const links = linksOf(scored, state).toSorted((a, b) => b[1] - a[1]);
  const order = [top, ...links.map(([, child]) => child)];
  const describeLink = ([parent, child]: Link): TreeNode => {
    const gain = gains[peakOf[child]];
    const node = explain(
      vertices,
      (tally) => {
        fragmentTerms.addPeak(tally, peakOf[child]);
        fragmentTerms.addFormula(tally, child);
      },
      gain,
    );
    const edge = explain(vertices, (tally) => addLoss(tally, vertices, parent, child), gain);
    const loss = formatFormula(addFormulas(slots.formula(formulas, parent), slots.formula(formulas, child), -1));
    const facts = nodeFacts(scored, child, hypothesis.adduct);
    return { parent: order.indexOf(parent), ...facts, loss, ...node, lossScore: edge.score, lossTerms: edge.terms };
  };
  const root = {
    parent: null,
    ...nodeFacts(scored, top, hypothesis.adduct),
    loss: null,
    ...own,
    lossScore: 0,
    lossTerms: {},
  };
  return [root, ...links.map(describeLink)];
}

function unexplainedPeaks(
  { prepared, choices }: ScoredCandidates,
  root: number,
  tree: readonly TreeNode[],
): UnexplainedPeak[] {
  const explained = new Set(tree.map(({ peak }) => peak));
  const hasSubformula = (peak: number): boolean =>
    choices[root * prepared.usable.length + prepared.usable.indexOf(peak)] >= 0;
  const unexplained: UnexplainedPeak[] = [];
  for (const [peak, { mz, setAside }] of prepared.all.entries()) {
    if (!explained.has(peak))
      unexplained.push({ peak, mz, reason: setAside ?? (hasSubformula(peak) ? 'low-score' : 'no-subformula') });
  }
  return unexplained;
}

function sumTerms(tree: readonly TreeNode[]): ScoreTerms {
  const sums: Record<string, number> = {};
  for (const { terms, lossTerms } of tree) {
    for (const part of [terms, lossTerms]) for (const name in part) sums[name] = (sums[name] ?? 0) + part[name];
  }
  return sums;
}

function median(values: readonly number[]): number | null {
  const sorted = values.toSorted((a, b) => a - b);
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
  { slots, formulas, firstRoot, precursor }: Vertices,
  root: number,
  mz: number,
): PatternPeak[] {
  if (precursor.pattern.length === 0) return [];
  const peaks = isotopePattern(slots.formula(formulas, firstRoot + root), precursor.pattern.length + 1);
  return toTallest(peaks.map(({ shift, abundance }) => ({ mz: mz + shift, intensity: abundance })));
}

export function annotateCandidate(
  scored: ScoredCandidates,
  entry: Entry,
  rank: number,
  confidence: number | null,
): Candidate {
  const { hypothesis, own, state } = entry;
  const { slots, peaks } = scored.vertices;
  const tree = annotateTree(scored, entry);
  const [root, ...fragments] = tree;
  return {
    rank,
    formula: formatFormula(slots.formula(hypothesis.molecule, 0)),
    adduct: hypothesis.adduct.name,
    ionFormula: root.ionFormula,
    calculatedMz: root.calculatedMz,
    massErrorPpm: root.massErrorPpm,
    score: own + state.weight,
    treeScore: state.weight,
    isotopeScore: root.terms.isotopes ?? null,
    isotopePattern: predictedPattern(scored.vertices, state.root, root.calculatedMz),
    terms: sumTerms(tree),
    optimal: state.optimal,
    upperBound: own + Math.max(state.upperBound, state.weight),
    confidence,
    explainedPeaks: fragments.length,
    explainedIntensity: peaks.length === 0 ? null : totalIntensity(fragments.toReversed()) / totalIntensity(peaks),
    medianFragmentErrorPpm: median(fragments.map(({ massErrorPpm }) => Math.abs(massErrorPpm))),
    tree,
    unexplained: unexplainedPeaks(scored, state.root, tree),
  };
}
