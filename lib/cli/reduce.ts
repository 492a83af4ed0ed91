import type { Command } from 'commander';
import { graphChunks } from '../formats/graph/format-graph.js';
import { readGraph } from '../formats/graph/read-graph.js';
import { formatReduceStats } from '../formats/graph/reduce-stats.js';
import { checkReduceOptions, type ReduceOptions, reduce } from '../reduce/reduce.js';
import { engineFlag, outputFlag, parseNumber } from './flags.js';
import { writeDocument } from './output.js';
import { checkNotAnInput } from './overwrite.js';

interface Flags extends ReduceOptions {
  readonly stats?: boolean;
  readonly output?: string;
}

async function run(file: string, flags: Flags): Promise<void> {
  checkReduceOptions(flags);
  checkNotAnInput(flags.output, [file]);
  const result = await reduce(await readGraph(file, { engine: flags.engine }), flags);
  for (const reason of result.stats.skipped) console.error(`fragtree: skipped ${reason}`);
  if (result.status === 'time-limit') console.error('fragtree: the time limit ended the script early');
  if (flags.stats) console.error(formatReduceStats(result));
  await writeDocument(flags.output, graphChunks(result.graph));
}

export function define(command: Command): void {
  command
    .description('delete edges that no optimal tree needs, and write the smaller graph')
    .argument('<graph>', 'a graph file, plain or gzipped; - is standard input')
    .option('--script <script>', "r1, r2, r3, none, or a script such as '* ( r2 slide-rule )'", 'r1')
    .addOption(engineFlag())
    .option('--time-limit <seconds>', 'write the graph as reduced by then', parseNumber)
    .option('--stats', 'print calls, time and deleted edges per rule on standard error')
    .addOption(outputFlag())
    .action(run);
}
