import type { Command } from 'commander';
import { type ExportOptions, ilpChunks } from '../formats/graph/lp-file.js';
import { readGraph } from '../formats/graph/read-graph.js';
import { engineFlag, outputFlag } from './flags.js';
import { writeDocument } from './output.js';
import { checkNotAnInput } from './overwrite.js';

async function run(file: string, { output, ...options }: ExportOptions & { output?: string }): Promise<void> {
  checkNotAnInput(output, [file]);
  await writeDocument(output, await ilpChunks(await readGraph(file, options), options));
}

export function define(command: Command): void {
  command
    .description('write the classic ILP of a graph in LP format, for CBC, Gurobi or CPLEX')
    .argument('<graph>', 'a graph file, plain or gzipped; - is standard input')
    .option('--reduce <script>', 'none, r1, r2, r3 or a script, to run first', 'none')
    .addOption(engineFlag())
    .addOption(outputFlag())
    .action(run);
}
