import { type Command, Option } from 'commander';
import { ENGINE_CHOICES } from '../engine/select.js';
import { graphChunks } from '../formats/graph/format-graph.js';
import { readGraph } from '../formats/graph/read-graph.js';
import { formatReduceStats } from '../formats/graph/reduce-stats.js';
import { checkReduceOptions, type ReduceOptions, reduce } from '../reduce/reduce.js';
import { parseNumber } from './flags.js';
import { writeDocument } from './output.js';

interface Flags extends ReduceOptions {
  readonly stats?: boolean;
  readonly output?: string;
}

async function run(file: string, flags: Flags): Promise<void> {
  checkReduceOptions(flags);
  const result = await reduce(await readGraph(file, { engine: flags.engine }), flags);
  for (const reason of result.stats.skipped) console.error(`fragtree: skipped ${reason}`);
  if (result.status === 'time-limit') console.error('fragtree: the time limit ended the script early');
  if (flags.stats) console.error(formatReduceStats(result));
  await writeDocument(flags.output, graphChunks(result.graph));
}

export function define(command: Command): void {
  command
    .description('delete edges that no optimal tree needs, and write the smaller graph')
    .argument('<graph>', 'a graph file, or - for standard input')
    .option('--script <script>', "r1, r2, r3, none, or a script such as '* ( r2 slide-rule )'", 'r1')
    .addOption(new Option('--engine <engine>', 'what runs the rules').choices(ENGINE_CHOICES).default('auto'))
    .option('--time-limit <seconds>', 'write the graph as reduced by then', parseNumber)
    .option('--stats', 'print calls, time and deleted edges per rule on standard error')
    .option('-o, --output <file>', 'write to this file instead of standard output')
    .action(run);
}
