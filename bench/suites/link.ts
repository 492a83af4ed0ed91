// What linking costs, on generated studies of growing size, and how fast a long list loads. It runs dist/, so build first.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseTsv } from '../../lib/formats/text/tsv.js';
import { checkInteger } from '../../lib/support/check.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { type Build, type CommandRun, measureCommand, openBuild } from '../support/builds.js';
import { generateList, generateRun } from '../support/generated-spectra.js';
import { formatNumber, formatSeconds } from '../support/numbers.js';
import { inScratchFolder } from '../support/processes.js';
import { Report } from '../support/report.js';
import type { Cell } from '../support/table.js';

const COMPOUNDS_PER_FILE = 2500;
const LIST_ROWS = 500_000;
/** A compound that fails alone gives the status 1, and still has its row. */
const ANSWERED = [0, 1];

function writeStudy(folder: string, compounds: number): string[] {
  return Array.from({ length: Math.ceil(compounds / COMPOUNDS_PER_FILE) }, (_, at) => {
    const file = join(folder, `run-${at + 1}.mgf`);
    writeFileSync(file, generateRun(Math.min(COMPOUNDS_PER_FILE, compounds - at * COMPOUNDS_PER_FILE), at + 1));
    return file;
  });
}

interface Measured extends CommandRun {
  readonly compounds: number;
  /** Absent for a run without links. */
  readonly molecules?: number;
  readonly right: number;
}

function measureStudy(build: Build, folder: string, compounds: number, isLinked: boolean): Measured {
  const [output, table] = [join(folder, 'compounds.tsv'), join(folder, 'molecules.tsv')];
  const flags = [
    '--format',
    'tsv',
    '--top',
    '1',
    '--threads',
    '1',
    '-o',
    output,
    ...(isLinked ? ['--molecules', table] : []),
  ];
  const cost = measureCommand(build, ['identify', ...writeStudy(folder, compounds), ...flags], ANSWERED);
  const rows = parseTsv(readFileSync(output));
  if (rows.length !== compounds) throw new Error(`${rows.length} of ${compounds} compounds have a row`);
  const right = rows.filter(({ id, formula }) => id.startsWith(`${formula} `)).length / compounds;
  return { ...cost, compounds, right, molecules: isLinked ? parseTsv(readFileSync(table)).length : undefined };
}

function describe(run: Measured, alone: Measured): Cell[] {
  if (run !== alone && run.right <= alone.right) throw new Error('Linking gave no more right formulas');
  const [each, eachAlone] = [run, alone].map(({ processorSeconds, compounds }) => processorSeconds / compounds);
  return [
    run.compounds,
    run.molecules ?? 'not linked',
    formatSeconds(each),
    `${(each / eachAlone).toFixed(2)}×`,
    `${formatNumber(run.peakBytes / 1e6)} MB`,
    `${(100 * run.right).toFixed(1)} %`,
  ];
}

async function measureList(build: Build, folder: string): Promise<string> {
  const [file, text] = [join(folder, 'list.csv'), generateList(LIST_ROWS)];
  writeFileSync(file, text);
  const { readKnownList } = await build.load();
  const start = process.cpuUsage();
  const { size, warnings } = await readKnownList(file);
  const { user, system } = process.cpuUsage(start);
  if (warnings.length > 0) throw new Error(warnings[0]);
  const list = `${formatNumber(LIST_ROWS)} rows (${formatNumber(text.length / 1e6)} MB, ${formatNumber(size)} formulas)`;
  return `A generated list of ${list} loads in ${formatSeconds((user + system) / 1e6)} of processor time.`;
}

/** `[--compounds N,N…] [--write]` */
export async function run(args: string[]): Promise<void> {
  const { flags } = parseSuiteArguments(args, { compounds: { type: 'string', default: '10000,100000' } });
  const sizes = String(flags.compounds)
    .split(',')
    .map((size) => checkInteger('--compounds', Number(size), 100, 1e7));
  const build = openBuild();
  const report = new Report('link', 'Linking', args);
  report.paragraph(
    `One run each of \`fragtree identify --format tsv\` on one thread, without links and with \`--molecules\`. The studies are ` +
      `synthetic: files of ${formatNumber(COMPOUNDS_PER_FILE)} compounds in 20 minutes, without adducts, which drift and ` +
      'share a third of their molecules. Their spectra are light, so linking weighs more than in a real run. The share of ' +
      'right formulas checks the answers, and says nothing of real data.',
  );
  await inScratchFolder(async (folder) => {
    const alone = measureStudy(build, folder, sizes[0], false);
    report.table(
      ['Compounds', 'Molecules', 'Processor time per compound', 'Against no links', 'Peak memory', 'Right formulas'],
      [alone, ...sizes.map((size) => measureStudy(build, folder, size, true))].map((one) => describe(one, alone)),
    );
    report.paragraph(await measureList(build, folder));
  });
  report.finish();
}
