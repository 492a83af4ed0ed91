// Proofs of large graphs: on one thread and on two, and against another build.
import type { SolveOptions, SolveResult } from '../../lib/index.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { type Library, measureCommand, openBuild } from '../support/builds.js';
import { type BenchGraph, checkBrackets, checkOptima, selectGraphs } from '../support/graphs.js';
import { describeTime, formatRatio, formatSeconds, geometricMean } from '../support/numbers.js';
import { Report } from '../support/report.js';
import { fastest } from '../support/timing.js';

const GENERATED = [1, 2].map((seed) => ({ seed, vertices: 3000, colors: 200, edges: 450_000, bonus: 2 }));
/** The other build counts as having taken this long where it has not finished by then. */
const OTHER_TIME_LIMIT = 20;
/** Threads are judged on so many of the graphs that take longest on one. */
const SLOWEST = 4;

interface Run {
  readonly result: SolveResult;
  readonly seconds: number;
}

interface Row {
  readonly input: BenchGraph;
  readonly one: Run;
  readonly two: Run;
  readonly other: Run | undefined;
}

function timeSolve({ solve }: Library, { graph }: BenchGraph, options: SolveOptions): Promise<Run> {
  return fastest(() => solve(graph, options), { runs: 15, budget: 1 });
}

async function measure(input: BenchGraph, own: Library, against: Library | undefined, timeLimit: number): Promise<Row> {
  const one = await timeSolve(own, input, { timeLimit });
  const two = await timeSolve(own, input, { timeLimit, threads: 2 });
  const other = against && (await timeSolve(against, input, { timeLimit: OTHER_TIME_LIMIT }));
  const results = [one, two, ...(other ? [other] : [])].map(({ result }) => result);
  checkBrackets(input, results);
  if (one.result.status === 'optimal' && two.result.status === 'optimal') {
    checkOptima(input, [one.result.weight]);
    const [first, second] = [one, two].map(({ result }) => JSON.stringify(result.edges));
    if (first !== second) throw new Error(`${input.name}: the tree depends on the threads`);
  }
  return { input, one, two, other };
}

function gainOnOther({ one, other }: Row): number {
  return Math.min(other?.seconds ?? NaN, OTHER_TIME_LIMIT) / one.seconds;
}

function gainOfThreads({ one, two }: Row): number {
  return one.seconds / two.seconds;
}

function reportMemory(report: Report, rows: readonly Row[], timeLimit: number): void {
  const { name, file } = rows
    .map(({ input }) => input)
    .reduce((a, b) => (b.graph.to.length > a.graph.to.length ? b : a));
  if (file === undefined) return;
  const { peakBytes } = measureCommand(openBuild(), ['solve', file, '--threads', '2', '--time-limit', `${timeLimit}`]);
  report.paragraph(`\`fragtree solve --threads 2\` on ${name} peaks at ${Math.round(peakBytes / 2 ** 20)} MB.`);
}

/** It measures the build in dist/. `--name` names the page that `--write` saves. */
export async function run(args: string[]): Promise<void> {
  const { files, against, timeLimit = 60, flags } = parseSuiteArguments(args, { name: { type: 'string' } });
  const otherBuild = against === undefined ? undefined : openBuild(against);
  const [own, other] = [await openBuild().load(), await otherBuild?.load()];
  const rows: Row[] = [];
  for (const input of await selectGraphs(files, GENERATED)) rows.push(await measure(input, own, other, timeLimit));

  const report = new Report('large', 'Time to a proof, by threads and version', args, flags.name as string | undefined);
  report.paragraph(
    'Everything after parsing, in a warm process: the fastest of the runs that start within a second. All trees and ' +
      `bounds agree. Another version, where shown, has one thread, and counts as ${OTHER_TIME_LIMIT} s where it is still open.`,
  );
  const mean = (of: (row: Row) => number, some: readonly Row[] = rows): number => geometricMean(some.map(of));
  const ifOther = (cells: string[]): string[] => (otherBuild ? cells : []);
  report.table(
    [
      'Graph',
      'Edges',
      'Weight',
      'Nodes',
      'One thread',
      'Two',
      'Ratio',
      ...ifOther([`${otherBuild?.version}`, 'Ratio']),
    ],
    [
      ...rows.map((row) => [
        row.input.name,
        row.input.graph.weights.length,
        row.one.result.weight.toFixed(4),
        row.one.result.stats.nodes,
        describeTime(row.one),
        describeTime(row.two),
        formatRatio(gainOfThreads(row)),
        ...(row.other ? [describeTime(row.other), formatRatio(gainOnOther(row))] : []),
      ]),
      [
        ...['Geometric mean', '', '', ''],
        formatSeconds(mean(({ one }) => one.seconds)),
        formatSeconds(mean(({ two }) => two.seconds)),
        formatRatio(mean(gainOfThreads)),
        ...ifOther(['', formatRatio(mean(gainOnOther))]),
      ],
    ],
  );
  if (rows.length > SLOWEST) {
    const slow = rows.toSorted((a, b) => b.one.seconds - a.one.seconds).slice(0, SLOWEST);
    const gain = formatRatio(mean(gainOfThreads, slow));
    report.paragraph(`On the ${SLOWEST} slowest graphs, two threads give ${gain} in the geometric mean.`);
  }
  reportMemory(report, rows, timeLimit);
  report.finish();
}
