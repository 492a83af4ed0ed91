import { type Entry, linksOf } from '../../lib/identify/ranking/scored-candidates.js';
import { addDifference, addLoss } from '../../lib/identify/scoring/loss-terms.js';
import { Tally } from '../../lib/identify/scoring/tally.js';
import type { Found } from './search.js';

/** A way to explain a peak: the sums that score the fragment and its loss. */
interface Explanation {
  readonly peak: number;
  readonly fragment: number;
  readonly loss: number;
}

interface Rival {
  readonly own: number;
  readonly differences: readonly { readonly peak: number; readonly sum: number }[];
  /** By peak. Besides its tree, it has every peak's best edge from the root: the best may change with the weights. */
  readonly explanations: readonly Explanation[];
}

/** One spectrum's best candidates, reduced to sums of weights. Rival 0 is the answer. */
export interface Example {
  /** Sum s has the terms first[s] … first[s + 1] − 1. Sum 2p is the log gain of peak p, and 2p + 1 its own score. */
  readonly first: Int32Array;
  readonly indices: Int32Array;
  readonly factors: Float32Array;
  readonly peaks: number;
  readonly rivals: readonly Rival[];
}

export function recordExample({ scored, best }: Found, truth: Entry): Example {
  const { vertices, fragmentTerms, candidateTerms } = scored;
  const [first, indices, factors]: number[][] = [[0], [], []];
  const tally = new Tally(vertices.conditions.model.weights, (index, factor) => {
    indices.push(index);
    factors.push(factor);
  });
  const known = new Map<string, number>();
  const record = (key: string, add: () => void): number => {
    if (!known.has(key)) {
      add();
      known.set(key, first.push(indices.length) - 2);
    }
    return known.get(key) as number;
  };

  const peaks = vertices.peaks.length;
  for (let peak = 0; peak < peaks; peak++) {
    record(`gain ${peak}`, () => fragmentTerms.addLogGain(tally, peak));
    record(`peak ${peak}`, () => fragmentTerms.addPeak(tally, peak));
  }
  const rivals = [truth, ...best.filter((entry) => entry !== truth)].map(({ hypothesis, state }, place) => {
    const own = record(`own ${place}`, () => {
      candidateTerms.addMolecule(tally, hypothesis);
      candidateTerms.addIon(tally, state.root);
    });
    const direct = candidateTerms.choicesOf(state.root);
    const differences = direct.map((child) => ({
      peak: vertices.peakOf[child],
      sum: record(`${state.root} less ${child}`, () => addDifference(tally, vertices, state.root, child)),
    }));
    const links = [...linksOf(scored, state), ...direct.map((child) => [vertices.firstRoot + state.root, child])];
    const explanations = links.map(([parent, child]) => ({
      peak: vertices.peakOf[child],
      fragment: record(`${child}`, () => fragmentTerms.addFormula(tally, child)),
      loss: record(`${parent} ${child}`, () => addLoss(tally, vertices, parent, child)),
    }));
    return { own, differences, explanations: explanations.sort((a, b) => a.peak - b.peak) };
  });
  return {
    first: new Int32Array(first),
    indices: new Int32Array(indices),
    factors: new Float32Array(factors),
    peaks,
    rivals,
  };
}
