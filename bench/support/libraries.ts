import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { formatFormula, parseFormula } from '../../lib/chemistry/formula.js';
import { readSpectra } from '../../lib/formats/spectra/read.js';
import { parseTsv, type TsvRow } from '../../lib/formats/text/tsv.js';
import type { Spectrum } from '../../lib/identify/spectrum/spectrum.js';
import { InputError } from '../../lib/support/errors.js';
import { generateLibrary } from './generated-spectra.js';

const GENERATED_SPECTRA = 200;

export interface AnnotatedSpectrum {
  readonly spectrum: Spectrum;
  /** The right answer, in Hill order. */
  readonly formula: string;
  readonly adduct: string | undefined;
  /** Its row in the table of answers; empty without a table. */
  readonly row: TsvRow;
}

export interface BenchLibrary {
  readonly name: string;
  /** For suites that run the command. It also holds the records that were skipped. */
  readonly file: string;
  readonly samples: readonly AnnotatedSpectrum[];
  /** Records that are unreadable, or have no formula. */
  readonly skipped: number;
}

/** Any spectrum file whose records state their formula, or that has STEM.truth.tsv (id, formula, adduct) beside it. */
export async function readLibrary(file: string): Promise<BenchLibrary> {
  const stem = file.replace(/\.\w+(\.gz)?$/, '');
  const table = `${stem}.truth.tsv`;
  const rows = new Map((existsSync(table) ? parseTsv(readFileSync(table), table) : []).map((row) => [row.id, row]));
  const samples: AnnotatedSpectrum[] = [];
  let skipped = 0;
  for await (const spectrum of readSpectra(file)) {
    const row = rows.get(spectrum.id ?? '') ?? {};
    const formula = parseFormula(row.formula ?? spectrum.statedFormula ?? '');
    if (formula === undefined || spectrum.error !== undefined) skipped++;
    else samples.push({ spectrum, formula: formatFormula(formula), adduct: row.adduct ?? spectrum.adduct, row });
  }
  if (samples.length === 0) throw new InputError(`No record states a formula, and ${table} gives none`, { file });
  return { name: basename(stem), file, samples, skipped };
}

/** The files that were named, or else one of synthetic spectra, which lasts as long as the process. */
export function spectrumFiles(files: readonly string[], generated = GENERATED_SPECTRA): readonly string[] {
  if (files.length > 0) return files;
  const folder = mkdtempSync(join(tmpdir(), 'fragtree-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const file = join(folder, 'synthetic.mgf');
  writeFileSync(file, generateLibrary(generated));
  return [file];
}

/** The libraries in `files`, or a synthetic one if there is no file. */
export function selectLibraries(files: readonly string[], generated?: number): Promise<BenchLibrary[]> {
  return Promise.all(spectrumFiles(files, generated).map(readLibrary));
}
