import { fork } from 'node:child_process';
import { once } from 'node:events';
import { loadEngine } from '../../../lib/engine/select.js';
import type { Graph } from '../../../lib/graph/graph.js';
import { reduceInstance } from '../../../lib/reduce/run.js';
import { Stop } from '../../../lib/support/stop.js';
import type { BenchGraph } from '../../support/graphs.js';
import { formatPercent, formatRatio, formatSeconds, mean, sum } from '../../support/numbers.js';
import { barChart } from '../../support/plot.js';
import type { Report } from '../../support/report.js';
import { repeat } from '../../support/timing.js';

const SCHEDULES = ['r1', 'r2', 'r3'];
/** The mean share of edges that each schedule removed from the paper's 100 graphs. */
const PAPER_SHARES = [0.624, 0.643, 0.704];

interface Run {
  readonly edgesLeft: number;
  readonly seconds: number;
}

interface Measured extends BenchGraph {
  /** One per schedule. */
  readonly runs: Run[];
  readonly peakBytes: number;
}

async function measureSchedule({ name, graph, expected }: BenchGraph, script: string): Promise<Run> {
  const engine = await loadEngine();
  const runs = await repeat((): Run => {
    const instance = engine.load(graph);
    const start = performance.now();
    reduceInstance(engine, instance, script, new Stop());
    const run = { seconds: (performance.now() - start) / 1000, edgesLeft: instance.edgeCount() };
    instance.dispose();
    return run;
  });
  const { edgesLeft } = runs[0];
  const theirs = expected[`${script}_edges`] ?? edgesLeft;
  if (script === 'r3' ? edgesLeft > theirs : edgesLeft !== theirs) {
    throw new Error(`${name}: ${script} leaves ${edgesLeft} edges, but the authors' reducer ${theirs}`);
  }
  return { edgesLeft, seconds: Math.min(...runs.map((run) => run.seconds)) };
}

async function peakBytesOfR3(graph: Graph): Promise<number> {
  if (process.platform !== 'linux') return NaN;
  const child = fork(new URL('./peak-memory.ts', import.meta.url), { serialization: 'advanced' });
  let bytes = NaN;
  child.once('message', (answer: number) => {
    bytes = answer;
  });
  child.send(graph);
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error('Measuring the memory of R3 failed');
  return bytes;
}

function summarize(report: Report, measured: readonly Measured[]): void {
  const rows = SCHEDULES.map((script, index) => {
    const share = mean(measured.map(({ graph, runs }) => 1 - runs[index].edgesLeft / Math.max(1, graph.from.length)));
    const seconds = sum(measured.map(({ runs }) => runs[index].seconds));
    const theirs = (column: string): number =>
      sum(measured.map(({ expected }) => expected[`${script}_${column}`] ?? NaN));
    const own = [
      formatPercent(share),
      formatPercent(PAPER_SHARES[index]),
      sum(measured.map(({ runs }) => runs[index].edgesLeft)),
    ];
    const peer = [theirs('edges'), formatSeconds(theirs('seconds')), formatRatio(theirs('seconds') / seconds)];
    return [script.toUpperCase(), ...own, formatSeconds(seconds), ...(Number.isNaN(theirs('seconds')) ? [] : peer)];
  });
  const header = [
    'Schedule',
    'Mean removed',
    'In the paper',
    'Edges left',
    'Time',
    "Authors' edges",
    "Authors' time",
    'Speed-up',
  ];
  report.table(header.slice(0, rows[0].length), rows);
  if (rows[0].length === header.length) {
    report.paragraph(
      "The authors' edges and times are those of their reducer, as recorded in the expected.tsv beside the graphs.",
    );
  }
}

function plot(report: Report, measured: readonly Measured[]): void {
  const stages = measured.map(({ graph, runs }) =>
    [graph.from.length, ...runs.map((run) => run.edgesLeft), 0].reverse(),
  );
  const series = ['left by R3', 'removed by R3', 'removed by R2', 'removed by R1'].map((name, stage) => ({
    name,
    values: stages.map((edges) => edges[stage + 1] - edges[stage]),
  }));
  const categories = measured.map(({ name }) => name);
  report.plot(barChart({ title: 'Edges left', axis: { label: 'edges' }, categories, series, stacked: true }));
}

/** The left half of the figure, with the time and memory that the reductions take. */
export async function reportEdgesLeft(report: Report, graphs: readonly BenchGraph[]): Promise<void> {
  const measured: Measured[] = [];
  for (const input of graphs) {
    const runs: Run[] = [];
    for (const script of SCHEDULES) runs.push(await measureSchedule(input, script));
    measured.push({ ...input, runs, peakBytes: await peakBytesOfR3(input.graph) });
  }
  report.heading('Edges left');
  report.paragraph(
    "Times are the fastest of several warm runs, without reading and loading the graph. Memory is the peak of a fresh process above its size with the graph loaded. The paper's shares are means over its own 100 graphs.",
  );
  summarize(report, measured);
  report.table(
    ['Graph', 'Edges', 'After R1', 'After R2', 'After R3', 'R1 time', 'R2 time', 'R3 time', 'R3 memory'],
    measured.map(({ name, graph, runs, peakBytes }) => [
      name,
      graph.from.length,
      ...runs.map((run) => run.edgesLeft),
      ...runs.map((run) => formatSeconds(run.seconds)),
      Number.isNaN(peakBytes) ? '?' : `${(peakBytes / 1e6).toFixed(1)} MB`,
    ]),
  );
  plot(report, measured);
}
