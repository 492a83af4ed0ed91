// Reads the public data that the shipped model is fitted on. docs/accuracy.md says where it comes from.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Formula, parseFormula } from '../../lib/chemistry/formula.js';
import { type Sample, toSample } from '../../lib/fit/sample.js';
import { unlessRefused } from '../../lib/fit/weights.js';
import { readSpectra } from '../../lib/formats/spectra/read.js';
import { parseTsv } from '../../lib/formats/text/tsv.js';
import type { IdentifyOptions } from '../../lib/identify/options.js';
import type { Spectrum } from '../../lib/identify/spectrum/spectrum.js';

interface SpectrumSet {
  readonly stem: string;
  readonly weight: number;
  readonly hasCalculatedPrecursors?: boolean;
  /** Only half of its formulas are fitted on, so that the others can measure. */
  readonly isSplit?: boolean;
}

export const SETS: readonly SpectrumSet[] = [
  { stem: 'train', weight: 1 },
  { stem: 'train-more', weight: 0.7 },
  { stem: 'lab/gnps-fit', weight: 1.3, hasCalculatedPrecursors: true },
  { stem: 'wide/fit', weight: 1.7 },
  { stem: 'charged/fit', weight: 1.2 },
  { stem: 'lab/casmi2016-ms1', weight: 1.5, isSplit: true },
  { stem: 'lab/pfas', weight: 1.5, isSplit: true },
  { stem: 'lab/lipid-run', weight: 0.6, isSplit: true },
];
/** Heavy compounds are few in libraries, and are where a ranking is hard. */
const HEAVY = { mz: 550, weight: 1.5 };
/** These records hold calculated m/z. */
const CALCULATED = /-AAFC-/;

/** Deals formulas out to `parts` parts, by their text alone. */
export function partOf(formula: string, parts: number): number {
  let hash = parts;
  for (const character of formula) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return (hash >>> 8) % parts;
}

/** Whether the shipped model has seen this formula's spectra in the sets that are split. */
export function isFittedHalf(formula: string): boolean {
  return partOf(formula, 2) === 0;
}

/** Reads `STEM.mgf`, each record with the formula that `STEM.truth.tsv` gives for its id. */
export async function* readAnswered(
  stem: string,
): AsyncGenerator<{ spectrum: Spectrum; formula: string; accessions: string }> {
  const table = `${stem}.truth.tsv`;
  const rows = new Map(parseTsv(readFileSync(table), table).map((row) => [row.id, row]));
  for await (const spectrum of readSpectra(`${stem}.mgf`)) {
    const row = rows.get(spectrum.id ?? '');
    if (row === undefined) throw new Error(`${table} has no row for ${spectrum.id}`);
    yield { spectrum, formula: row.formula, accessions: row.accessions ?? '' };
  }
}

/** Spectra of one ion share their weight in part. */
function balance(samples: readonly Sample[]): Sample[] {
  const counts = new Map<string, number>();
  for (const { formula, adduct } of samples) counts.set(formula + adduct, (counts.get(formula + adduct) ?? 0) + 1);
  return samples.map((sample) => {
    const repeats = counts.get(sample.formula + sample.adduct) as number;
    return {
      ...sample,
      weight: (sample.weight * (sample.calculatedMz > HEAVY.mz ? HEAVY.weight : 1)) / repeats ** 0.3,
    };
  });
}

export async function readSamples(folder: string, options: IdentifyOptions): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const { stem, weight, hasCalculatedPrecursors = false, isSplit } of SETS) {
    for await (const { spectrum, formula, accessions } of readAnswered(join(folder, 'spectra', stem))) {
      if (isSplit && !isFittedHalf(formula)) continue;
      const sample = await unlessRefused(toSample({ ...spectrum, statedFormula: formula }, options));
      if (sample === undefined) continue;
      const isCalculated = CALCULATED.test(accessions);
      samples.push({
        ...sample,
        weight,
        hasCalculatedPeaks: sample.hasCalculatedPeaks || isCalculated,
        hasCalculatedPrecursor: hasCalculatedPrecursors || isCalculated,
      });
    }
  }
  return balance(samples);
}

/** The lists of known formulas, by their file's name. */
export function readFormulaLists(folder: string): Map<string, Formula[]> {
  const read = (file: string): Formula[] =>
    readFileSync(join(folder, 'formulas', file), 'utf8')
      .split(/\s+/)
      .map(parseFormula)
      .filter((formula) => formula !== undefined);
  return new Map(
    readdirSync(join(folder, 'formulas'))
      .sort()
      .map((file) => [file, read(file)]),
  );
}

/** The SHA-256 of every file that the fit reads, by its path in the folder. */
export function hashInputs(folder: string): Record<string, string> {
  const spectra = SETS.flatMap(({ stem }) => [`spectra/${stem}.mgf`, `spectra/${stem}.truth.tsv`]);
  const lists = readdirSync(join(folder, 'formulas')).map((file) => `formulas/${file}`);
  const hashOf = (file: string): string =>
    createHash('sha256')
      .update(readFileSync(join(folder, file)))
      .digest('hex');
  return Object.fromEntries([...spectra, ...lists].sort().map((file) => [file, hashOf(file)]));
}
