// The default method against CBC on the classic ILP and against the paper's cutting planes, and where its time goes.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Dual } from '../../lib/engine/dual.js';
import { loadEngine } from '../../lib/engine/select.js';
import { bestTrees, formatGraph, type SolveResult, solve } from '../../lib/index.js';
import { Stop } from '../../lib/support/stop.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { type BenchGraph, checkOptima, selectGraphs } from '../support/graphs.js';
import { formatPercent, formatRatio, formatSeconds, geometricMean, sum } from '../support/numbers.js';
import { barChart } from '../support/plot.js';
import { inScratchFolder, isInstalled, runFragtree } from '../support/processes.js';
import { Report } from '../support/report.js';
import { ALONE, fastest, fastestAlone } from '../support/timing.js';

const RUNS = 30;

interface Row {
  readonly input: BenchGraph;
  readonly file: string;
  readonly result: SolveResult;
  readonly auto: number;
  readonly ten: number;
  readonly cuts: number;
  /** NaN if CBC did not run. */
  readonly cbc: number;
}

function provenWeight({ status, weight }: Pick<SolveResult, 'status' | 'weight'>): number {
  if (status !== 'optimal') throw new Error(`Expected an optimum, but the status is ${status}`);
  return weight;
}

/** CBC's own CPU time, on the graph after R1. */
function runCbc(file: string, model: string): { weight: number; seconds: number } {
  runFragtree('export', file, '--reduce', 'r1', '-o', model);
  const log = execFileSync('cbc', [model, 'solve'], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const weight = /Optimal solution found[\s\S]*Objective value:\s+(\S+)/.exec(log)?.[1];
  const seconds = /Total time \(CPU seconds\):\s+(\S+)/.exec(log)?.[1];
  if (weight === undefined || seconds === undefined) throw new Error(`CBC did not solve ${file}:\n${log.slice(-400)}`);
  return { weight: Math.abs(Number(weight)), seconds: Number(seconds) };
}

async function measure(input: BenchGraph, file: string, model: string | undefined): Promise<Row> {
  const auto = await fastestAlone(() => solve(input.graph), { runs: RUNS });
  const ten = await fastestAlone(() => bestTrees(input.graph, { count: 10 }));
  const cuts = await fastestAlone(() => solve(input.graph, { method: 'cuts', reduce: 'r1' }), { runs: 2 });
  const cbc = model === undefined ? undefined : runCbc(file, model);
  checkOptima(input, [provenWeight(auto.result), provenWeight(cuts.result), ...(cbc ? [cbc.weight] : [])]);
  checkOptima(input, [auto.result.weight, provenWeight({ ...ten.result, ...ten.result.trees[0] })]);
  return {
    input,
    file,
    ten: ten.seconds,
    result: auto.result,
    auto: auto.seconds,
    cuts: cuts.seconds,
    cbc: cbc?.seconds ?? NaN,
  };
}

function reportWarm(report: Report, rows: readonly Row[], peers: readonly ('cuts' | 'cbc')[]): void {
  const names = { auto: '`auto`', cuts: '`cuts`', cbc: 'CBC' };
  const cells = (combine: (values: number[]) => number, some: readonly Row[]): string[] => {
    const of = (method: 'auto' | 'cuts' | 'cbc'): number => combine(some.map((row) => row[method]));
    return [
      formatSeconds(of('auto')),
      ...peers.flatMap((peer) => [formatSeconds(of(peer)), formatRatio(of(peer) / of('auto'))]),
    ];
  };
  report.heading('In a warm process');
  report.paragraph(
    `One thread, everything after parsing. \`auto\` is the fastest of up to ${RUNS} runs and \`cuts\` (after R1) of up to two. ${ALONE} ` +
      'CBC, where shown, is its CPU time on `fragtree export --reduce r1`. All optima agree.',
  );
  report.table(
    ['Graph', 'Edges', 'Sweeps', 'Nodes', names.auto, ...peers.flatMap((peer) => [names[peer], 'Ratio'])],
    [
      ...rows.map((row) => {
        const { iterations, nodes } = row.result.stats;
        return [row.input.name, row.input.graph.weights.length, iterations, nodes, ...cells(sum, [row])];
      }),
      ['Total', '', '', '', ...cells(sum, rows)],
      ['Geometric mean', '', '', '', ...cells(geometricMean, rows)],
    ],
  );
  report.plot(
    barChart({
      title: 'Time to a proven optimum',
      axis: { label: 'seconds', log: true },
      categories: rows.map((row) => row.input.name),
      series: (['auto', ...peers] as const).map((method) => ({
        name: names[method].replaceAll('`', ''),
        values: rows.map((row) => row[method]),
      })),
    }),
  );
}

function reportBestTrees(report: Report, rows: readonly Row[]): void {
  const ratios = rows.map(({ ten, auto }) => ten / auto);
  report.paragraph(
    `The ten best trees of each graph take ${formatSeconds(sum(rows.map(({ ten }) => ten)))} in all. Against one tree, ` +
      `that is ${formatRatio(geometricMean(ratios))} in the geometric mean, and ${formatRatio(Math.max(...ratios))} at most.`,
  );
}

async function reportCold(report: Report, rows: readonly Row[]): Promise<void> {
  const easiest = rows.toSorted((a, b) => a.cbc - b.cbc).slice(0, 5);
  const table: string[][] = [];
  for (const [name, some] of [
    [`All ${rows.length}`, rows] as const,
    [`CBC's ${easiest.length} quickest`, easiest] as const,
  ]) {
    const { result, seconds } = await fastest(() =>
      runFragtree('solve', ...some.map((row) => row.file), '--format', 'json'),
    );
    const lines = result.split('\n');
    for (const [index, row] of some.entries())
      checkOptima(row.input, [row.result.weight, provenWeight(JSON.parse(lines[index]))]);
    const cbc = sum(some.map((row) => row.cbc));
    table.push([name, formatSeconds(seconds), formatSeconds(cbc), formatRatio(cbc / seconds)]);
  }
  report.heading('As one cold command');
  report.paragraph('`fragtree solve` on one thread, start-up and parsing included; the fastest of seven runs.');
  report.table(['Graphs', 'fragtree', 'CBC', 'Ratio'], table);
}

const KERNELS: Record<string, readonly string[]> = {
  'Loading, with the upper-bound rule': ['loadUntil'],
  'Setting up the dual, choosing vertices to split on': ['startDual', 'doubts'],
  'Rounds: sweeps, pricing, trees, deletion': ['run'],
};

/** Times the kernels by wrapping the engine's methods for a while. */
async function reportProfile(report: Report, rows: readonly Row[]): Promise<void> {
  const engine = await loadEngine();
  const instance = engine.load(rows[0].input.graph);
  const dual = engine.startDual(instance, new Stop()) as Dual;
  const crew = engine.startCrew(() => 1);
  const owners: Record<string, (...args: unknown[]) => unknown>[] = [
    engine,
    ...[dual, crew].map(Object.getPrototypeOf),
  ];
  crew.dispose();
  dual.dispose();
  instance.dispose();

  const spent = new Map<string, number>();
  const originals = owners.flatMap((owner) =>
    Object.entries(KERNELS).flatMap(([part, methods]) =>
      methods.filter((name) => name in owner).map((name) => ({ owner, name, part, method: owner[name] })),
    ),
  );
  for (const { owner, name, part, method } of originals) {
    owner[name] = function (this: unknown, ...args: unknown[]): unknown {
      const start = performance.now();
      const result = method.apply(this, args);
      spent.set(part, (spent.get(part) ?? 0) + performance.now() - start);
      return result;
    };
  }
  const start = performance.now();
  for (let run = 0; run < 10; run++) for (const { input } of rows) await solve(input.graph);
  const total = performance.now() - start;
  for (const { owner, name, method } of originals) owner[name] = method;

  spent.set('TypeScript: orchestration, verification', total - sum([...spent.values()]));
  report.heading('Where the time of `auto` goes');
  report.table(
    ['Part', 'Share'],
    [...spent].sort((a, b) => b[1] - a[1]).map(([part, time]) => [part, formatPercent(time / total)]),
  );
}

/** `--no-cbc` leaves CBC out; `--name` names the page that `--write` saves. */
export async function run(args: string[]): Promise<void> {
  const { files, flags } = parseSuiteArguments(args, { 'no-cbc': { type: 'boolean' }, name: { type: 'string' } });
  const usesCbc = flags['no-cbc'] !== true && isInstalled('cbc');
  const inputs = await selectGraphs(files);
  const report = new Report('solver', 'The exact solver against its peers', args, flags.name as string | undefined);
  if (!usesCbc && flags['no-cbc'] !== true)
    report.paragraph('CBC (Debian: coinor-cbc) is not installed, and is left out.');

  await inScratchFolder(async (folder) => {
    const rows: Row[] = [];
    for (const input of inputs) {
      const file = input.file ?? join(folder, `${input.name}.txt`);
      if (input.file === undefined) writeFileSync(file, formatGraph(input.graph));
      rows.push(await measure(input, file, usesCbc ? join(folder, 'model.lp') : undefined));
    }
    reportWarm(report, rows, usesCbc ? ['cuts', 'cbc'] : ['cuts']);
    reportBestTrees(report, rows);
    if (usesCbc) await reportCold(report, rows);
    await reportProfile(report, rows);
  });
  report.finish();
}
