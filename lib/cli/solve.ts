import { type Command, InvalidArgumentError, Option } from 'commander';
import * as writers from '../formats/graph/tree-writers.js';
import { checkBestTreesOptions, METHODS, type SolveOptions } from '../solve/options.js';
import { checkInteger } from '../support/check.js';
import { type FragtreeError, InputError, OptionError } from '../support/errors.js';
import { solveFiles } from './batch.js';
import { engineFlag, outputFlag, parseNumber } from './flags.js';
import { type Write, withOutput } from './output.js';
import { checkNotAnInput, checkStandardInputOnce } from './overwrite.js';

const WRITERS = {
  text: writers.treeAsText,
  dot: writers.treeAsDot,
  svg: writers.treeAsSvg,
  sol: writers.treeAsSol,
};

interface Flags extends SolveOptions {
  readonly format: keyof typeof WRITERS | 'json';
  readonly best?: number;
  readonly threads: number;
  readonly output?: string;
}

/** The flag may be repeated. */
function parseVertices(text: string, earlier: number[] = []): number[] {
  if (!/^\s*\d+(\s*,\s*\d+)*\s*$/.test(text)) throw new InvalidArgumentError('Expected vertex numbers, such as 3,17.');
  return [...earlier, ...text.split(',').map(Number)];
}

async function reportFailure(file: string, error: FragtreeError, format: Flags['format'], write: Write): Promise<void> {
  process.exitCode = 1;
  const { code, message } = error;
  const { file: namedFile, line } = error instanceof InputError ? error : { file: undefined, line: undefined };
  console.error(`fragtree: ${namedFile === undefined ? `${file}: ` : ''}${message}`);
  if (format === 'json') await write(`${JSON.stringify({ file, status: 'error', code, line, message })}\n`);
}

async function run(files: string[], { format, threads, output, best, ...rest }: Flags): Promise<void> {
  const options = { ...rest, count: best };
  if (best !== undefined) checkBestTreesOptions({ ...rest, count: checkInteger('--best', best, 1) });
  if (format === 'svg' && best !== undefined && best > 1)
    throw new OptionError('An SVG picture holds one tree: leave out --best');
  if (format === 'svg' && files.length > 1) throw new OptionError('An SVG picture holds one tree: give one graph');
  checkStandardInputOnce(files);
  checkNotAnInput(output, files);
  await withOutput(output, async (write) => {
    for await (const outcome of solveFiles(files, options, { threads })) {
      if ('error' in outcome) {
        await reportFailure(outcome.file, outcome.error, format, write);
        continue;
      }
      if (format === 'sol') await writeSolNotes(outcome, files.length > 1, write);
      if (format === 'json') await write(writers.treeAsJson(outcome));
      else for (const tree of writers.treesToShow(outcome)) await write(await WRITERS[format](tree));
    }
  });
}

/** The `sol` format has no place for a file name or a status. */
async function writeSolNotes({ file, result }: writers.SolvedFile, isOneOfMany: boolean, write: Write): Promise<void> {
  if (isOneOfMany) await write(`# File: ${JSON.stringify(file)}\n`);
  if (result.status === 'infeasible') console.error(`fragtree: ${file}: no tree keeps to --require and --exclude`);
  else if (result.status !== 'optimal') console.error(`fragtree: ${file}: not proven optimal (${result.status})`);
}

export function define(command: Command): void {
  command
    .description('find a maximum colourful subtree of each graph')
    .argument('<graph...>', 'graph files, plain or gzipped; - is standard input')
    .addOption(new Option('--method <name>', 'how to solve').choices(METHODS).default('auto'))
    .option('--reduce <script>', 'none, r1, r2, r3 or a script, to run first (cuts and classic default to r1)')
    .addOption(engineFlag())
    .option('--time-limit <seconds>', 'per graph; then the best tree so far is given, with a bound', parseNumber)
    .option('--min-weight <weight>', 'stop once it is proven that no tree weighs this much', parseNumber)
    .option('--gap <share>', 'stop once the bound is within this share of the weight, such as 0.01', parseNumber)
    .option('--require <vertices>', 'vertices that the tree must hold, separated by commas', parseVertices)
    .option('--exclude <vertices>', 'vertices that it must not hold', parseVertices)
    .option('--best <count>', 'give this many of the heaviest trees, no two on the same vertices', parseNumber)
    .option(
      '--threads <count>',
      'solve this many graphs side by side; spare threads help with the graphs in hand',
      parseNumber,
      1,
    )
    .addOption(
      new Option('--format <name>', 'how to write the trees')
        .choices(['text', 'json', 'dot', 'svg', 'sol'])
        .default('text'),
    )
    .addOption(outputFlag())
    .action(run);
}
