// How time and memory grow with the size of a graph, up to that of a global instance.

import type { Dual } from '../../lib/engine/dual.js';
import { loadEngine } from '../../lib/engine/select.js';
import { type Graph, generateGraph, solve } from '../../lib/index.js';
import { Stop } from '../../lib/support/stop.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { formatSeconds } from '../support/numbers.js';
import { lineChart } from '../support/plot.js';
import { Report } from '../support/report.js';
import { plainRound } from '../support/rounds.js';
import { ALONE, fastestAlone } from '../support/timing.js';

const EDGE_COUNTS = [30_000, 100_000, 300_000, 1_000_000, 3_000_000];
const KINDS = [
  { name: 'ordinary', bonus: 0 },
  { name: 'generous', bonus: 2 },
];

/** One pricing of all the graph's edges after a few sweeps, and the memory that the dual holds then. */
async function measurePass(graph: Graph): Promise<{ seconds: number; bytes: number }> {
  const engine = await loadEngine();
  const stop = new Stop();
  const instance = engine.load(graph);
  const dual = engine.startDual(instance, stop) as Dual;
  const crew = engine.startCrew(() => 1);
  try {
    for (const sweeps of [0, 8]) crew.run([plainRound(dual, sweeps)], stop);
    // No bound is above this cutoff, so the round ends after its pricing.
    const { result, seconds } = await fastestAlone(() =>
      crew.run([{ ...plainRound(dual, 0), cutoff: Infinity }], stop),
    );
    return { seconds, bytes: result[0].bytes };
  } finally {
    crew.dispose();
    dual.dispose();
    instance.dispose();
  }
}

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MB`;
}

export async function run(args: string[]): Promise<void> {
  const { timeLimit = 10 } = parseSuiteArguments(args);
  const report = new Report('scaling', 'Scaling', args);
  const rows: (string | number)[][] = [];
  const series = [];
  for (const { name, bonus } of KINDS) {
    const solves: [number, number][] = [];
    const passes: [number, number][] = [];
    for (const edges of EDGE_COUNTS) {
      const graph = generateGraph({ vertices: Math.max(600, Math.round(edges / 150)), colors: 200, edges, bonus });
      const size = graph.weights.length;
      const pass = await measurePass(graph);
      const { result, seconds } = await fastestAlone(() => solve(graph, { timeLimit }), { runs: 1 });
      const quick = await solve(graph, { method: 'heuristic' });
      if (quick.weight > result.upperBound || result.weight > quick.upperBound) throw new Error('A tree beats a bound');
      solves.push([size, seconds]);
      passes.push([size, pass.seconds]);
      const range =
        result.status === 'optimal' ? '' : `, ${result.weight.toFixed(1)} to ${result.upperBound.toFixed(1)}`;
      const perEdge = `${((1e9 * pass.seconds) / size).toFixed(1)} ns`;
      rows.push([
        name,
        graph.colors.length,
        size,
        perEdge,
        megabytes(pass.bytes),
        formatSeconds(seconds),
        result.status + range,
      ]);
    }
    series.push({ name: `solve, ${name}`, points: solves }, { name: `one pass, ${name}`, points: passes });
  }
  report.paragraph(
    `Generated graphs with 200 colours, under a time limit of ${timeLimit} s. Generous weights are higher by 2 each. ` +
      `A pass prices every edge of the unreduced graph. Each result is checked against the tree and bound of \`heuristic\`. ${ALONE}`,
  );
  report.table(['Weights', 'Vertices', 'Edges', 'Pass, per edge', 'Memory of the dual', 'Solve', 'Result'], rows);
  report.paragraph(
    `The process peaked at ${megabytes(1024 * process.resourceUsage().maxRSS)}, the generator included.`,
  );
  report.plot(
    lineChart({
      title: 'Time against size',
      x: { label: 'edges', log: true },
      y: { label: 'seconds', log: true },
      series,
    }),
  );
  report.finish();
}
