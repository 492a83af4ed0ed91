// The whole `identify` command on a long batch, with one thread and with two. It runs dist/, so build first.
import { createHash } from 'node:crypto';
import { checkInteger } from '../../lib/support/check.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { type Build, measureCommand, openBuild } from '../support/builds.js';
import { spectrumFiles } from '../support/libraries.js';
import { formatNumber, formatSeconds } from '../support/numbers.js';
import { Report } from '../support/report.js';
import type { Cell } from '../support/table.js';

const GENERATED_SPECTRA = 5000;
/** A compound that fails alone gives the status 1, and still has its row. */
const ANSWERED = [0, 1];

function measure(build: Build, files: readonly string[]): Cell[][] {
  const runs = ['1', '2'].map((threads) => {
    const args = ['identify', ...files, '--format', 'tsv', '--time-limit', 'Infinity', '--threads', threads];
    const { stdout, ...cost } = measureCommand(build, args, ANSWERED);
    const compounds = new Set(stdout.match(/^\d+(?=\t)/gm)).size;
    return { threads, compounds, digest: createHash('sha256').update(stdout).digest('hex'), ...cost };
  });
  const [one, two] = runs;
  if (one.compounds === 0) throw new Error(`Version ${build.version} answered no compound`);
  if (one.digest !== two.digest) throw new Error(`Version ${build.version} answers differently on two threads`);
  return runs.map(({ threads, compounds, seconds, processorSeconds, peakBytes }) => [
    build.version,
    threads,
    compounds,
    compounds / seconds,
    `${(one.seconds / seconds).toFixed(2)}×`,
    formatSeconds(processorSeconds / compounds),
    `${formatNumber(peakBytes / 1e6)} MB`,
  ]);
}

/** `[spectrum files] [--copies N] [--against FOLDER] [--write]` */
export async function run(args: string[]): Promise<void> {
  const { files, against, flags } = parseSuiteArguments(args, { copies: { type: 'string', default: '1' } });
  const copies = checkInteger('--copies', Number(flags.copies), 1, 1000);
  const batch = Array<readonly string[]>(copies).fill(spectrumFiles(files, GENERATED_SPECTRA)).flat();
  const builds = against === undefined ? [openBuild()] : [openBuild(), openBuild(against)];
  const report = new Report('batch', 'A long batch', args);
  report.paragraph(
    'One run each of `fragtree identify --format tsv` without a time limit, from the start of Node to its exit. ' +
      'Both runs of a version must write the same bytes.',
  );
  report.table(
    [
      'Version',
      'Threads',
      'Compounds',
      'Per second',
      'Against one thread',
      'Processor time per compound',
      'Peak memory',
    ],
    builds.flatMap((build) => measure(build, batch)),
  );
  report.finish();
}
