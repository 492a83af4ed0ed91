import type { Bounds } from '../identify/bounds/bounds.js';
import { addLogEmphasis, addPeak, EdgeTerms } from '../identify/fragments/edge-terms.js';
import { ContextInputs, ROW_INPUTS, WHOLE_INPUTS } from '../identify/scoring/context-inputs.js';
import { Tally } from '../identify/scoring/tally.js';
import type { Entry } from '../identify/trees/proof.js';
import type { Sample } from './sample.js';

/** All numbers name sums, but for the peaks. */
interface Rival {
  readonly own: number;
  /** Pairs of a peak and its difference to the root. */
  readonly differences: Int32Array;
  /**
   * Triples of a peak, a fragment and its loss, by peak. Besides its tree, a rival has every peak's best edge from the
   * root: the best may change with the weights.
   */
  readonly explanations: Int32Array;
  /** The inputs of the term `context`; empty unless they were asked for, or without a choice. */
  readonly context: Float32Array;
}

/** One spectrum's best candidates, reduced to sums of weights. Rival 0 is the answer. */
export interface Example {
  readonly sample: Sample;
  /** Sum s has the terms first[s] … first[s + 1] − 1. Sum 2p is the log emphasis of peak p, and 2p + 1 its own score. */
  readonly first: Int32Array;
  readonly indices: Int32Array;
  readonly factors: Float32Array;
  readonly peaks: number;
  readonly rivals: readonly Rival[];
}

/** The first of the entries is the answer. */
export function recordExample(
  sample: Sample,
  { scene, terms }: Bounds,
  entries: readonly Entry[],
  withContext = false,
): Example {
  const { peakOf, firstRoot } = scene.vertices;
  const [first, indices, factors]: number[][] = [[0], [], []];
  const tally = new Tally(scene.conditions.model.weights, (index, factor) => {
    indices.push(index);
    factors.push(factor);
  });
  const record = (add: () => void): number => {
    add();
    return first.push(indices.length) - 2;
  };
  const known = new Map<number, number>();
  const recordOnce = (key: number, add: () => void): number => {
    if (!known.has(key)) known.set(key, record(add));
    return known.get(key) as number;
  };

  const peaks = scene.peaks.length;
  for (let peak = 0; peak < peaks; peak++) {
    record(() => addLogEmphasis(tally, peak, scene));
    record(() => addPeak(tally, peak, scene));
  }
  const edges = new EdgeTerms(scene, scene.vertices);
  const inputs = new ContextInputs(scene);
  const rivals = entries.map(({ candidate, tree }) => {
    const chosen = tree.choices.fragments;
    const own = record(() => {
      terms.addEarly(tally, candidate);
      terms.addLate(tally, candidate, chosen);
    });
    const differences = chosen.flatMap((child) => [
      peakOf[child],
      record(() => edges.addDifference(tally, tree.root, child)),
    ]);
    const links = Array.from(tree.links).concat(chosen.flatMap((child) => [firstRoot + tree.root, child]));
    const explanations = Array.from({ length: links.length / 2 }, (_, link) => {
      const [parent, child] = [links[2 * link], links[2 * link + 1]];
      const fragment = recordOnce(child, () => edges.addFragment(tally, child));
      return [
        peakOf[child],
        fragment,
        recordOnce((parent + 1) * peakOf.length + child, () => edges.addLoss(tally, parent, child)),
      ];
    });
    const rows = withContext && chosen.length > 0 ? inputs.write(candidate, chosen) : 0;
    return {
      own,
      context: new Float32Array(inputs.values.subarray(0, rows && WHOLE_INPUTS.length + rows * ROW_INPUTS.length)),
      differences: new Int32Array(differences),
      explanations: new Int32Array(explanations.sort((a, b) => a[0] - b[0]).flat()),
    };
  });
  return {
    sample,
    first: new Int32Array(first),
    indices: new Int32Array(indices),
    factors: new Float32Array(factors),
    peaks,
    rivals,
  };
}
