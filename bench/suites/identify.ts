import { identify } from '../../lib/identify/identify.js';
import type { IdentifyOptions } from '../../lib/identify/options.js';
import type { IdentifyResult } from '../../lib/identify/result.js';
import type { Spectrum } from '../../lib/identify/spectrum/spectrum.js';
import { OptionError } from '../../lib/support/errors.js';
import { readSamples, type Sample } from '../../scripts/fit/data.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { formatNumber, formatPercent, formatSeconds, mean, quantile } from '../support/numbers.js';
import { Report } from '../support/report.js';

interface Answer {
  readonly sample: Sample;
  readonly result: IdentifyResult;
  /** Of the processor. */
  readonly seconds: number;
}

type Change = (spectrum: Spectrum, sample: Sample) => Spectrum;

const CONFIDENCE_BINS = [0, 0.5, 0.7, 0.9, 0.98, 1];
const WARM_UP = 50;
const RATES = ['Spectra', 'Top 1', 'Top 5'];

const WITHHELD: Readonly<Record<string, Change>> = {
  instrument: (spectrum) => ({ ...spectrum, instrument: undefined }),
  adduct: (spectrum, { adduct }) => ({
    ...spectrum,
    adduct: undefined,
    polarity: adduct.endsWith('+') ? 'positive' : 'negative',
  }),
  'all fragment peaks': (spectrum) => ({ ...spectrum, peaks: [{ mz: spectrum.precursorMz ?? 1, intensity: 1 }] }),
};

async function answerAll(samples: readonly Sample[], options: IdentifyOptions, change?: Change): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (const sample of samples) {
    const start = process.cpuUsage();
    const result = await identify(change?.(sample.spectrum, sample) ?? sample.spectrum, options);
    const { user, system } = process.cpuUsage(start);
    answers.push({ sample, result, seconds: (user + system) / 1e6 });
  }
  return answers;
}

function shareRight(answers: readonly Answer[], top: number): number {
  const isRight = ({ sample, result }: Answer): boolean =>
    result.candidates.slice(0, top).some(({ formula }) => formula === sample.formula);
  return answers.filter(isRight).length / answers.length;
}

function rates(answers: readonly Answer[]): string[] {
  return [formatNumber(answers.length), ...[1, 5].map((top) => formatPercent(shareRight(answers, top)))];
}

function reportGroups(report: Report, answers: readonly Answer[], fitted: ReadonlySet<string> | undefined): void {
  const groups: Record<string, (sample: Sample) => boolean> = {
    all: () => true,
    raw: ({ row }) => row.cleaned === 'no',
    'cleaned by their contributor': ({ row }) => row.cleaned === 'yes',
    Orbitrap: ({ row }) => row.instrument === 'orbitrap',
    'Q-TOF': ({ row }) => row.instrument === 'qtof',
    positive: ({ adduct }) => adduct.endsWith('+'),
    negative: ({ adduct }) => adduct.endsWith('-'),
    'above m/z 500': ({ spectrum }) => Number(spectrum.precursorMz) > 500,
    halogenated: ({ formula }) => /F|Cl|Br|I/.test(formula),
    'formula not in the training set': ({ formula }) => fitted?.has(formula) === false,
  };
  const members = Object.entries(groups).map(
    ([name, has]) => [name, answers.filter(({ sample }) => has(sample))] as const,
  );
  report.heading('Accuracy');
  report.table(
    ['Group', ...RATES],
    members.filter(([, group]) => group.length > 0).map(([name, group]) => [name, ...rates(group)]),
  );
}

function reportCalibration(report: Report, answers: readonly Answer[]): void {
  const confidence = ({ result }: Answer): number => result.candidates[0]?.confidence ?? -1;
  const rows = CONFIDENCE_BINS.slice(1).flatMap((high, bin) => {
    const group = answers.filter((answer) => confidence(answer) > CONFIDENCE_BINS[bin] && confidence(answer) <= high);
    const shares = [mean(group.map(confidence)), shareRight(group, 1)].map(formatPercent);
    return group.length === 0 ? [] : [[`${CONFIDENCE_BINS[bin]} to ${high}`, formatNumber(group.length), ...shares]];
  });
  report.heading('Calibration of the first candidate');
  report.table(['Confidence', 'Spectra', 'Mean confidence', 'Right'], rows);
}

function speedRow(name: string, answers: readonly Answer[]): string[] {
  const stats = answers.map(({ result }) => result.stats);
  const seconds = answers.map((answer) => answer.seconds);
  const proven = answers.filter(({ result }) => result.status === 'optimal').length / answers.length;
  const times = [mean(seconds), quantile(seconds, 0.5), quantile(seconds, 1)].map(formatSeconds);
  const work = (['candidates', 'graphsSolved', 'edges'] as const).map((key) =>
    formatNumber(mean(stats.map((entry) => entry[key]))),
  );
  return [name, formatPercent(proven), ...times, ...work];
}

function checkSameBest(answers: readonly Answer[], others: readonly Answer[]): void {
  for (const [place, { result }] of others.entries()) {
    const expected = answers[place].result;
    if (result.status !== 'optimal' || expected.status !== 'optimal') continue;
    const [score, expectedScore] = [result, expected].map(({ candidates }) => candidates[0].score);
    if (Math.abs(score - expectedScore) > 1e-5)
      throw new Error(`${result.id}: the best score is ${expectedScore}, and also ${score}`);
  }
}

/** Takes an MGF file with a `.truth.tsv` beside it, and optionally the training file. `--quick` runs the defaults only. */
export async function run(args: string[]): Promise<void> {
  const { files, timeLimit = 10, flags } = parseSuiteArguments(args, { quick: { type: 'boolean' } });
  if (files.length === 0)
    throw new OptionError('Name an MGF file that has a .truth.tsv beside it, and optionally the training file');
  const [samples, training] = await Promise.all(files.map((file) => readSamples(file.replace(/\.mgf$/, ''))));
  const report = new Report('identify', 'Identifying formulas', args);
  await answerAll(samples.slice(0, WARM_UP), { timeLimit });
  const answers = await answerAll(samples, { timeLimit });
  reportGroups(report, answers, training && new Set(training.map(({ formula }) => formula)));
  reportCalibration(report, answers);

  const speeds = [speedRow('`candidates`, top 5', answers)];
  if (!flags.quick) {
    const rows: string[][] = [];
    for (const [name, change] of Object.entries(WITHHELD))
      rows.push([name, ...rates(await answerAll(samples, { timeLimit }, change))]);
    report.heading('With less to go on');
    report.table(['Withheld', ...RATES], rows);
    for (const [name, options] of [
      ['`global`, top 1', { strategy: 'global' }],
      ['`candidates`, TypeScript engine', { engine: 'ts' }],
    ] as const) {
      const others = await answerAll(samples, { ...options, timeLimit });
      checkSameBest(answers, others);
      speeds.push(speedRow(name, others));
    }
  }
  report.heading('Speed');
  report.paragraph(
    `Processor time per spectrum, in a warm process, with a limit of ${timeLimit} s. A global graph can pass the limit on edges. All runs agree on every proven best score.`,
  );
  report.table(['Search', 'Proven', 'Mean', 'Median', 'Slowest', 'Candidates', 'Graphs solved', 'Their edges'], speeds);
  report.finish();
}
