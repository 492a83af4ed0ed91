import { isDeepStrictEqual } from 'node:util';
import type { EngineName } from '../../lib/engine/engine.js';
import { loadEngine } from '../../lib/engine/select.js';
import { formatGraph } from '../../lib/formats/graph/format-graph.js';
import { KERNELS } from '../../lib/reduce/commands.js';
import { reduce } from '../../lib/reduce/reduce.js';
import { solve } from '../../lib/solve/solve.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { type BenchGraph, checkOptima, selectGraphs } from '../support/graphs.js';
import { formatRatio, formatSeconds, sum } from '../support/numbers.js';
import { barChart } from '../support/plot.js';
import { Report } from '../support/report.js';
import { fastest, repeat } from '../support/timing.js';
import { sampleKernels } from './engines/kernels.js';

const ENGINES: readonly EngineName[] = ['native', 'ts'];
const REPEATS = { runs: 7, budget: 5 };

/** Seconds by task and engine, summed over the graphs. */
type Totals = Map<string, Record<EngineName, number>>;

function add(totals: Totals, task: string, engine: EngineName, seconds: number): void {
  const total = totals.get(task) ?? { native: 0, ts: 0 };
  total[engine] += seconds;
  totals.set(task, total);
}

async function measureKernels({ name, graph }: BenchGraph, totals: Totals): Promise<void> {
  const text = Buffer.from(formatGraph(graph));
  const answers: unknown[] = [];
  for (const engineName of ENGINES) {
    const engine = await loadEngine(engineName);
    const samples = await repeat(() => sampleKernels(engine, graph, text), REPEATS);
    for (const kernel of samples[0].seconds.keys()) {
      add(totals, kernel, engineName, Math.min(...samples.map(({ seconds }) => seconds.get(kernel) as number)));
    }
    answers.push(samples[0].answers);
  }
  if (!isDeepStrictEqual(answers[0], answers[1])) throw new Error(`${name}: the engines' kernels disagree`);
}

async function measureCalls(input: BenchGraph, timeLimit: number, totals: Totals): Promise<void> {
  const optima: number[] = [];
  for (const engine of ENGINES) {
    for (const script of ['r1', 'r2', 'r3']) {
      const { seconds } = await fastest(() => reduce(input.graph, { script, engine }), REPEATS);
      add(totals, `reduce, ${script}`, engine, seconds);
    }
    const { result, seconds } = await fastest(() => solve(input.graph, { engine, timeLimit }), REPEATS);
    add(totals, 'solve', engine, seconds);
    if (result.status === 'optimal') optima.push(result.weight);
    else console.error(`${input.name}: the ${engine} engine reached the time limit`);
  }
  checkOptima(input, optima);
}

function show(report: Report, title: string, totals: Totals): void {
  const times = [...totals.values()];
  const ratios = times.map(({ native, ts }) => ts / native);
  const categories = [...totals.keys()];
  report.heading(title);
  report.table(
    ['Task', 'Native', 'TypeScript', 'Speed-up'],
    times.map(({ native, ts }, row) => [
      categories[row],
      formatSeconds(native),
      formatSeconds(ts),
      formatRatio(ratios[row]),
    ]),
  );
  const series = [{ name: 'speed-up', values: ratios }];
  report.plot(
    barChart({
      title,
      axis: { label: 'times as fast as TypeScript' },
      categories,
      series,
      notes: ratios.map(formatRatio),
    }),
  );
}

/** The native engine against the TypeScript engine, kernel by kernel and end to end. */
export async function run(args: string[]): Promise<void> {
  const { files, timeLimit = 60 } = parseSuiteArguments(args);
  const graphs = await selectGraphs(files);
  const report = new Report('engines', 'Native against TypeScript', args);
  report.paragraph(
    `Times are sums over ${graphs.length} ${files.length > 0 ? '' : 'generated '}graphs, each the fastest of up to ${REPEATS.runs} runs in a warm process. The engines' answers were checked to agree.`,
  );
  const kernels: Totals = new Map();
  const calls: Totals = new Map();
  await measureKernels(graphs[0], new Map()); // Lets the JIT compile the TypeScript kernels first.
  for (const graph of graphs) {
    await measureKernels(graph, kernels);
    await measureCalls(graph, timeLimit, calls);
  }
  const reductions: Totals = new Map([...kernels].filter(([name]) => KERNELS.some((kernel) => kernel === name)));
  const others: Totals = new Map([...kernels].filter(([name]) => !reductions.has(name)));
  const totalOf = (engine: EngineName): number => sum([...reductions.values()].map((seconds) => seconds[engine]));
  reductions.set('all together', { native: totalOf('native'), ts: totalOf('ts') });
  show(report, 'Bounds and rules', reductions);
  show(report, 'Other kernels', others);
  show(report, 'End to end', calls);
  report.finish();
}
