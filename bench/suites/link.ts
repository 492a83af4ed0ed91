// What linking costs, on generated studies of growing size, and how fast a long list loads. It runs dist/, so build first.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseTsv } from '../../lib/formats/text/tsv.js';
import { checkInteger } from '../../lib/support/check.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { type Build, measureCommand, openBuild } from '../support/builds.js';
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

function measureStudy(build: Build, folder: string, compounds: number): Cell[] {
  const [output, table] = [join(folder, 'compounds.tsv'), join(folder, 'molecules.tsv')];
  const args = ['identify', ...writeStudy(folder, compounds), '--format', 'tsv', '--top', '1', '--threads', '1'];
  const [alone, linked] = [[], ['--molecules', table]].map((flags) => {
    const cost = measureCommand(build, [...args, '-o', output, ...flags], ANSWERED);
    const rows = parseTsv(readFileSync(output));
    if (rows.length !== compounds) throw new Error(`${rows.length} of ${compounds} compounds have a row`);
    return { ...cost, right: rows.filter(({ id, formula }) => id.startsWith(`${formula} `)).length / compounds };
  });
  if (linked.right <= alone.right) throw new Error('Linking gave no more right formulas');
  return [
    compounds,
    parseTsv(readFileSync(table)).length,
    ...[alone, linked].map(({ processorSeconds }) => formatSeconds(processorSeconds)),
    `${(linked.processorSeconds / alone.processorSeconds).toFixed(2)}×`,
    ...[alone, linked].map(({ peakBytes }) => `${formatNumber(peakBytes / 1e6)} MB`),
    ...[alone, linked].map(({ right }) => `${(100 * right).toFixed(1)} %`),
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
    `One run each of \`fragtree identify --format tsv\` on one thread, alone and with \`--molecules\`. The studies are ` +
      `synthetic: files of ${formatNumber(COMPOUNDS_PER_FILE)} compounds in 20 minutes, without adducts, which drift and ` +
      'share a third of their molecules. Their spectra are light, so linking weighs more than in a real run. The share of ' +
      'right formulas checks the answers, and says nothing of real data.',
  );
  await inScratchFolder(async (folder) => {
    report.table(
      [
        'Compounds',
        'Molecules',
        'Processor time, alone',
        'linked',
        'Ratio',
        'Peak memory, alone',
        'linked',
        'Right, alone',
        'linked',
      ],
      sizes.map((size) => measureStudy(build, folder, size)),
    );
    report.paragraph(await measureList(build, folder));
  });
  report.finish();
}
