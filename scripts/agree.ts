// The long check that no "optimal" is false: seeded graphs against brute force, and larger ones against `cuts`, with
// thresholds that force every path of the search. Every tenth graph must take the same steps on the other engine.
//
//   npm run test:million -- [count] [first seed]
import { isDeepStrictEqual } from 'node:util';
import { type Graph, generateGraph, type SolveOptions, type SolveResult, solve } from '../lib/index.js';
import { Stop } from '../lib/support/stop.js';

interface Support {
  readonly FORCED: Record<string, object>;
  solveForced(graph: Graph, options: SolveOptions, forced: object, stop: Stop): Promise<SolveResult>;
  variedGraph(seed: number): Graph;
  bruteForce(graph: Graph): number;
  faultOf(result: SolveResult, optimum: number, method?: string): string | undefined;
  stepsOf(result: SolveResult): unknown;
}

// The tests' helpers have no types.
const helpers = await Promise.all(['forced-paths', 'graphs'].map((name) => import(`../test/support/${name}.js`)));
const { FORCED, solveForced, variedGraph, bruteForce, faultOf, stepsOf }: Support = Object.assign({}, ...helpers);
// A solve on HiGHS takes as long as dozens of others, so its paths have fewer turns.
const PATHS = Object.entries(FORCED).flatMap((path) =>
  Array<typeof path>('lastPatience' in path[1] || 'sparseColors' in path[1] ? 1 : 9).fill(path),
);
const LARGER_EVERY = 499;
/** A search that does not end is a fault, too. */
const MOST_SECONDS = 60;

async function caseOf(seed: number): Promise<{ graph: Graph; optimum: number }> {
  if (seed % LARGER_EVERY !== 0) {
    const graph = variedGraph(seed);
    return { graph, optimum: bruteForce(graph) };
  }
  const graph = generateGraph({ seed, vertices: 100, colors: 25, bonus: seed % 3 });
  return { graph, optimum: (await solve(graph, { method: 'cuts' })).weight };
}

const [count = 1_000_000, first = 0] = process.argv.slice(2).map(Number);
if (!Number.isInteger(count) || !Number.isInteger(first) || count < 1 || first < 0) {
  console.error('Usage: npm run test:million -- [count] [first seed]');
  process.exit(2);
}
const seen = { graphs: 0, branched: 0, cut: 0, faults: 0 };
for (let seed = first; seed < first + count; seed++) {
  const { graph, optimum } = await caseOf(seed);
  const [path, forced] = PATHS[seed % PATHS.length];
  const method = 'smallEdges' in forced ? 'heuristic' : 'auto';
  const result = await solveForced(
    graph,
    { method, engine: 'native', threads: seed % 101 === 0 ? 2 : 1 },
    forced,
    new Stop(MOST_SECONDS),
  );
  const twin =
    seed % 10 === 0 ? await solveForced(graph, { method, engine: 'ts' }, forced, new Stop(MOST_SECONDS)) : result;
  const differs = !isDeepStrictEqual(stepsOf(twin), stepsOf(result));
  const fault = faultOf(result, optimum, method) ?? (differs ? 'the engines differ' : undefined);
  if (fault !== undefined) console.error(`Seed ${seed}, ${path}: ${fault}`);
  seen.graphs++;
  seen.branched += Number(result.stats.nodes > 0);
  seen.cut += Number(result.stats.rounds > 0);
  seen.faults += Number(fault !== undefined);
  if (seen.graphs % 50_000 !== 0 && seen.graphs < count) continue;
  console.log(`${seen.graphs} graphs, ${seen.branched} branched, ${seen.cut} went to HiGHS: ${seen.faults} faults`);
}
process.exitCode = seen.faults === 0 ? 0 : 1;
