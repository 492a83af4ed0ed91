import type { Crew, Doubt, Dual } from '../../engine/dual.js';
import type { Engine } from '../../engine/engine.js';
import type { Instance } from '../../engine/instance.js';
import { reduceInstance } from '../../reduce/run.js';
import type { Ledger, Search } from '../search.js';
import { Branching, type Leftover } from './branching.js';
import { Descent, type Setting, type Standing } from './descent.js';
import { Dive } from './dive.js';
import type { Thresholds } from './thresholds.js';

/** The most that HiGHS takes, as in lp/relaxation.ts, which loads only when it is needed. */
const MOST_LP_VERTICES = 200_000;
const SPARSE = { edgesPerColor: 8, verticesPerColor: 1.1 };
const HEURISTIC = { leastSweeps: 28, mostRounds: 16, goodGap: 0.005, leastWork: 5e7, workPerEdge: 300 };

export function runRound(descent: Descent, crew: Crew, search: Ledger): void {
  const round = descent.plan();
  descent.accept(round, crew.run([round], search.stop)[0]);
  search.tighten(descent.bound);
}

function endRoot(dual: Dual, edgesBefore: number, search: Search): void {
  search.stats.edgesRemoved += edgesBefore - dual.edgeCount();
  search.endStage('dual', dual);
}

/** With a colour per vertex and few edges, the LP is small and needs few cuts, whereas rows of prices grow long. */
function suitsCuts({ shape: { vertices, colors }, thresholds }: Setting, edges: number): boolean {
  const isSparse = edges <= SPARSE.edgesPerColor * colors && vertices <= SPARSE.verticesPerColor * colors;
  return isSparse && colors >= thresholds.sparseColors && vertices <= MOST_LP_VERTICES;
}

interface DualJob extends Omit<Setting, 'shape'> {
  readonly threads: () => number;
  readonly keepsAllTrees: boolean;
}

function jobOf(search: Search, thresholds: Thresholds): DualJob {
  return { search, thresholds, threads: () => search.threads, keepsAllTrees: false };
}

export async function withDual(
  engine: Engine,
  instance: Instance,
  { search, thresholds, threads, keepsAllTrees }: DualJob,
  work: (setting: Setting, dual: Dual, crew: Crew) => Promise<void>,
): Promise<void> {
  const dual = engine.startDual(instance, search.stop, keepsAllTrees);
  if (dual === undefined) return;
  const crew = engine.startCrew(threads);
  try {
    await work({ search, shape: dual.shape(), thresholds }, dual, crew);
  } finally {
    crew.dispose();
    dual.dispose();
  }
}

/** The vertices to split on; undefined if the search has ended. */
function descend(root: Descent, crew: Crew, search: Search): Doubt[] | undefined {
  let doubts: Doubt[] | undefined;
  while (doubts === undefined && !search.shouldStop()) {
    runRound(root, crew, search);
    if (!search.isSettled()) doubts = root.doubtsToSplit();
  }
  return doubts;
}

/** Returns whether the leftovers are all that is still open. */
function descendAndBranch(setting: Setting, dual: Dual, crew: Crew, search: Search, leftovers: Leftover[]): boolean {
  const edgesBefore = dual.edgeCount();
  const root = new Descent(setting, { dual, bound: search.upperBound });
  let doubts = descend(root, crew, search);
  if (doubts?.length && dual.edgeCount() > setting.thresholds.edgesPerColorToDive * setting.shape.colors) {
    const weightBefore = search.weight;
    diveOnce(setting, crew, search, root.last as Standing);
    if (search.weight > weightBefore) doubts = descend(root, crew, search);
  }
  endRoot(dual, edgesBefore, search);
  if (!doubts?.length) return false;
  const isComplete = new Branching(setting, crew, root.last as Standing).run(root, doubts, leftovers);
  search.endStage('branch', dual);
  return isComplete;
}

/** HiGHS and the code around it load only here. */
async function cutLeftovers(engine: Engine, leftovers: readonly Leftover[], search: Search): Promise<void> {
  const { solveWithCuts } = await import('../lp/cuts.js');
  for (const [index, { instance, bound }] of leftovers.entries()) {
    if (search.shouldStop()) break;
    const boundOfOthers = Math.max(...leftovers.slice(index + 1).map((other) => other.bound));
    const part = search.part(bound, boundOfOthers);
    await solveWithCuts(engine, instance, part);
    if (!part.isSettled()) break;
    // The next part knows nothing of this one.
    search.discardPart(part);
  }
  search.endStage('cuts', leftovers[0].instance);
}

/** The method `auto`: settles the search by the route that suits the graph, unless its stop comes first. */
export function solveExactly(
  engine: Engine,
  instance: Instance,
  search: Search,
  thresholds: Thresholds,
): Promise<void> {
  return withDual(engine, instance, jobOf(search, thresholds), async (setting, dual, crew) => {
    const leftovers: Leftover[] = [];
    try {
      const isSparse = suitsCuts(setting, dual.edgeCount());
      const isComplete = !isSparse && descendAndBranch(setting, dual, crew, search, leftovers);
      if (search.shouldStop()) return;
      if (!isComplete) {
        for (const leftover of leftovers.splice(0)) leftover.instance.dispose();
        leftovers.push({ instance: dual.instance(), bound: Infinity });
      }
      // As in the method `cuts`. It finds a little more than the pruning on load, at a fraction of the cost of one LP.
      if (isSparse)
        search.stats.edgesRemoved += reduceInstance(engine, leftovers[0].instance, 'r1', search.stop).edgesRemoved;
      await cutLeftovers(engine, leftovers, search);
    } finally {
      for (const leftover of leftovers) leftover.instance.dispose();
    }
  });
}

function diveOnce(setting: Setting, crew: Crew, search: Search, from: Standing): void {
  const dive = new Dive(setting, from);
  try {
    for (let rounds = 0; dive.round && rounds < HEURISTIC.mostRounds && !search.shouldStop(); rounds++) {
      dive.accept(dive.round, crew.run([dive.round], search.stop)[0]);
    }
  } finally {
    dive.dispose();
  }
}

/** The method `heuristic`: a few rounds. A large graph gets more, within O(m) work, and a dive and a greedy tree. */
export function solveRoughly(
  engine: Engine,
  instance: Instance,
  search: Search,
  thresholds: Thresholds,
): Promise<void> {
  return withDual(engine, instance, jobOf(search, thresholds), async (setting, dual, crew) => {
    const edges = dual.edgeCount();
    const isLarge = edges > thresholds.smallEdges || setting.shape.colors > thresholds.smallColors;
    const wantsMore = (): boolean =>
      isLarge && !search.shouldStop() && search.weight < (1 - HEURISTIC.goodGap) * search.upperBound;
    const root = new Descent(setting, { dual, bound: search.upperBound });
    const hasWorkLeft = (): boolean => root.work < HEURISTIC.leastWork + HEURISTIC.workPerEdge * edges;
    while (search.stats.iterations < HEURISTIC.leastSweeps && hasWorkLeft() && !search.shouldStop())
      runRound(root, crew, search);
    while (root.rounds < HEURISTIC.mostRounds && hasWorkLeft() && wantsMore()) runRound(root, crew, search);
    if (wantsMore() && !suitsCuts(setting, edges)) diveOnce(setting, crew, search, root.last as Standing);
    if (wantsMore()) await (await import('../lp/greedy.js')).offerGreedyTree(instance, search);
    endRoot(dual, edges, search);
  });
}
