import type { FlowKernels } from '../../engine/flow.js';
import type { Instance } from '../../engine/instance.js';
import type { Search } from '../search.js';
import { checkClassicSize } from './classic-model.js';
import { solveWithCuts } from './cuts.js';
import { scaleFor } from './highs.js';
import { runMip } from './mip-thread.js';
import type { Network } from './network.js';
import { prepare, pruningLevel, type Start } from './pruning.js';
import { roundToTree } from './rounding.js';
import { untilStopped } from './stopped.js';

/** Presolve and the search take well over 100 bytes per non-zero, of a heap of 2 GiB. */
const MOST_ENTRIES = 12_000_000;
/** Costs are scaled so that the best conceivable tree weighs about 2 to this power. */
const COST_BITS = 20;
/** How far a bound from HiGHS is distrusted, in its own scale: many times its tolerances of 1e-6 and 1e-7. */
const DOUBT = 2 ** -15;

function vertexValues({ color, head }: Network, edgeValues: Float64Array): Float64Array {
  const values = new Float64Array(color.length);
  for (let edge = 0; edge < head.length; edge++) values[head[edge]] += edgeValues[edge];
  return values;
}

async function solveMip({ network, magnitude }: Start, search: Search): Promise<void> {
  const { color, colorCount, firstOut, head, weight } = network;
  const scale = scaleFor(magnitude, COST_BITS);
  await runMip({ color, colorCount, firstOut, head, weight, scale }, search.stop, (event) => {
    if (event.kind === 'solution')
      search.offer(roundToTree(network, vertexValues(network, event.values), 0.5, search.stop));
    if (event.kind !== 'bound') return true;
    const bound = event.bound + DOUBT / scale;
    search.tighten(bound);
    const isProven = bound <= pruningLevel(search, magnitude * 2 ** 7);
    if (isProven) {
      search.discard(bound);
      search.tighten(-Infinity);
    }
    // Once the best tree is proven, HiGHS is about to end by itself, and its thread can serve again.
    return !search.isSettled() || event.bound <= search.weight + DOUBT / scale;
  });
}

/**
 * Settles the search with the classic ILP, unless its stop comes first. Where HiGHS fails, or its precision falls short
 * because the optimum is tiny beside some weights, branch-and-cut completes the proof.
 */
export function solveClassic(engine: FlowKernels, instance: Instance, search: Search): Promise<void> {
  return untilStopped(async () => {
    const start = prepare(instance, search);
    if (start === undefined) return;
    checkClassicSize(start.network, MOST_ENTRIES, 'Use the method auto or cuts.');
    await solveMip(start, search);
    await solveWithCuts(engine, instance, search);
  });
}
