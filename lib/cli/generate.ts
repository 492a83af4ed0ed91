import type { Command } from 'commander';
import { graphChunks } from '../formats/graph/format-graph.js';
import { type GenerateOptions, generateGraph } from '../graph/generate.js';
import { outputFlag, parseNumber } from './flags.js';
import { writeDocument } from './output.js';

function run({ output, ...options }: GenerateOptions & { output?: string }): Promise<void> {
  return writeDocument(output, graphChunks(generateGraph(options)));
}

export function define(command: Command): void {
  command
    .description('write a synthetic graph that resembles a fragmentation graph')
    .option('--seed <number>', 'the same flags always give the same graph (default: 1)', parseNumber)
    .option('--vertices <count>', 'default: five per colour', parseNumber)
    .option('--colors <count>', 'default: 40', parseNumber)
    .option('--edges <count>', 'thin the edges to about this many', parseNumber)
    .option('--bonus <weight>', 'add this to every weight; 2 to 4 give much harder graphs', parseNumber)
    .addOption(outputFlag())
    .action(run);
}
