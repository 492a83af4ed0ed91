// The heaviest tree that holds some vertices, by rewarding each with a prize. A tree's weight less the total of all
// prizes is its true weight if it holds them all, so a bound on the one is a bound on the other, whatever the prize; and
// a best tree that wins them all is the answer. Otherwise the prize is raised, until the bound falls below the weight of
// any tree. It starts low, since the rounding errors of bounds grow with it.
import type { Graph } from '../graph/graph.js';
import type { Stop } from '../support/stop.js';
import { type Allowed, dearestPath, withPrizes } from './constraints.js';
import type { Progress, SolveOptions } from './options.js';
import { addStats, emptyStats, type Found } from './result.js';
import { Search } from './search.js';
import { leastWeight, simpleBound } from './simple-bound.js';

const RAISE = 16;

export function infeasible(stats = emptyStats()): Found {
  return { status: 'infeasible', tree: undefined, upperBound: -Infinity, stats };
}

/** `settle` runs the stages of a solve. The tree is in the edge numbers of `allowed.graph`. */
export async function solveRequiring(
  allowed: Allowed,
  options: SolveOptions,
  stop: Stop,
  settle: (graph: Graph, search: Search) => Promise<void>,
): Promise<Found> {
  const start = performance.now();
  const needed = dearestPath(allowed) + simpleBound(allowed.graph);
  if (needed === Infinity) return infeasible();
  const lightest = leastWeight(allowed.graph);
  const stats = emptyStats();
  let tree: Int32Array | undefined;
  let [weight, upperBound] = [-Infinity, Infinity];

  function note(search: Search, { upperBound: bound }: Progress): void {
    const isBetter = search.winsAllPrizes && search.netWeight > weight;
    if (!isBetter && bound >= upperBound) return;
    if (isBetter) [tree, weight] = [search.tree.filter((edge) => edge < allowed.graph.to.length), search.netWeight];
    upperBound = Math.max(weight, Math.min(upperBound, bound));
    options.onProgress?.({ weight, upperBound, seconds: (performance.now() - start) / 1000 });
  }

  for (let each = needed > 0 ? 2 ** (Math.floor(Math.log2(needed)) + 1) : 1; ; each *= RAISE) {
    const graph = withPrizes(allowed, each);
    const prizes = { count: allowed.required.length, each, floor: lightest - each / 4 };
    const own = {
      ...options,
      get threads(): number | undefined {
        return options.threads;
      },
      onProgress: (progress: Progress): void => note(search, progress),
    };
    const search: Search = new Search(graph, own, stop, prizes);
    await settle(graph, search);
    addStats(stats, search.stats);
    const status = search.status();
    if (upperBound < lightest) return infeasible(stats);
    if (search.winsAllPrizes || status === 'below-min-weight') return { status, tree, upperBound, stats };
    if (stop.reached()) return { status: 'time-limit', tree, upperBound, stats };
  }
}
