import { createPool } from '../../../lib/service/pool.js';
import { formatSeconds, quantile } from '../../support/numbers.js';
import type { Report } from '../../support/report.js';
import type { Cell } from '../../support/table.js';
import { saturate, type Workload } from './workloads.js';

const ROUNDS = 5;
const JOBS_IN_FLIGHT = 8;

/** One and two threads take turns, so that a change in the machine's speed hits both. */
async function measure({ route, tasks }: Workload, seconds: number): Promise<Cell[]> {
  const pools = [createPool({ threads: 1 }), createPool({ threads: 2 })];
  const rateOf = (index: number): Promise<number> =>
    saturate(tasks, JOBS_IN_FLIGHT, seconds / ROUNDS, (task) => task.runOn(pools[index]));
  const delay: number[] = [];
  const rates: [number[], number[]] = [[], []];
  for (const index of [0, 1, 0, 1]) await rateOf(index);
  for (let round = 0; round < ROUNDS; round++) {
    rates[0].push(await rateOf(0));
    const stop = watch(delay);
    rates[1].push(await rateOf(1));
    stop();
  }
  await Promise.all(pools.map((pool) => pool.close()));
  const [one, two] = rates.map((values) => quantile(values, 0.5));
  return [
    route,
    one,
    two,
    `${(two / one).toFixed(2)}×`,
    ...[quantile(delay, 0.99), quantile(delay, 1)].map(formatSeconds),
  ];
}

/** Adds to `delays` the seconds by which each tick of a 1 ms timer is late, until the returned function is called. */
function watch(delays: number[]): () => void {
  let last = performance.now();
  const timer = setInterval(() => {
    const now = performance.now();
    delays.push(Math.max(0, now - last - 1) / 1000);
    last = now;
  }, 1);
  return () => clearInterval(timer);
}

export async function measureScaling(report: Report, workloads: readonly Workload[], seconds: number): Promise<void> {
  report.heading('Threads and the event loop');
  report.paragraph(
    `${workloads.map(({ route, description }) => `\`${route}\` runs on ${description}.`).join(' ')} ` +
      `The pool always has ${JOBS_IN_FLIGHT} jobs, and every answer is compared with that of a plain call. Rates are ` +
      `medians of ${ROUNDS} rounds. The delay is how late a 1 ms timer fires on the main thread, while two threads work.`,
  );
  const rows: Cell[][] = [];
  for (const workload of workloads) rows.push(await measure(workload, seconds));
  report.table(['Job', 'Per second, 1 thread', '2 threads', 'Ratio', 'Delay, p99', 'Delay, worst'], rows);
}
