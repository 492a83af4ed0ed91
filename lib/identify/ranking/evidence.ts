// What speaks for the best candidate on its own account. Scores tell only which candidate is better than another.
import { I, P, SLOTS } from '../../engine/chemistry-kernels.js';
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
    Number(conditions.instrument === 'orbitrap'),
    Number(conditions.instrument === 'qtof'),
    conditions.charge / 2,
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
    ...fromCandidate(scored, ranking[0], best),
  ];
}
