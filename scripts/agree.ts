// The long check that no "optimal" is false: seeded graphs against brute force, and larger ones against `cuts`, with
// thresholds that force every path of the search. Some have required and excluded vertices, and some are ranked. Every
// tenth must take the same steps on the other engine.
//
//   npm run test:million -- [count] [first seed]
import { isDeepStrictEqual } from 'node:util';
import type { BestTreesOptions, BestTreesResult, Graph, SolveOptions, SolveResult } from '../lib/index.js';
import { generateGraph, solve } from '../lib/index.js';
import type { Stop } from '../lib/support/stop.js';

type Result = SolveResult | BestTreesResult;
type Fault = string | undefined;

interface Support {
  readonly FORCED: Record<string, object>;
  readonly CountingStop: new (polls: number) => Stop;
  solveForced(graph: Graph, options: SolveOptions, forced: object, stop: Stop): Promise<SolveResult>;
  rankForced(graph: Graph, options: BestTreesOptions, forced: object, stop: Stop): Promise<BestTreesResult>;
  variedGraph(seed: number): Graph;
  listableGraph(seed: number): Graph;
  randomConstraints(seed: number, graph: Graph): SolveOptions;
  bruteForce(graph: Graph): number;
  allTrees(graph: Graph, constraints: SolveOptions): unknown;
  faultOf(result: Result, optimum: number, method?: string): Fault;
  faultOfConstrained(graph: Graph, result: Result, all: unknown): Fault;
  faultOfRanking(graph: Graph, result: Result, all: unknown, count: number): Fault;
  stepsOf(result: Result): unknown;
}

interface Case {
  readonly kind: 'plain' | 'constrained' | 'ranked';
  run(options: SolveOptions, stop: Stop): Promise<Result>;
  faultOf(result: Result): Fault;
}

// The tests' helpers have no types.
const HELPERS = ['forced-paths', 'graphs', 'all-trees'];
const support: Support = Object.assign(
  {},
  ...(await Promise.all(HELPERS.map((name) => import(`../test/support/${name}.js`)))),
);
// A solve on HiGHS takes as long as dozens of others, so its paths have fewer turns.
const PATHS = Object.entries(support.FORCED).flatMap((path) =>
  Array<typeof path>('lastPatience' in path[1] || 'sparseColors' in path[1] ? 1 : 9).fill(path),
);
/** Primes, so that each kind of case meets every path, both engines, and whole and real weights. */
const EVERY = { larger: 499, ranked: 13, constrained: 7, rankedWithConstraints: 3, twoThreads: 101 };
/** A search that does not end is a fault, too. It is not timed: a pause of the machine would look like one. */
const MOST_POLLS = 2_000_000;

function rankedCase(seed: number, forced: object): Case {
  const graph = support.listableGraph(seed);
  const count = 1 + (seed % 11);
  const constraints = seed % EVERY.rankedWithConstraints === 0 ? support.randomConstraints(seed, graph) : {};
  return {
    kind: 'ranked',
    run: (options, stop) => support.rankForced(graph, { ...options, ...constraints, count }, forced, stop),
    faultOf: (result) => support.faultOfRanking(graph, result, support.allTrees(graph, constraints), count),
  };
}

function constrainedCase(seed: number, forced: object): Case {
  const graph = support.listableGraph(seed);
  const constraints = support.randomConstraints(seed, graph);
  return {
    kind: 'constrained',
    run: (options, stop) => support.solveForced(graph, { ...options, ...constraints }, forced, stop),
    faultOf: (result) => support.faultOfConstrained(graph, result, support.allTrees(graph, constraints)),
  };
}

async function caseOf(seed: number, forced: object): Promise<Case> {
  const isLarger = seed % EVERY.larger === 0;
  if (!isLarger && seed % EVERY.ranked === 0) return rankedCase(seed, forced);
  if (!isLarger && seed % EVERY.constrained === 0) return constrainedCase(seed, forced);
  const graph = isLarger
    ? generateGraph({ seed, vertices: 100, colors: 25, bonus: seed % 3 })
    : support.variedGraph(seed);
  const optimum = isLarger ? (await solve(graph, { method: 'cuts' })).weight : support.bruteForce(graph);
  const method = 'smallEdges' in forced ? 'heuristic' : 'auto';
  return {
    kind: 'plain',
    run: (options, stop) => support.solveForced(graph, { ...options, method }, forced, stop),
    faultOf: (result) => support.faultOf(result, optimum, method),
  };
}

function faultOfBoth(check: Case, native: Result, twin: Result): Fault {
  if (native.status === 'time-limit') return 'the native search does not end';
  if (twin.status === 'time-limit') return 'the TypeScript search does not end';
  const differs = twin !== native && !isDeepStrictEqual(support.stepsOf(twin), support.stepsOf(native));
  return check.faultOf(native) ?? (differs ? 'the engines differ' : undefined);
}

const [count = 1_000_000, first = 0] = process.argv.slice(2).map(Number);
if (!Number.isInteger(count) || !Number.isInteger(first) || count < 1 || first < 0) {
  console.error('Usage: npm run test:million -- [count] [first seed]');
  process.exit(2);
}
const seen = { plain: 0, constrained: 0, ranked: 0, infeasible: 0, branched: 0, 'went to HiGHS': 0, faults: 0 };
for (let done = 1, seed = first; done <= count; done++, seed++) {
  const [path, forced] = PATHS[seed % PATHS.length];
  const check = await caseOf(seed, forced);
  const threads = seed % EVERY.twoThreads === 0 ? 2 : 1;
  const result = await check.run({ engine: 'native', threads }, new support.CountingStop(MOST_POLLS));
  const twin = seed % 10 === 0 ? await check.run({ engine: 'ts' }, new support.CountingStop(MOST_POLLS)) : result;
  const fault = faultOfBoth(check, result, twin);
  if (fault !== undefined) console.error(`Seed ${seed}, ${check.kind}, ${path}: ${fault}`);
  seen[check.kind]++;
  seen.infeasible += Number(result.status === 'infeasible');
  seen.branched += Number(result.stats.nodes > 0);
  seen['went to HiGHS'] += Number(result.stats.rounds > 0);
  seen.faults += Number(fault !== undefined);
  if (done % 50_000 !== 0 && done < count) continue;
  const tally = Object.entries(seen).map(([name, number]) => `${number} ${name}`);
  console.log(`${done} graphs: ${tally.join(', ')}`);
}
process.exitCode = seen.faults === 0 ? 0 : 1;
