import { join, resolve } from 'node:path';
import type { Run, RunSteps } from '../../formats/results/compound.js';
import type { SpectrumRecord } from '../../formats/spectra/read.js';
import { nameOfSource } from '../../formats/text/bytes.js';
import type { KnownList } from '../../identify/known/known-list.js';
import { checkIdentifyOptions, DEFAULT_TOP, type IdentifyOptions } from '../../identify/options.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { type InputFile, Inputs } from '../../service/batch/inputs.js';
import type { RowPlan, Rows } from '../../service/batch/rows.js';
import { InputError, OptionError } from '../../support/errors.js';
import { VERSION } from '../../support/version.js';
import { type IdentifyBatchOptions, identifyAll } from '../batch.js';
import { checkWritable, makeDirectory, withOutput, writeDocument, writeFileWhole } from '../output.js';
import { checkNotAnInput, checkStandardInputOnce, fileIdentity } from '../overwrite.js';
import { say } from '../say.js';
import { readModelFile } from './model-file.js';
import { Summary } from './summary.js';

export interface Destinations {
  readonly format: 'text' | 'tsv' | 'json';
  readonly output?: string;
  readonly trees?: string;
  readonly graphs?: string;
  readonly report?: string;
  readonly molecules?: string;
}

export interface IdentifyFlags
  extends Omit<IdentifyOptions, 'model' | 'known'>,
    RunSteps,
    Destinations,
    Pick<IdentifyBatchOptions, 'threads' | 'redis'> {
  readonly model?: string;
  readonly known?: string;
}

/** A stream of results in one format. */
interface Layout {
  readonly start: string;
  row(rows: Rows): string;
  readonly end: string;
}

type Stream = readonly [path: string | undefined, layout: Layout];

function goesToTerminal({ output = '-' }: Destinations): boolean {
  return output === '-' && process.stdout.isTTY === true;
}

function planOf(flags: Destinations, run: Run): RowPlan {
  return {
    run,
    format: flags.format,
    colors: goesToTerminal(flags) && process.stdout.hasColors(),
    withReport: flags.report !== undefined,
    withTrees: flags.trees !== undefined,
    withCompound: flags.graphs !== undefined,
  };
}

async function layoutOf({ format, run, colors }: RowPlan): Promise<Layout> {
  const start = format === 'tsv' ? (await import('../../formats/results/tsv.js')).TSV_HEADER : '';
  const end = format === 'text' ? (await import('../../formats/results/terminal.js')).textFooter(run, colors) : '';
  return { start, row: ({ results }) => results, end };
}

function refuseClashes(files: readonly string[], { output = '-', report, molecules }: Destinations): void {
  checkStandardInputOnce(files);
  if (report !== undefined && resolve(report) === resolve(output)) {
    throw new OptionError('The report and the results need different files');
  }
  if (molecules !== undefined && [output, report].some((path) => path && resolve(path) === resolve(molecules))) {
    throw new OptionError('The table of molecules needs a file of its own');
  }
  for (const path of [output, report, molecules]) checkNotAnInput(path, files);
}

function inputFile(path: string): InputFile {
  return { name: nameOfSource(path) as string, open: () => path, canReopen: () => fileIdentity(path) !== undefined };
}

type Sink = (rows: Rows) => Promise<void>;

/** Opens each stream inside the one before, so that all of them end safely whichever fails. */
async function withStreams(streams: readonly Stream[], produce: (sink: Sink) => Promise<void>): Promise<void> {
  if (streams.length === 0) return produce(async () => {});
  const [[path, layout], ...rest] = streams;
  await withOutput(path, async (write) => {
    // The start waits for the first row, so that a run which fails at once leaves nothing behind.
    let { start } = layout;
    await withStreams(rest, (inner) =>
      produce(async (rows) => {
        await write(start + layout.row(rows));
        start = '';
        await inner(rows);
      }),
    );
    await write(start + layout.end);
  });
}

/** The files under `--trees` and `--graphs`. A graph that is too large to write fails alone. */
async function writeFiles(
  { trees, graphs }: Destinations,
  rows: Rows,
  spectrum: Spectrum,
  options: IdentifyOptions,
): Promise<void> {
  if (trees !== undefined) for (const [name, text] of rows.trees ?? []) writeFileWhole(join(trees, name), text);
  const { compound } = rows;
  if (graphs === undefined || compound === undefined) return;
  try {
    (await import('./graph-files.js')).writeGraphFiles(graphs, compound, spectrum, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    say(`no graph for compound ${compound.index}: ${error.message}`);
    process.exitCode = 1;
  }
}

async function streamsOf(flags: Destinations, plan: RowPlan, files: readonly string[]): Promise<Stream[]> {
  const results: Stream = [flags.output, await layoutOf(plan)];
  if (flags.report === undefined) return [results];
  const { REPORT_END, reportStart } = await import('../../formats/report/report.js');
  const row = ({ report = '' }: Rows): string => report;
  return [results, [flags.report, { start: reportStart(plan.run, files), row, end: REPORT_END }]];
}

/** Without the list the results would be wrong, so a fault in it is one of the command. */
async function readList(path: string): Promise<KnownList> {
  const { readKnownList } = await import('../../formats/known/read.js');
  const list = await readKnownList(path).catch((error: unknown) => {
    throw error instanceof InputError ? new OptionError(error.message) : error;
  });
  for (const warning of list.warnings) say(`note: ${warning}`);
  return list;
}

/** The rows of each compound, with its record. */
async function* allRows(
  inputs: Inputs,
  options: IdentifyOptions,
  plan: RowPlan,
  batch: IdentifyBatchOptions,
  table: string | undefined,
): AsyncGenerator<readonly [Rows, SpectrumRecord]> {
  if (plan.run.options.link) {
    const [{ linkAll }, { moleculeLines }] = await Promise.all([
      import('./linked.js'),
      import('../../formats/results/molecules.js'),
    ]);
    return yield* linkAll(
      (identify) => inputs.handOver({ ...options, identify }),
      options,
      plan,
      batch,
      async ({ molecules, files }) => {
        if (table !== undefined) await writeDocument(table, moleculeLines(molecules, files));
      },
    );
  }
  let index = 0;
  for await (const rows of identifyAll((identify) => inputs.spectra({ ...options, identify }), options, plan, batch)) {
    yield [rows, inputs.take(++index)];
  }
}

/** Identifies every compound of `files`, and writes all that the flags ask for as the results come. */
export async function identifyFiles(files: readonly string[], flags: IdentifyFlags): Promise<void> {
  const {
    format,
    output,
    trees,
    graphs,
    report,
    threads,
    redis,
    model: modelPath,
    mergeScans,
    recalibrate,
    link,
    molecules,
    known: knownPath,
    ...stated
  } = flags;
  // JSON has no infinity.
  const given = { ...stated, timeLimit: stated.timeLimit === Infinity ? undefined : stated.timeLimit };
  refuseClashes(knownPath === undefined ? files : [...files, knownPath], flags);
  checkWritable(molecules);
  const { model, digest } = modelPath === undefined ? {} : await readModelFile(modelPath);
  const options = { ...given, model };
  checkIdentifyOptions(options);
  const known = knownPath === undefined ? undefined : await readList(knownPath);
  const steps = { mergeScans, recalibrate, link: molecules === undefined ? link : true };
  const run: Run = {
    version: VERSION,
    options: { top: DEFAULT_TOP, ...given, ...steps, model: digest, known: known?.size },
  };
  for (const directory of [trees, graphs]) if (directory !== undefined) makeDirectory(directory);

  const inputs = new Inputs(files.map(inputFile), steps, graphs !== undefined);
  const summary = new Summary(format === 'text' && goesToTerminal(flags));
  const plan = planOf(flags, run);
  const batch = { threads, redis, known, shareRead: () => inputs.shareRead() };
  await withStreams(await streamsOf(flags, plan, files), async (sink) => {
    for await (const [rows, spectrum] of allRows(inputs, options, plan, batch, molecules)) {
      await sink(rows);
      await writeFiles(flags, rows, spectrum, { ...options, known });
      summary.add(rows.outline);
    }
    summary.print();
    for (const line of inputs.offsets.lines('--recalibrate')) say(line);
  }).finally(() => inputs.close());
  if (summary.failed > 0) process.exitCode = 1;
}
