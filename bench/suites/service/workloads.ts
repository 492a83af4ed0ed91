import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { formatGraph } from '../../../lib/formats/graph/format-graph.js';
import { readSpectra } from '../../../lib/formats/spectra/read.js';
import { identify } from '../../../lib/identify/identify.js';
import type { IdentifyResult } from '../../../lib/identify/result.js';
import type { Pool } from '../../../lib/service/pool.js';
import type { SolveResult } from '../../../lib/solve/result.js';
import { solve } from '../../../lib/solve/solve.js';
import { type BenchGraph, checkOptima } from '../../support/graphs.js';
import { formatNumber, mean } from '../../support/numbers.js';

const MOST_SPECTRA = 100;

/** One job. Both ways to run it throw unless the answer is that of a plain call on the main thread. */
export interface Task {
  runOn(pool: Pool): Promise<void>;
  readonly body: Buffer;
  checkAnswer(json: unknown): void;
}

export interface Workload {
  readonly route: 'solve' | 'identify';
  readonly description: string;
  readonly tasks: readonly Task[];
}

export async function solveWorkload(graphs: readonly BenchGraph[]): Promise<Workload> {
  const tasks: Task[] = [];
  for (const entry of graphs) {
    const { weight, edges } = await solve(entry.graph);
    checkOptima(entry, [weight]);
    const check = (tree: SolveResult): void => assert.deepEqual([tree.status, tree.edges], ['optimal', edges]);
    tasks.push({
      runOn: async (pool) => check(await pool.solve(entry.graph)),
      body: Buffer.from(formatGraph(entry.graph)),
      checkAnswer: (json) => check(json as SolveResult),
    });
  }
  const edges = formatNumber(mean(graphs.map(({ graph }) => graph.from.length)));
  return { route: 'solve', description: `${graphs.length} graphs of ${edges} edges on average`, tasks };
}

function rankingOf({ status, candidates }: IdentifyResult): string {
  return [status, ...candidates.map(({ formula, score }) => `${formula} ${score}`)].join();
}

export async function identifyWorkload(file: string): Promise<Workload> {
  const tasks: Task[] = [];
  for await (const spectrum of readSpectra(file)) {
    const expected = rankingOf(await identify(spectrum));
    const check = (result: IdentifyResult): void => assert.equal(rankingOf(result), expected);
    tasks.push({
      runOn: async (pool) => check(await pool.identify(spectrum)),
      body: Buffer.from(JSON.stringify({ spectrum })),
      checkAnswer: (json) => check((json as { results: IdentifyResult[] }).results[0]),
    });
    if (tasks.length === MOST_SPECTRA) break;
  }
  return { route: 'identify', description: `the first ${tasks.length} spectra of ${basename(file)}`, tasks };
}

/** Runs the tasks in whole rounds, `width` at a time, for at least `seconds`. Returns how many finished per second. */
export async function saturate(
  tasks: readonly Task[],
  width: number,
  seconds: number,
  work: (task: Task) => Promise<unknown>,
): Promise<number> {
  const start = performance.now();
  let started = 0;
  async function client(): Promise<void> {
    while (started % tasks.length > 0 || performance.now() - start < 1000 * seconds) {
      await work(tasks[started++ % tasks.length]);
    }
  }
  await Promise.all(Array.from({ length: width }, client));
  return (1000 * started) / (performance.now() - start);
}
