import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readGraph } from '../../lib/formats/graph/read-graph.js';
import { type GenerateOptions, generateGraph } from '../../lib/graph/generate.js';
import type { Graph } from '../../lib/graph/graph.js';

export interface BenchGraph {
  readonly name: string;
  readonly graph: Graph;
  /** The graph's row in an expected.tsv beside its file, by column: `optimum`, `r1_edges`, `r1_seconds` and so on. */
  readonly expected: Readonly<Partial<Record<string, number>>>;
}

/** About the sizes of the paper's graphs. */
const PAPER_LIKE: readonly GenerateOptions[] = [350, 500, 700, 1000].map((vertices, index) => ({
  seed: index + 1,
  vertices,
  colors: 130,
}));

function expectedRow(file: string): Record<string, number> {
  const table = join(dirname(file), 'expected.tsv');
  if (!existsSync(table)) return {};
  const [header, ...rows] = readFileSync(table, 'utf8')
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  const row = rows.find(([name]) => name === basename(file)) ?? [];
  return Object.fromEntries(row.slice(1).map((value, column) => [header[column + 1], Number(value)]));
}

/** The graphs in `files`, or generated ones if there is no file. */
export async function selectGraphs(files: readonly string[], generated = PAPER_LIKE): Promise<BenchGraph[]> {
  if (files.length === 0) {
    return generated.map((options, index) => ({
      name: `generated-${index + 1}`,
      graph: generateGraph(options),
      expected: {},
    }));
  }
  const graphs: BenchGraph[] = [];
  for (const file of files) {
    const graph = await readGraph(file);
    const expected = { optimum: graph.knownOptimum, ...expectedRow(file) };
    graphs.push({ name: basename(file).replace(/\.txt$/, ''), graph, expected });
  }
  return graphs;
}

/** Throws unless these optima, from different methods, agree with each other and with the known one. */
export function checkOptima({ name, expected }: BenchGraph, weights: readonly number[]): void {
  const all = expected.optimum === undefined ? weights : [expected.optimum, ...weights];
  const tolerance = 2 * Math.max(1e-6, 1e-9 * Math.max(...all));
  if (Math.max(...all) - Math.min(...all) > tolerance) throw new Error(`${name}: the optima differ: ${all.join(', ')}`);
}
