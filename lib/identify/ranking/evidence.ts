// What speaks for the best candidate on its own account. Scores tell only which candidate is better than another.
import { I, P, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation } from '../../engine/ts/chemistry/formula.js';
import type { Candidate } from '../result.js';
import { traitsOf } from '../scoring/adduct-families.js';
import { logSubformulas } from '../scoring/ion-terms.js';
import { onePpm } from '../spectrum/tolerance.js';
import { RIVALS } from './confidence.js';
import { type Entry, type ScoredCandidates, scoreOf } from './scored-candidates.js';

/** A lead of this much is as good as having no rival. */
const LARGEST_LEAD = 20;
/** These terms count by their mean over the explained peaks. */
const FRAGMENT_TERMS = [
  'massError',
  'fragmentFormula',
  'commonFragment',
  'lossMassError',
  'commonLoss',
  'commonDifference',
];
const OWN_TERMS = ['calibration', 'elementSupport', 'adductEvidence'];

function fromSpectrum({ vertices: { conditions, precursor, prepared, peaks }, count }: ScoredCandidates): number[] {
  return [
    2 * Math.log(precursor.mz / 400),
    Math.log((peaks.length + 1) / 15),
    Math.min(Math.log((prepared.all.length + 1) / (peaks.length + 2)), 3),
    Math.log(Math.min(count, 2000) / 200) / 2,
    Number(prepared.precursor !== null),
    Number(precursor.pattern.length > 0),
    Number(conditions.adducts.length > 1),
  ];
}

function fromTree({ vertices, peakTerms: { gains } }: ScoredCandidates, best: Candidate): number[] {
  const { peaks, prepared, precursor, conditions } = vertices;
  const isExplained = new Set(best.tree.map(({ peak }) => peak));
  let allGains = 1e-9;
  let gained = 0;
  let heavyGains = 0;
  let heavyGained = 0;
  for (let peak = 0; peak < peaks.length; peak++) {
    const share = isExplained.has(prepared.usable[peak]) ? gains[peak] : 0;
    allGains += gains[peak];
    gained += share;
    // Light fragments fit almost any formula.
    if (peaks[peak].mz < precursor.mz / 2) continue;
    heavyGains += gains[peak];
    heavyGained += share;
  }
  return [
    2 * (best.explainedIntensity ?? 0.5) - 1,
    (2 * gained) / allGains - 1,
    (2 * heavyGained - heavyGains) / (heavyGains + 0.3),
    Math.log((best.explainedPeaks + 1) / 10),
    Math.asinh(best.treeScore / 5) - 2,
    Math.sqrt((best.medianFragmentErrorPpm ?? 2) * conditions.errorScale) - 1.5,
    ...FRAGMENT_TERMS.map((name) => Math.asinh((2 * (best.terms[name] ?? 0)) / (gained + 0.3))),
  ];
}

/** The fragments of a wrong precursor still explain each other, but what they lack of it makes no sense. */
function fromRoot(scored: ScoredCandidates, { state }: Entry, best: Candidate): number[] {
  const { formulas, bonds, peakOf, firstRoot, prepared } = scored.vertices;
  const { gains } = scored.peakTerms;
  const unsaturationOf = (vertex: number): number => doubledUnsaturation(formulas, vertex * SLOTS, bonds);
  const links = scored.linksOf(state);
  let total = 0.3;
  let oversaturated = 0;
  let worst = 0;
  for (let at = 1; at < links.length; at += 2) {
    // A saturated molecule, such as water, is a loss with none of this excess.
    const excess = Math.min(unsaturationOf(links[at]) - unsaturationOf(firstRoot + state.root) - 2, 6);
    total += gains[peakOf[links[at]]];
    if (excess > 0) oversaturated += gains[peakOf[links[at]]] * excess;
    worst = Math.max(worst, excess);
  }
  const firstLosses = best.tree
    .filter(({ parent }) => parent === 0)
    .map(
      ({ peak, lossTerms }) =>
        (lossTerms.lossFormula + (lossTerms.commonLoss ?? 0)) / gains[prepared.usable.indexOf(peak as number)],
    );
  return [
    2 * Math.sqrt(oversaturated / total),
    worst / 2,
    Math.asinh(firstLosses[0] ?? 0),
    Math.asinh(Math.max(-1, ...firstLosses) - 1),
  ];
}

function fromCandidate({ vertices, hypotheses }: ScoredCandidates, entry: Entry, best: Candidate): number[] {
  const { precursor, conditions, formulas, firstRoot } = vertices;
  const { families } = traitsOf(entry.adduct);
  const molecule = hypotheses.molecules.subarray(entry.hypothesis * SLOTS);
  const error = (Math.abs(precursor.mz - best.calculatedMz) / onePpm(precursor.mz)) * conditions.errorScale;
  return [
    Math.asinh((hypotheses.ratings[entry.hypothesis] + 7) / 3),
    Math.sqrt(error) - 1.5,
    Math.asinh((best.isotopeScore ?? 0) / 3),
    (logSubformulas(formulas, firstRoot + entry.state.root) - 9) / 2,
    molecule.subarray(P, I + 1).filter(Boolean).length - 0.5,
    Number(families.includes('metal')),
    Number(families.includes('multimer')),
    Number(families.includes('cation') || families.includes('anion')),
    Number(families.includes('protonated') || families.includes('deprotonated')),
    ...OWN_TERMS.map((name) => Math.asinh((best.terms[name] ?? 0) / 2)),
  ];
}

/** The inputs of the confidence's network, each of about size 1. `best` is the first of the ranking. */
export function evidenceFor(scored: ScoredCandidates, ranking: readonly Entry[], best: Candidate): number[] {
  const leadOver = (place: number): number =>
    Math.asinh(place < ranking.length ? Math.min(best.score - scoreOf(ranking[place]), LARGEST_LEAD) : LARGEST_LEAD) -
    2;
  return [
    leadOver(1),
    leadOver(RIVALS - 1),
    ...fromSpectrum(scored),
    ...fromTree(scored, best),
    ...fromRoot(scored, ranking[0], best),
    ...fromCandidate(scored, ranking[0], best),
  ];
}
