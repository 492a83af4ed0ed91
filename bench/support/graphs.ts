import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readGraph } from '../../lib/formats/graph/read-graph.js';
import { parseNumber } from '../../lib/formats/text/numbers.js';
import { parseTsv } from '../../lib/formats/text/tsv.js';
import { type GenerateOptions, generateGraph } from '../../lib/graph/generate.js';
import type { Graph } from '../../lib/graph/graph.js';
import { InputError } from '../../lib/support/errors.js';

export interface BenchGraph {
  readonly name: string;
  readonly graph: Graph;
  /** Absent for a generated graph. */
  readonly file?: string;
  /**
   * The graph's row in an expected.tsv beside its file, by column: `optimum`, `r1_edges`, `r1_seconds` and so on.
   * The optimum, which may be rounded or given as `a..b`, lies between `optimum_least` and `optimum_most`.
   */
  readonly expected: Readonly<Partial<Record<string, number>>>;
}

/** About the sizes of the paper's graphs. */
const PAPER_LIKE: readonly GenerateOptions[] = [350, 500, 700, 1000].map((vertices, index) => ({
  seed: index + 1,
  vertices,
  colors: 130,
}));

const GRAPH_EXTENSION = /\.txt(\.gz)?$/i;

/** What a cell such as `12.34` or `12.3..12.5` allows, given that its last digit is rounded. */
function rangeOfOptimum(cell: string | undefined): BenchGraph['expected'] {
  if (!cell) return {};
  const [least, most = least] = cell.split('..');
  const rounding = (text: string): number => 0.5 * 10 ** -(text.split('.')[1]?.length ?? 0);
  return { optimum_least: Number(least) - rounding(least), optimum_most: Number(most) + rounding(most) };
}

function expectedRow(file: string): BenchGraph['expected'] {
  const table = join(dirname(file), 'expected.tsv');
  if (!existsSync(table)) return {};
  const row = parseTsv(readFileSync(table), table).find((cells) => cells.file === basename(file)) ?? {};
  const numbers = Object.entries(row).map(([column, cell]) => [column, parseNumber(cell)] as const);
  return { ...Object.fromEntries(numbers.filter(([, value]) => value !== undefined)), ...rangeOfOptimum(row.optimum) };
}

/** The files that were named, and for each folder its `.txt` and `.txt.gz` files. */
export function graphFiles(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
    const names = readdirSync(path).filter((name) => GRAPH_EXTENSION.test(name));
    if (names.length === 0) throw new InputError('The folder holds no graph file (*.txt)', { file: path });
    return names.sort().map((name) => join(path, name));
  });
}

/** The graphs in these files and folders, or generated ones if none is named. */
export async function selectGraphs(paths: readonly string[], generated = PAPER_LIKE): Promise<BenchGraph[]> {
  if (paths.length === 0) {
    return generated.map((options, index) => ({
      name: `generated-${index + 1}`,
      graph: generateGraph(options),
      expected: {},
    }));
  }
  const graphs: BenchGraph[] = [];
  for (const file of graphFiles(paths)) {
    const graph = await readGraph(file);
    const expected = { optimum: graph.knownOptimum, ...expectedRow(file) };
    graphs.push({ name: basename(file).replace(GRAPH_EXTENSION, ''), file, graph, expected });
  }
  return graphs;
}

/** Throws unless these optima, from different methods, agree with each other and with the known one. */
export function checkOptima({ name, expected }: BenchGraph, weights: readonly number[]): void {
  const { optimum, optimum_least: least = optimum ?? -Infinity, optimum_most: most = optimum ?? Infinity } = expected;
  const [lowest, highest] = [Math.min(...weights), Math.max(...weights)];
  const tolerance = 2 * Math.max(1e-6, 1e-9 * highest);
  if (Math.max(highest, least) - Math.min(lowest, most) <= tolerance) return;
  throw new Error(`${name}: the optima differ: ${weights.join(', ')}; known to lie from ${least} to ${most}`);
}

/** Throws if one result's tree beats another's bound, or the known optimum lies outside one. They need not be proven. */
export function checkBrackets(
  { name, expected }: BenchGraph,
  results: readonly { readonly weight: number; readonly upperBound: number }[],
): void {
  const { optimum, optimum_least: least = optimum ?? -Infinity, optimum_most: most = optimum ?? Infinity } = expected;
  const heaviest = Math.max(least, ...results.map(({ weight }) => weight));
  const tightest = Math.min(most, ...results.map(({ upperBound }) => upperBound));
  if (heaviest - tightest > 1e-9 * (1 + heaviest)) throw new Error(`${name}: ${heaviest} beats the bound ${tightest}`);
}
