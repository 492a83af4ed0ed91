import { generateGraph } from '../../../lib/graph/generate.js';
import type { SolveResult } from '../../../lib/solve/result.js';
import { solve } from '../../../lib/solve/solve.js';
import { type BenchGraph, checkOptima } from '../../support/graphs.js';
import { formatRatio, formatSeconds, sum } from '../../support/numbers.js';
import { barChart } from '../../support/plot.js';
import type { Report } from '../../support/report.js';
import { timed } from '../../support/timing.js';

const METHODS = ['classic', 'cuts'] as const;
const SETUPS = METHODS.flatMap((method) => ['none', 'r1', 'r2', 'r3'].map((reduce) => ({ method, reduce })));
/** How many times faster R1 with cuts was than the classic ILP alone, with CPLEX on the paper's 100 graphs. */
const PAPER_SPEED_UP = 9.4;

interface Run {
  readonly result: SolveResult;
  readonly seconds: number;
}

interface Total {
  readonly name: string;
  readonly seconds: number;
  readonly reduceSeconds: number;
  readonly unsolved: number;
}

/** One run per setup. Each that ends early must still enclose the optimum. */
async function solveEveryWay(input: BenchGraph, timeLimit: number): Promise<Run[]> {
  const runs: Run[] = [];
  for (const setup of SETUPS) runs.push(await timed(() => solve(input.graph, { ...setup, timeLimit })));
  const results = runs.map((run) => run.result);
  const { weight: optimum } = await solve(input.graph);
  const nearest = results.map(({ status, weight, upperBound }) =>
    status === 'optimal' ? weight : Math.min(Math.max(optimum, weight), upperBound),
  );
  checkOptima(input, [optimum, ...nearest]);
  console.error(`${input.name}: ${runs.map((run) => formatSeconds(run.seconds)).join(', ')}`);
  return runs;
}

function totalOf(name: string, runs: readonly Run[]): Total {
  const reductions = runs.flatMap(({ result }) => result.stats.stages.filter((stage) => stage.name === 'reduce'));
  return {
    name,
    seconds: sum(runs.map((run) => run.seconds)),
    reduceSeconds: sum(reductions.map((stage) => stage.seconds)),
    unsolved: runs.filter(({ result }) => result.status !== 'optimal').length,
  };
}

function describeTime({ seconds, unsolved }: Total): string {
  return `${unsolved > 0 ? '> ' : ''}${formatSeconds(seconds)}`;
}

/** A total with unsolved graphs is only a lower limit, and a ratio of two such says nothing. */
function describeSpeedUp(baseline: Total, total: Total): string {
  if (total === baseline) return formatRatio(1);
  if (baseline.unsolved > 0 && total.unsolved > 0) return '?';
  const sign = baseline.unsolved > 0 ? '> ' : total.unsolved > 0 ? '< ' : '';
  return sign + formatRatio(baseline.seconds / total.seconds);
}

/** The right half of the figure: each reduction with each formulation. */
export async function reportSolveTimes(
  report: Report,
  graphs: readonly BenchGraph[],
  timeLimit: number,
): Promise<void> {
  for (const method of METHODS) await solve(generateGraph({ colors: 12 }), { method, reduce: 'none' }); // Loads HiGHS.
  const runs: Run[][] = [];
  for (const input of graphs) runs.push(await solveEveryWay(input, timeLimit));
  const totals = SETUPS.map(({ method, reduce }, setup) =>
    totalOf(
      `${method}, ${reduce}`,
      runs.map((row) => row[setup]),
    ),
  );

  report.heading('Time to solve');
  report.paragraph(
    `Sums over ${graphs.length} graphs, one run each, with HiGHS on one thread and a limit of ${timeLimit} s per run. The optima were checked to agree. The paper used CPLEX, and graphs of its own.`,
  );
  report.table(
    ['Method, reduction', 'Time', 'Of it reducing', 'Unsolved', 'Speed-up', 'In the paper'],
    totals.map((total) => [
      total.name,
      describeTime(total),
      formatSeconds(total.reduceSeconds),
      total.unsolved,
      describeSpeedUp(totals[0], total),
      total.name === 'cuts, r1' ? formatRatio(PAPER_SPEED_UP) : '',
    ]),
  );
  report.plot(
    barChart({
      title: 'Time to solve all graphs',
      axis: { label: 'seconds' },
      categories: totals.map((total) => total.name),
      series: [
        { name: 'solving', values: totals.map((total) => total.seconds - total.reduceSeconds) },
        { name: 'reducing', values: totals.map((total) => total.reduceSeconds) },
      ],
      stacked: true,
      notes: totals.map(describeTime),
    }),
  );
}
