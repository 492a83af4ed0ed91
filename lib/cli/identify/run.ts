import { join, resolve } from 'node:path';
import { REPORT_END, reportCompound, reportStart } from '../../formats/report/report.js';
import type { Compound, Run } from '../../formats/results/compound.js';
import { formatJsonLine } from '../../formats/results/json-lines.js';
import { formatText, textFooter } from '../../formats/results/terminal.js';
import { treeFiles } from '../../formats/results/tree-files.js';
import { formatTsv, TSV_HEADER } from '../../formats/results/tsv.js';
import { checkIdentifyOptions, DEFAULT_TOP, type IdentifyOptions } from '../../identify/options.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { InputError, OptionError } from '../../support/errors.js';
import { VERSION } from '../../support/version.js';
import { type IdentifyBatchOptions, identifyAll } from '../batch.js';
import { makeDirectory, withOutput, writeFileWhole } from '../output.js';
import { checkNotAnInput, checkStandardInputOnce } from '../overwrite.js';
import { writeGraphFiles } from './graph-files.js';
import { Inputs } from './inputs.js';
import { readModelFile } from './model-file.js';
import { Summary, say } from './summary.js';

export interface Destinations {
  readonly format: 'text' | 'tsv' | 'json';
  readonly output?: string;
  readonly trees?: string;
  readonly graphs?: string;
  readonly report?: string;
}

export interface IdentifyFlags
  extends Omit<IdentifyOptions, 'model'>,
    Destinations,
    Pick<IdentifyBatchOptions, 'threads' | 'redis'> {
  readonly model?: string;
}

/** A stream of results in one format. */
interface Layout {
  readonly start: string;
  row(compound: Compound): string;
  readonly end: string;
}

type Stream = readonly [path: string | undefined, layout: Layout];

function goesToTerminal({ output = '-' }: Destinations): boolean {
  return output === '-' && process.stdout.isTTY === true;
}

function layoutOf(flags: Destinations, run: Run): Layout {
  const { format } = flags;
  if (format === 'tsv') return { start: TSV_HEADER, row: (compound) => formatTsv(compound, run), end: '' };
  if (format === 'json') return { start: '', row: (compound) => formatJsonLine(compound, run), end: '' };
  const colors = goesToTerminal(flags) && process.stdout.hasColors();
  return { start: '', row: (compound) => formatText(compound, colors), end: textFooter(run, colors) };
}

function refuseClashes(files: readonly string[], { output = '-', report }: Destinations): void {
  checkStandardInputOnce(files);
  if (report !== undefined && resolve(report) === resolve(output)) {
    throw new OptionError('The report and the results need different files');
  }
  for (const path of [output, report]) checkNotAnInput(path, files);
}

type Sink = (compound: Compound) => Promise<void>;

/** Opens each stream inside the one before, so that all of them end safely whichever fails. */
async function withStreams(streams: readonly Stream[], produce: (sink: Sink) => Promise<void>): Promise<void> {
  if (streams.length === 0) return produce(async () => {});
  const [[path, layout], ...rest] = streams;
  await withOutput(path, async (write) => {
    // The start waits for the first row, so that a run which fails at once leaves nothing behind.
    let { start } = layout;
    await withStreams(rest, (inner) =>
      produce(async (compound) => {
        await write(start + layout.row(compound));
        start = '';
        await inner(compound);
      }),
    );
    await write(start + layout.end);
  });
}

/** The files under `--trees` and `--graphs`. A graph that is too large to write fails alone. */
function writeFiles(
  { trees, graphs }: Destinations,
  compound: Compound,
  spectrum: Spectrum,
  options: IdentifyOptions,
  run: Run,
): void {
  if (trees !== undefined) for (const [name, text] of treeFiles(compound, run)) writeFileWhole(join(trees, name), text);
  try {
    if (graphs !== undefined) writeGraphFiles(graphs, compound, spectrum, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    say(`no graph for compound ${compound.index}: ${error.message}`);
    process.exitCode = 1;
  }
}

function streamsOf(flags: Destinations, run: Run, files: readonly string[]): Stream[] {
  const results: Stream = [flags.output, layoutOf(flags, run)];
  if (flags.report === undefined) return [results];
  const row = (compound: Compound): string => reportCompound(compound, run);
  return [results, [flags.report, { start: reportStart(run, files), row, end: REPORT_END }]];
}

/** Identifies every compound of `files`, and writes all that the flags ask for as the results come. */
export async function identifyFiles(files: readonly string[], flags: IdentifyFlags): Promise<void> {
  const { format, output, trees, graphs, report, threads, redis, model: modelPath, ...stated } = flags;
  // JSON has no infinity.
  const given = { ...stated, timeLimit: stated.timeLimit === Infinity ? undefined : stated.timeLimit };
  refuseClashes(files, flags);
  const { model, digest } = modelPath === undefined ? {} : await readModelFile(modelPath);
  const options = { ...given, model };
  checkIdentifyOptions(options);
  const run: Run = { version: VERSION, options: { top: DEFAULT_TOP, ...given, model: digest } };
  for (const directory of [trees, graphs]) if (directory !== undefined) makeDirectory(directory);

  const inputs = new Inputs(files, graphs !== undefined);
  const summary = new Summary(format === 'text' && goesToTerminal(flags));
  const results = identifyAll(inputs.spectra(), options, { threads, redis, shareRead: () => inputs.shareRead() });
  await withStreams(streamsOf(flags, run, files), async (sink) => {
    let index = 0;
    for await (const result of results) {
      const spectrum = inputs.take(++index);
      const compound = { index, name: spectrum.name ?? null, featureId: spectrum.featureId ?? null, result };
      await sink(compound);
      writeFiles(flags, compound, spectrum, options, run);
      summary.add(result);
    }
    summary.print();
  }).finally(() => inputs.close());
  if (summary.failed > 0) process.exitCode = 1;
}
