// How often `identify` names the right formula, with the adduct and without, and how far its confidence holds.

import { withoutAdduct } from '../../lib/fit/disguise.js';
import type { IdentifyResult } from '../../lib/identify/result.js';
import type { Spectrum } from '../../lib/identify/spectrum/spectrum.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { type Library, openBuild } from '../support/builds.js';
import { type AnnotatedSpectrum, selectLibraries } from '../support/libraries.js';
import { formatNumber, formatPercent, mean } from '../support/numbers.js';
import { Report } from '../support/report.js';

interface Answer {
  /** Of the right formula, from 0; −1 if it is not listed. */
  readonly place: number;
  readonly confidence: number;
}

type Change = (sample: AnnotatedSpectrum) => Spectrum;

const CONFIDENCE_BINS = [0, 0.3, 0.5, 0.7, 0.9, 0.98, 1];
const CONFIDENT = 0.9;
const WAYS: Readonly<Record<string, Change>> = {
  given: ({ spectrum }) => spectrum,
  'polarity only': ({ spectrum, adduct }) => (adduct === undefined ? spectrum : withoutAdduct(spectrum, adduct)),
};

function toAnswer({ status, candidates, id }: IdentifyResult, formula: string): Answer {
  if (status === 'time-limit') throw new Error(`${id} was not proven`);
  return {
    place: candidates.findIndex((candidate) => candidate.formula === formula),
    confidence: candidates[0]?.confidence ?? 0,
  };
}

async function answerAll(
  { identify }: Library,
  samples: readonly AnnotatedSpectrum[],
  change: Change,
): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (const sample of samples)
    answers.push(toAnswer(await identify({ ...change(sample), statedFormula: undefined }), sample.formula));
  return answers;
}

function share(answers: readonly Answer[], counts: (answer: Answer) => boolean): string {
  return answers.length === 0 ? '' : formatPercent(answers.filter(counts).length / answers.length);
}

const isRight = ({ place }: Answer): boolean => place === 0;

function rates(answers: readonly Answer[]): string[] {
  const confident = answers.filter(({ confidence }) => confidence >= CONFIDENT);
  return [
    share(answers, isRight),
    share(answers, ({ place }) => place >= 0),
    formatPercent(confident.length / answers.length),
    share(confident, (answer) => !isRight(answer)),
  ];
}

function calibration(byWay: readonly (readonly Answer[])[]): string[][] {
  return CONFIDENCE_BINS.slice(1).map((high, bin) => [
    `${CONFIDENCE_BINS[bin]} to ${high}`,
    ...byWay.flatMap((answers) => {
      const group = answers.filter(({ confidence }) => confidence > CONFIDENCE_BINS[bin] && confidence <= high);
      const expected = group.length === 0 ? '' : formatPercent(mean(group.map(({ confidence }) => confidence)));
      return [formatNumber(group.length), expected, share(group, isRight)];
    }),
  ]);
}

/** `[libraries]`. It runs dist/, so build first; with `--against`, that build in its place. */
export async function run(args: string[]): Promise<void> {
  const { files, against } = parseSuiteArguments(args);
  const library = await openBuild(against).load();
  const report = new Report('accuracy', 'Naming the right formula', args);
  const rows: string[][] = [];
  const byWay: Answer[][] = Object.keys(WAYS).map(() => []);
  for (const { name, samples } of await selectLibraries(files)) {
    for (const [way, [label, change]] of Object.entries(WAYS).entries()) {
      const answers = await answerAll(library, samples, change);
      byWay[way].push(...answers);
      rows.push([name, formatNumber(samples.length), label, ...rates(answers)]);
    }
    const withMs1 = samples.some(({ spectrum }) => spectrum.ms1?.length);
    const bare = withMs1 && (await answerAll(library, samples, ({ spectrum }) => ({ ...spectrum, ms1: undefined })));
    if (bare) rows.push([name, formatNumber(samples.length), 'given, MS1 left out', ...rates(bare)]);
  }
  report.table(['Set', 'Spectra', 'Adduct', 'Top 1', 'Top 5', `Confidence ≥ ${CONFIDENT}`, 'Wrong among those'], rows);
  report.heading('Calibration of the first candidate, over all sets');
  report.table(
    ['Confidence', ...Object.keys(WAYS).flatMap((way) => [`Spectra, ${way}`, 'Expected', 'Right'])],
    calibration(byWay),
  );
  report.finish();
}
