import assert from 'node:assert/strict';
import { generateGraph } from '../../../lib/graph/generate.js';
import type { Graph } from '../../../lib/graph/graph.js';
import { createPool, type Pool } from '../../../lib/service/pool.js';
import { solve } from '../../../lib/solve/solve.js';
import { AbortError } from '../../../lib/support/errors.js';
import { formatNumber, quantile } from '../../support/numbers.js';
import type { Report } from '../../support/report.js';

const STRETCHES = 10;
/** Of every 20 jobs, these go through HiGHS, and these are aborted while they run. */
const METHOD_OF: Readonly<Record<number, 'cuts' | 'classic'>> = { 3: 'cuts', 9: 'classic', 13: 'cuts' };
const ABORTED_METHOD_OF: Readonly<Record<number, 'auto' | 'cuts'>> = { 6: 'auto', 16: 'cuts' };

interface Inputs {
  readonly solved: readonly { readonly graph: Graph; readonly weight: number }[];
  readonly hard: Graph;
}

async function prepare(): Promise<Inputs> {
  const solved = [];
  for (let seed = 0; seed < 23; seed++) {
    const graph = generateGraph({ seed, vertices: 120, colors: 25, bonus: 2 });
    solved.push({ graph, weight: (await solve(graph)).weight });
  }
  return { solved, hard: generateGraph({ vertices: 600, colors: 80, bonus: 4 }) };
}

/** Tells what became of the job. */
async function runJob(pool: Pool, { solved, hard }: Inputs, index: number): Promise<'plain' | 'highs' | 'aborted'> {
  const method = ABORTED_METHOD_OF[index % 20];
  if (method) {
    const controller = new AbortController();
    const job = pool.solve(hard, { method, signal: controller.signal, onProgress: () => controller.abort() });
    await assert.rejects(job, AbortError);
    return 'aborted';
  }
  const { graph, weight } = solved[index % solved.length];
  const result = await pool.solve(graph, { method: METHOD_OF[index % 20] });
  assert.ok(result.status === 'optimal' && Math.abs(result.weight - weight) < 2e-6, `Job ${index} has a wrong answer`);
  return METHOD_OF[index % 20] ? 'highs' : 'plain';
}

export async function measureMemory(report: Report, solves: number): Promise<void> {
  const inputs = await prepare();
  const pool = createPool({ threads: 2 });
  const counts = { plain: 0, highs: 0, aborted: 0 };
  const megabytes: number[][] = Array.from({ length: STRETCHES }, () => []);
  let next = 0;
  async function client(): Promise<void> {
    while (next < solves) {
      const index = next++;
      counts[await runJob(pool, inputs, index)]++;
      megabytes[Math.floor((index * STRETCHES) / solves)].push(process.memoryUsage.rss() / 1e6);
    }
  }
  await Promise.all([client(), client(), client(), client()]);
  await pool.close();
  report.heading('Memory');
  report.paragraph(
    `${formatNumber(solves)} solves of generated graphs on two threads: ${formatNumber(counts.highs)} through HiGHS, and ` +
      `${formatNumber(counts.aborted)} aborted while they ran. Resident memory of the whole process in MB, read after ` +
      'every solve. No garbage collection is forced.',
  );
  report.table(
    ['Up to solve', ...megabytes.map((_, stretch) => formatNumber(Math.round(((stretch + 1) * solves) / STRETCHES)))],
    [
      ['Median', ...megabytes.map((values) => quantile(values, 0.5))],
      ['Highest', ...megabytes.map((values) => quantile(values, 1))],
    ],
  );
}
