// The speed of `identify`: as a whole command, and spectrum by spectrum. It runs dist/, so build first.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseTsv } from '../../lib/formats/text/tsv.js';
import type { IdentifyOptions } from '../../lib/identify/options.js';
import type { IdentifyResult } from '../../lib/identify/result.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { type Build, type Library, measureCommand, openBuild } from '../support/builds.js';
import { type AnnotatedSpectrum, type BenchLibrary, selectLibraries } from '../support/libraries.js';
import { formatNumber, formatPercent, formatRatio, formatSeconds, mean, quantile } from '../support/numbers.js';
import { lineChart } from '../support/plot.js';
import { Report } from '../support/report.js';

interface Timing {
  readonly result: IdentifyResult;
  /** Of the processor. */
  readonly seconds: number;
}

const WARM_UP = 50;
const COLD_RUNS = 15;
const MASS_EDGES = [0, 200, 300, 400, 500, 650, 800, 1000, 3000];
const EXAMPLE = fileURLToPath(new URL('../../examples/caffeine.mgf', import.meta.url));
const VARIANTS: Readonly<Record<string, IdentifyOptions>> = {
  'TypeScript engine': { engine: 'ts' },
  'strategy `global`': { strategy: 'global' },
};

function runCommand(build: Build, { file, samples }: BenchLibrary): { seconds: number; right: number } {
  const { stdout, processorSeconds } = measureCommand(
    build,
    ['identify', file, '--threads', '1', '--format', 'tsv'],
    [0, 1],
  );
  const rows = parseTsv(Buffer.from(stdout), 'the results');
  if (build.command === openBuild().command && rows.some(({ status }) => status === 'time-limit'))
    throw new Error(`${file} was not proven`);
  const firsts = new Map(rows.filter(({ rank }) => rank === '1').map(({ id, formula }) => [id, formula]));
  const right =
    samples.filter(({ spectrum, formula }) => firsts.get(spectrum.id ?? '') === formula).length / samples.length;
  return { seconds: processorSeconds, right };
}

/** An MGF library also runs without its lines that state the adduct. */
function withPolarityOnly(library: BenchLibrary, folder: string): BenchLibrary[] {
  if (!library.file.endsWith('.mgf')) return [library];
  const file = join(folder, `${library.name}.mgf`);
  writeFileSync(file, readFileSync(library.file, 'utf8').replace(/^ADDUCT=.*\r?\n/gm, ''));
  return [library, { ...library, name: `${library.name}, polarity only`, file }];
}

function compared(seconds: readonly number[]): string[] {
  return [...seconds.map(formatSeconds), ...(seconds.length > 1 ? [formatRatio(seconds[1] / seconds[0])] : [])];
}

function reportCommands(report: Report, builds: readonly Build[], libraries: readonly BenchLibrary[]): void {
  const folder = mkdtempSync(join(tmpdir(), 'fragtree-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const rows = libraries
    .flatMap((library) => withPolarityOnly(library, folder))
    .map((library) => {
      const runs = builds.map((build) => runCommand(build, library));
      const rates = runs.map(({ right }) => formatPercent(right));
      return [
        library.name,
        formatNumber(library.samples.length),
        ...compared(runs.map(({ seconds }) => seconds)),
        ...rates,
      ];
    });
  const cold = Array.from({ length: COLD_RUNS }, () =>
    builds.map((build) => measureCommand(build, ['identify', EXAMPLE])),
  );
  if (!cold.flat().every(({ stdout }) => stdout.includes('C8H10N4O2'))) throw new Error('Caffeine was not found');
  const medians = builds.map((_, build) =>
    quantile(
      cold.map((runs) => runs[build].processorSeconds),
      0.5,
    ),
  );
  rows.push([`caffeine, the median of ${COLD_RUNS} runs`, '1', ...compared(medians), ...builds.map(() => '')]);
  report.heading('The whole command');
  report.paragraph(
    'Processor time of `fragtree identify --threads 1` with the default settings, from the start of Node to its exit.',
  );
  const versions = builds.map(({ version }) => version);
  report.table(
    [
      'Set',
      'Spectra',
      ...versions,
      ...(builds.length > 1 ? ['Speed-up'] : []),
      ...versions.map((name) => `Top 1, ${name}`),
    ],
    rows,
  );
}

async function timeAll(
  { identify }: Library,
  samples: readonly AnnotatedSpectrum[],
  options: IdentifyOptions = {},
): Promise<Timing[]> {
  for (const { spectrum } of samples.slice(0, WARM_UP)) await identify(spectrum, options);
  const timings: Timing[] = [];
  for (const { spectrum } of samples) {
    const start = process.cpuUsage();
    const result = await identify(spectrum, options);
    const { user, system } = process.cpuUsage(start);
    timings.push({ result, seconds: (user + system) / 1e6 });
  }
  return timings;
}

function checkSameBest(timings: readonly Timing[], others: readonly Timing[]): void {
  for (const [place, { result }] of others.entries()) {
    const [score, expected] = [result, timings[place].result].map(({ candidates }) => candidates[0]?.score ?? 0);
    if (Math.abs(score - expected) > 1e-5)
      throw new Error(`${result.id}: the best score is ${expected}, and also ${score}`);
  }
}

function speedRow(name: string, timings: readonly Timing[]): string[] {
  const seconds = timings.map((timing) => timing.seconds);
  const times = [mean(seconds), ...[0.5, 0.99, 1].map((share) => quantile(seconds, share))].map(formatSeconds);
  const work = (['candidates', 'graphsSolved'] as const).map((key) =>
    formatNumber(mean(timings.map(({ result }) => result.stats[key]))),
  );
  return [name, formatNumber(timings.length), ...times, ...work];
}

const SPEED_COLUMNS = ['Spectra', 'Mean', 'Median', '99th percentile', 'Slowest', 'Candidates', 'Graphs solved'];

function reportByMass(report: Report, timings: readonly Timing[]): void {
  const mzOf = ({ result }: Timing): number => result.precursorMz ?? 0;
  const groups = MASS_EDGES.slice(1)
    .map((high, bin) => ({
      name: `${MASS_EDGES[bin]} to ${high}`,
      members: timings.filter((timing) => mzOf(timing) > MASS_EDGES[bin] && mzOf(timing) <= high),
    }))
    .filter(({ members }) => members.length > 0);
  report.heading('Time against the precursor');
  report.table(
    ['m/z', ...SPEED_COLUMNS],
    groups.map(({ name, members }) => speedRow(name, members)),
  );
  const series = Object.entries({ median: 0.5, slowest: 1 }).map(([name, share]) => ({
    name,
    points: groups.map(
      ({ members }) =>
        [
          mean(members.map(mzOf)),
          1e3 *
            quantile(
              members.map(({ seconds }) => seconds),
              share,
            ),
        ] as const,
    ),
  }));
  report.plot(
    lineChart({
      title: 'Processor time per spectrum',
      x: { label: 'precursor m/z' },
      y: { label: 'ms', log: true },
      series,
    }),
  );
}

/** `[libraries] [--against FOLDER] [--quick] [--write]`. `--quick` leaves out the other engine and strategy. */
export async function run(args: string[]): Promise<void> {
  const { files, against, flags } = parseSuiteArguments(args, { quick: { type: 'boolean' } });
  const libraries = await selectLibraries(files);
  const report = new Report('identify', 'Identifying formulas', args);
  reportCommands(report, against === undefined ? [openBuild()] : [openBuild(), openBuild(against)], libraries);

  const own = await openBuild().load();
  const timings: Timing[][] = [];
  for (const { samples } of libraries) timings.push(await timeAll(own, samples));
  const rows = libraries.map(({ name }, place) => speedRow(name, timings[place]));
  for (const [name, options] of flags.quick ? [] : Object.entries(VARIANTS)) {
    const others = await timeAll(own, libraries[0].samples, options);
    checkSameBest(timings[0], others);
    rows.push(speedRow(`${libraries[0].name}, ${name}`, others));
  }
  report.heading('Spectrum by spectrum');
  const agreement = flags.quick ? '' : ' Both engines and both strategies agree on every best score.';
  report.paragraph(`Processor time of \`identify()\` in a warm process.${agreement}`);
  report.table(['Set', ...SPEED_COLUMNS], rows);
  reportByMass(report, timings.flat());
  report.finish();
}
