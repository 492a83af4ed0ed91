import { readFileSync } from 'node:fs';
import { readSpectra } from '../../lib/formats/spectra/read.js';
import type { Spectrum } from '../../lib/identify/spectrum/spectrum.js';

/** A spectrum with its answer. */
export interface Sample {
  readonly spectrum: Spectrum;
  readonly formula: string;
  readonly adduct: string;
  /** Equal for spectra of one compound. */
  readonly compound: string;
  /** All columns of its row in the table of answers. */
  readonly row: Readonly<Record<string, string>>;
}

/** Reads `STEM.mgf` and `STEM.truth.tsv`, whose columns `id`, `formula` and `adduct` give the answers. */
export async function readSamples(stem: string): Promise<Sample[]> {
  const [header, ...lines] = readFileSync(`${stem}.truth.tsv`, 'utf8')
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  const rows = lines.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
  const rowOf = new Map(rows.map((row) => [row.id, row]));
  const samples: Sample[] = [];
  for await (const spectrum of readSpectra(`${stem}.mgf`)) {
    const row = rowOf.get(spectrum.id ?? '');
    if (row === undefined) throw new Error(`${stem}.truth.tsv has no row for ${spectrum.id}`);
    samples.push({ spectrum, formula: row.formula, adduct: row.adduct, compound: row.inchikey_block || row.id, row });
  }
  return samples;
}
