// What speaks for the best candidate on its own account. Scores tell only which candidate is better than another.
import { I, P, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation } from '../../engine/ts/chemistry/formula.js';
import type { Candidate } from '../result.js';
import { traitsOf } from '../scoring/adduct-families.js';
import { logSubformulas } from '../scoring/ion-terms.js';
import { LostAtoms } from '../scoring/loss-terms.js';
import { Tally } from '../scoring/tally.js';
import { onePpm } from '../spectrum/tolerance.js';
import { type Doubt, judgeEvidence, RIVALS } from './confidence.js';
import { type Entry, type ScoredCandidates, scoreOf } from './scored-candidates.js';

/** A lead of this much is as good as having no rival. */
const LARGEST_LEAD = 20;
/** In Da. The tables know most differences up to this, and few beyond. */
const NEAR_MASS = 130;
/** With so many peaks, one this tall, a formula needs this share of their intensity, or this much from its isotope pattern. */
const SUPPORT = { peaks: 2, height: 0.5, intensity: 0.03, isotopeScore: 3 };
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
function fromDifferences(scored: ScoredCandidates, { state }: Entry): number[] {
  const { vertices } = scored;
  const { peakOf, firstRoot, bonds, conditions, mz, precursor } = vertices;
  const { weights, differenceStart } = conditions.model;
  const links = scored.linksOf(state);
  const lost = new LostAtoms(vertices);
  const tally = new Tally(weights);
  let [total, oversaturated, listed, common, nearTotal, nearCommon] = [0.3, 0, 0, 0, 0.3, 0];
  for (let at = 1; at < links.length; at += 2) {
    const peak = peakOf[links[at]];
    const gain = scored.peakTerms.gains[peak];
    // A saturated molecule, such as water, is a loss with none of this excess.
    const excess = -doubledUnsaturation(lost.between(firstRoot + state.root, links[at]).counts, 0, bonds);
    if (lost.addListed(tally, differenceStart, 0)) listed += gain;
    lost.addListed(tally);
    const score = gain * tally.take();
    total += gain;
    oversaturated += gain * Math.min(Math.max(excess, 0), 6);
    common += score;
    if (precursor.mz - mz[peak] > NEAR_MASS) continue;
    nearTotal += gain;
    nearCommon += score - gain * Math.min(Math.max(excess, 0), 2);
  }
  return [
    2 * Math.sqrt(oversaturated / total),
    (3 * listed) / total - 1.5,
    (2 * common) / total - 1,
    nearCommon / nearTotal,
    Math.log(nearTotal) / 2,
  ];
}

/** The losses from the root: their mean score, by the gains of all that hangs from each, and the best. */
function fromFirstLosses(
  { vertices: { prepared, precursor }, peakTerms }: ScoredCandidates,
  { tree }: Candidate,
): number[] {
  const gains = tree.map(({ peak }, place) =>
    place === 0 ? 0 : peakTerms.gains[prepared.usable.indexOf(peak as number)],
  );
  const carried = [...gains];
  let [sum, best, logMass, direct] = [0, -1, 0, 0];
  for (let place = tree.length - 1; place > 0; place--) {
    const { parent, lossTerms, mz } = tree[place];
    carried[parent as number] += carried[place];
    if (parent !== 0) continue;
    const score = (lossTerms.lossFormula + (lossTerms.commonLoss ?? 0)) / gains[place];
    sum += carried[place] * score;
    best = Math.max(best, score);
    logMass += carried[place] * Math.log(Math.max(precursor.mz - mz, 10) / 50);
    direct += gains[place];
  }
  const total = carried[0] + 0.3;
  return [sum / total - 0.5, Math.asinh(best - 1), logMass / total, (3 * direct) / total - 1];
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
    ...fromDifferences(scored, ranking[0]),
    ...fromFirstLosses(scored, best),
    ...fromCandidate(scored, ranking[0], best),
  ];
}

/** The network's judgement. But a formula that rests on its mass alone, against all fragments, is never more likely than not. */
export function doubtOf(scored: ScoredCandidates, ranking: readonly Entry[], best: Candidate): Doubt {
  const { conditions, peaks } = scored.vertices;
  const { network } = conditions.model.source.confidence;
  const doubt = judgeEvidence(network, evidenceFor(scored, ranking, best));
  const isSupported =
    (best.explainedIntensity ?? 1) >= SUPPORT.intensity || (best.isotopeScore ?? 0) >= SUPPORT.isotopeScore;
  // Weak peaks beside a precursor that did not break are noise, and speak against nothing.
  const isContradicted =
    peaks.length >= SUPPORT.peaks && peaks.some(({ relativeIntensity }) => relativeIntensity >= SUPPORT.height);
  if (isSupported || !isContradicted || network.length === 0) return doubt;
  return { ...doubt, logOdds: Math.max(doubt.logOdds, 0) };
}
