import { checkInteger, checkIsObject, checkNumber } from '../support/check.js';
import { explainPeaks, type Fragment } from './generate/fragments.js';
import { isPartOf, scoreLoss } from './generate/losses.js';
import { Random } from './generate/random.js';
import type { Graph } from './graph.js';
import { MOST_EDGES } from './limits.js';

export interface GenerateOptions {
  /** The same options always give the same graph. Default: 1. */
  readonly seed?: number;
  /** Default: five per colour. */
  readonly vertices?: number;
  /** The root's included. Default: 40, or the number of vertices if that is less. */
  readonly colors?: number;
  /** Thins the edges to about this many. By default every sub-formula has one: about a third of all pairs. */
  readonly edges?: number;
  /** Added to every weight. At 0, the default, about 1 % of the edges are positive; 2 to 4 give much harder graphs. */
  readonly bonus?: number;
}

const MOST_GENERATED_VERTICES = 200_000;
const MOST_GENERATED_COLORS = 10_000;

function withDefaults(options: GenerateOptions): Required<GenerateOptions> {
  checkIsObject('options', options);
  if (options.vertices !== undefined) checkInteger('vertices', options.vertices, 2, MOST_GENERATED_VERTICES);
  const mostColors = Math.min(options.vertices ?? Infinity, MOST_GENERATED_COLORS);
  const colors = checkInteger('colors', options.colors ?? Math.min(40, mostColors), 2, mostColors);
  return {
    seed: checkInteger('seed', options.seed ?? 1, 0, 2 ** 32 - 1),
    vertices: options.vertices ?? 5 * colors,
    colors,
    edges: checkInteger('edges', options.edges ?? MOST_EDGES, 1, MOST_EDGES),
    bonus: checkNumber('bonus', options.bonus ?? 0, -1000, 1000),
  };
}

/** The chance that a possible edge must have, for about `wanted` of them to be kept. */
function keepChance(random: Random, fragments: Fragment[], colors: Int32Array, wanted: number): number {
  const samples = Math.min(200_000, 4 * fragments.length ** 2);
  let hits = 0;
  for (let sample = 0; sample < samples; sample++) {
    const tail = random.below(fragments.length);
    const head = random.below(fragments.length);
    if (tail > 0 && colors[tail] < colors[head] && isPartOf(fragments[head], fragments[tail])) hits++;
  }
  const possible = ((hits + 1) / samples) * fragments.length ** 2;
  return Math.min(1, Math.max(wanted, 1e-9) / possible);
}

/** Calls `visit` for every edge, by head: from the root, from the true parent, and from a share of the other wholes. */
function forEachEdge(
  random: Random,
  peaks: Fragment[][],
  chance: number,
  visit: (tail: number, head: number) => void,
): void {
  const fragments = peaks.flat();
  const vertexOf = new Map(fragments.map((fragment, vertex) => [fragment, vertex]));
  const step = (): number => (chance === 1 ? 1 : Math.ceil(Math.log(random.uniform()) / Math.log1p(-chance)));
  let head = 1;
  for (const peak of peaks.slice(1)) {
    const firstOfPeak = head;
    for (const fragment of peak) {
      const parent = vertexOf.get(fragment.parent ?? fragments[0]) as number;
      visit(0, head);
      if (parent > 0) visit(parent, head);
      for (let tail = step(); tail < firstOfPeak; tail += step()) {
        if (tail !== parent && isPartOf(fragment, fragments[tail])) visit(tail, head);
      }
      head++;
    }
  }
}

/**
 * A synthetic graph that resembles a fragmentation graph. Colours are peaks, vertices are formulas that could explain
 * them, and edges lead to sub-formulas. A tree of common losses lies hidden among decoys. Time is linear in the edges.
 *
 * @example generateGraph({ seed: 7, vertices: 800, colors: 130 })
 */
export function generateGraph(options: GenerateOptions = {}): Graph {
  const { seed, vertices, colors: colorCount, edges, bonus } = withDefaults(options);
  const random = new Random(seed);
  const peaks = explainPeaks(random, colorCount, vertices);
  const fragments = peaks.flat();
  const colors = Int32Array.from(peaks.flatMap((peak, color) => peak.map(() => color)));
  const chance = keepChance(random, fragments, colors, Math.min(edges, 0.9 * MOST_EDGES) - vertices - colorCount / 2);

  // Two passes over the same random numbers: one counts, so that the other can fill arrays of the right size.
  let edgeCount = 0;
  forEachEdge(new Random(~seed), peaks, chance, () => edgeCount++);
  const from = new Int32Array(edgeCount);
  const to = new Int32Array(edgeCount);
  const weights = new Float64Array(edgeCount);
  let edge = 0;
  forEachEdge(new Random(~seed), peaks, chance, (tail, head) => {
    const loss = Math.max(-30, scoreLoss(fragments[tail], fragments[head]));
    from[edge] = tail;
    to[edge] = head;
    // Adding 0 turns −0 into 0.
    weights[edge++] = Math.round((fragments[head].score + loss + 0.3 * random.normal() + bonus) * 1e6) / 1e6 + 0;
  });
  return { colors, from, to, weights, root: 0, colorCount };
}
