import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { fit } from '../fit/fit.js';
import { formatModel } from '../fit/model-text.js';
import type { FitOptions, FitProgress, FitResult, SkippedRecord } from '../fit/options.js';
import { readSpectra, type SpectrumRecord } from '../formats/spectra/read.js';
import { POLARITIES } from '../identify/options.js';
import { InputError } from '../support/errors.js';
import { engineFlag, outputFlag, parseNumber } from './flags.js';
import { readModelFile } from './identify/model-file.js';
import { checkWritable, writeDocument } from './output.js';
import { checkNotAnInput, checkStandardInputOnce } from './overwrite.js';
import { createBar, REDRAW_MILLISECONDS, showsProgress } from './progress.js';
import { say } from './say.js';

interface FitFlags extends Omit<FitOptions, 'model'> {
  readonly model?: string;
  readonly output?: string;
}

type Display = Required<Pick<FitOptions, 'onProgress' | 'onSkip'>> & { close(): void };

/** A file that cannot be read counts as one skipped record. */
async function* readLibraries(files: readonly string[]): AsyncGenerator<SpectrumRecord> {
  for (const file of files) {
    try {
      yield* readSpectra(file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      process.exitCode = 1;
      yield { peaks: [], error: error.message };
    }
  }
}

/** A bar on a terminal; elsewhere a line for each quarter of a stage. */
async function openDisplay(): Promise<Display> {
  const bar = showsProgress() ? await createBar() : undefined;
  let drawn = 0;
  let announced = '';
  function onProgress({ stage, done, total }: FitProgress): void {
    const share = total === null ? 0 : done / total;
    if (bar === undefined) {
      const line = total === null ? stage : `${stage}: ${25 * Math.floor(4 * share)} %`;
      if (line !== announced) say(line);
      announced = line;
    } else if (performance.now() - drawn >= REDRAW_MILLISECONDS) {
      drawn = performance.now();
      const payload = { text: total === null ? `${stage}: ${done} records` : `${stage}: ${Math.floor(100 * share)} %` };
      if (!bar.isActive) bar.start(1, share, payload);
      bar.update(share, payload);
      // No timer fires while the fit has the thread.
      bar.render();
    }
  }
  function onSkip({ id, message }: SkippedRecord): void {
    bar?.stop();
    say(`skipped${id === null ? '' : ` ${id}`}: ${message}`);
  }
  return { onProgress, onSkip, close: () => bar?.stop() };
}

function report({ fitted, skipped, heldOut: { spectra, before, after }, isAdapted }: FitResult): void {
  const percent = (right: number): string => `${((100 * right) / spectra).toFixed(1)} %`;
  say(`fitted on ${fitted} spectra; ${skipped.length} skipped`);
  if (spectra === 0) say('too few formulas to hold any out');
  else say(`top-1 on ${spectra} held-out spectra: ${percent(before)} before, ${percent(after)} after`);
  if (!isAdapted) say('fitting did not help, so the model is written unchanged');
}

/** The SHA-256 of each file, by its name. A pipe cannot be read twice, and a file that cannot be read was skipped. */
async function hashFiles(files: readonly string[]): Promise<Record<string, string>> {
  const hashes = new Map<string, string>();
  for (const file of files) {
    try {
      if (!statSync(file).isFile()) continue;
      const hash = createHash('sha256');
      for await (const chunk of createReadStream(file)) hash.update(chunk);
      hashes.set(hashes.has(basename(file)) ? file : basename(file), hash.digest('hex'));
    } catch {}
  }
  return Object.fromEntries(hashes);
}

async function fitFiles(files: readonly string[], { output, model: modelFile, ...options }: FitFlags): Promise<void> {
  checkStandardInputOnce(files);
  checkNotAnInput(output, files);
  checkWritable(output);
  const model = modelFile === undefined ? undefined : (await readModelFile(modelFile)).model;
  const { close, ...display } = await openDisplay();
  const result = await fit(readLibraries(files), { ...options, ...display, model }).finally(close);
  const fittedOn = { ...result.model.fittedOn, files: await hashFiles(modelFile ? [...files, modelFile] : files) };
  await writeDocument(output, formatModel(result.isAdapted ? { ...result.model, fittedOn } : result.model));
  report(result);
}

export function define(command: Command): void {
  command
    .description('adapt the scoring model to your own spectra, whose records state their formula')
    .argument('<libraries...>', 'spectrum files of any format that identify reads; - is standard input')
    .addOption(outputFlag())
    .option('--model <json>', 'the model to start from (default: the shipped one)')
    .option('--seed <n>', 'the same seed gives the same model (default: 1)', parseNumber)
    .option('--ppm <ppm>', 'largest mass error (default: by instrument)', parseNumber)
    .addOption(engineFlag())
    .optionsGroup('For records that state none:')
    .option('--adduct <adducts>', 'adducts to try, such as "[M+H]+,[M+Na]+"')
    .addOption(new Option('--polarity <polarity>', 'the ion mode').choices(POLARITIES))
    .option('--instrument <name>', 'orbitrap, qtof, or the name of an instrument')
    .action(fitFiles);
}
