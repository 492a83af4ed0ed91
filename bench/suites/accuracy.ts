// How often `identify` names the right formula, with the adduct and without, and how far its confidence holds.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { formatFormula } from '../../lib/chemistry/formula.js';
import { withoutAdduct } from '../../lib/fit/disguise.js';
import { Random } from '../../lib/graph/generate/random.js';
import type { IdentifyResult } from '../../lib/identify/result.js';
import type { Spectrum } from '../../lib/identify/spectrum/spectrum.js';
import { isFittedHalf, readFormulaLists, SETS } from '../../scripts/fit/data.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { type Library, openBuild } from '../support/builds.js';
import { type AnnotatedSpectrum, type BenchLibrary, readLibrary, selectLibraries } from '../support/libraries.js';
import { formatNumber, formatPercent, mean } from '../support/numbers.js';
import { Report } from '../support/report.js';

interface Answer {
  readonly sample: AnnotatedSpectrum;
  /** Of the right formula, from 0; −1 if it is not listed. */
  readonly place: number;
  readonly confidence: number;
}

type Change = (sample: AnnotatedSpectrum) => Spectrum;
type Parts = Readonly<Record<string, (sample: AnnotatedSpectrum) => boolean>>;

const USUAL_FOLDER = fileURLToPath(new URL('../../../shared', import.meta.url));
const MEASURED =
  'wide/test charged/test dev lab/gnps-dev lab/casmi2022-negative lab/natural-products lab/casmi2016-ms1 lab/pfas lab/lipid-run unusual';
const CONFIDENCE_BINS = [0, 0.3, 0.5, 0.7, 0.9, 0.98, 1];
const CONFIDENT = 0.9;
const WAYS: Readonly<Record<string, Change>> = {
  given: ({ spectrum }) => spectrum,
  'polarity only': ({ spectrum, adduct }) => (adduct === undefined ? spectrum : withoutAdduct(spectrum, adduct)),
};

/** The sets of a folder of data that the model was not fitted on. */
async function readMeasured(folder: string): Promise<BenchLibrary[]> {
  const libraries: BenchLibrary[] = [];
  for (const stem of MEASURED.split(' ')) {
    const library = await readLibrary(join(folder, 'spectra', `${stem}.mgf`));
    const isSplit = SETS.some((set) => set.stem === stem && set.isSplit);
    const samples = library.samples.filter(({ formula }) => !(isSplit && isFittedHalf(formula)));
    libraries.push({ ...library, name: stem.replace('lab/', ''), samples });
  }
  return libraries;
}

/** The kinds of spectra that some sets are also shown by. */
async function partsOf(folder: string): Promise<Readonly<Record<string, Parts>>> {
  const known = new Set([...readFormulaLists(folder).values()].flat().map(formatFormula));
  for (const { stem } of SETS.filter(({ isSplit }) => !isSplit)) {
    for (const { formula } of (await readLibrary(join(folder, 'spectra', `${stem}.mgf`))).samples) known.add(formula);
  }
  const isPeptide = ({ row }: AnnotatedSpectrum): boolean => /peptide/.test(row.set);
  return {
    'wide/test': {
      'formulas in a list': ({ formula }) => known.has(formula),
      'formulas in no list': ({ formula }) => !known.has(formula),
      "Janssen's drugs": ({ row }) => row.set === 'drugs-janssen',
      'above m/z 500': ({ spectrum }) => Number(spectrum.precursorMz) > 500,
      'adducts other than ±H': ({ adduct }) => !/^\[M[+-]H\]/.test(adduct ?? ''),
    },
    'charged/test': { peptides: isPeptide, 'other molecules': (sample) => !isPeptide(sample) },
  };
}

function toAnswer({ status, candidates, id }: IdentifyResult, sample: AnnotatedSpectrum): Answer {
  if (status === 'time-limit') throw new Error(`${id} was not proven`);
  const place = candidates.findIndex(({ formula }) => formula === sample.formula);
  return { sample, place, confidence: candidates[0]?.confidence ?? 0 };
}

async function answerAll(
  { identify }: Library,
  samples: readonly AnnotatedSpectrum[],
  change: Change,
): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (const sample of samples)
    answers.push(toAnswer(await identify({ ...change(sample), statedFormula: undefined }), sample));
  return answers;
}

function share(answers: readonly Answer[], counts: (answer: Answer) => boolean): string {
  return answers.length === 0 ? '' : formatPercent(answers.filter(counts).length / answers.length);
}

const isRight = ({ place }: Answer): boolean => place === 0;
const isConfident = ({ confidence }: Answer): boolean => confidence >= CONFIDENT;

function rowOf(name: string, way: string, answers: readonly Answer[]): string[] {
  const shares = [isRight, ({ place }: Answer) => place >= 0, isConfident].map((counts) => share(answers, counts));
  return [
    name,
    formatNumber(answers.length),
    way,
    ...shares,
    share(answers.filter(isConfident), (answer) => !isRight(answer)),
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

/** The precursor is 0.03 to 0.1 too high and has no peak, so that no candidate is right. */
function shifted({ spectrum }: AnnotatedSpectrum, random: Random): Spectrum {
  const mz = Number(spectrum.precursorMz);
  const peaks = spectrum.peaks.filter((peak) => peak.mz < mz - 0.5);
  return { ...spectrum, precursorMz: mz + 0.03 + 0.07 * random.uniform(), peaks, scanSizes: undefined };
}

/** `[libraries]`, or a folder of data as for the fit. It runs dist/, so build first; with `--against`, that build in its place. */
export async function run(args: string[]): Promise<void> {
  const { files, against } = parseSuiteArguments(args);
  const library = await openBuild(against).load();
  const [first = USUAL_FOLDER] = files;
  const folder = existsSync(first) && statSync(first).isDirectory() ? first : undefined;
  const parts = folder ? await partsOf(folder) : {};
  const report = new Report('accuracy', 'Naming the right formula', args);
  const rows: string[][] = [];
  const byWay: Answer[][] = Object.keys(WAYS).map(() => []);
  for (const { name, samples } of await (folder ? readMeasured(folder) : selectLibraries(files))) {
    for (const [place, [way, change]] of Object.entries(WAYS).entries()) {
      const answers = await answerAll(library, samples, change);
      byWay[place].push(...answers);
      rows.push(rowOf(name, way, answers));
      for (const [part, belongs] of Object.entries(parts[name] ?? {})) {
        rows.push(
          rowOf(
            `↳ ${part}`,
            way,
            answers.filter(({ sample }) => belongs(sample)),
          ),
        );
      }
    }
    if (samples.every(({ spectrum }) => spectrum.ms1?.length)) {
      rows.push(
        rowOf(
          name,
          'given, MS1 left out',
          await answerAll(library, samples, ({ spectrum }) => ({ ...spectrum, ms1: undefined })),
        ),
      );
    }
    if (name !== 'dev') continue;
    const random = new Random(1);
    rows.push(
      rowOf(name, 'given, precursor moved', await answerAll(library, samples, (sample) => shifted(sample, random))),
    );
  }
  report.table(['Set', 'Spectra', 'Adduct', 'Top 1', 'Top 5', `Confidence ≥ ${CONFIDENT}`, 'Wrong among those'], rows);
  report.heading('Calibration of the first candidate, over all sets');
  report.table(
    ['Confidence', ...Object.keys(WAYS).flatMap((way) => [`Spectra, ${way}`, 'Expected', 'Right'])],
    calibration(byWay),
  );
  report.finish();
}
