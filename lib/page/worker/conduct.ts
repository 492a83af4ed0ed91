import { reportRow, reportStart } from '../../formats/report/report.js';
import type { Run } from '../../formats/results/compound.js';
import { formatTsv, TSV_HEADER } from '../../formats/results/tsv.js';
import { readSpectra, type SpectrumRecord } from '../../formats/spectra/read.js';
import { DEFAULT_TOP } from '../../identify/options.js';
import { InputError } from '../../support/errors.js';
import { VERSION } from '../../support/version.js';
import type { Job, RunEvent } from '../messages.js';
import { identifyAll } from './identifiers.js';
import { readSettings } from './settings.js';

const CHUNK_BYTES = 1 << 20;

/** Not every browser can iterate over `file.stream()`. */
async function* chunksOf(file: File): AsyncGenerator<Uint8Array> {
  for (let start = 0; start === 0 || start < file.size; start += CHUNK_BYTES) {
    yield new Uint8Array(await file.slice(start, start + CHUNK_BYTES).arrayBuffer());
  }
}

async function* readFiles(files: readonly File[]): AsyncGenerator<SpectrumRecord> {
  for (const file of files) {
    try {
      yield* readSpectra(chunksOf(file), { file: file.name });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield { peaks: [], source: { file: file.name }, error: error.message };
    }
  }
}

async function count(items: AsyncIterable<unknown>): Promise<number> {
  let total = 0;
  for await (const _ of items) total++;
  return total;
}

/** Reads a job's files, has the workers behind `ports` identify them, and tells the page each compound's rows. */
export async function conduct(
  { files, fields }: Job,
  ports: readonly MessagePort[],
  tell: (event: RunEvent) => void,
): Promise<void> {
  const options = readSettings(fields);
  const run: Run = { version: VERSION, options: { top: DEFAULT_TOP, ...options } };
  const names = files.map(({ name }) => name);
  tell({ kind: 'start', tsvHeader: TSV_HEADER, reportStart: reportStart(run, names) });

  let done = 0;
  let total: number | undefined;
  const tellProgress = (): void => tell({ kind: 'progress', done, total });
  void count(readFiles(files)).then((all) => {
    total = all;
    tellProgress();
  });

  const labels: Pick<SpectrumRecord, 'name' | 'featureId'>[] = [];
  async function* spectra(): AsyncGenerator<SpectrumRecord> {
    for await (const spectrum of readFiles(files)) {
      labels.push({ name: spectrum.name, featureId: spectrum.featureId });
      yield spectrum;
    }
  }
  let index = 0;
  for await (const result of identifyAll(ports, spectra(), options, () => {
    done++;
    tellProgress();
  })) {
    const { name = null, featureId = null } = labels[index];
    const compound = { index: ++index, name, featureId, result };
    tell({ kind: 'compound', row: reportRow(compound, run), tsv: formatTsv(compound, run) });
  }
  tell({ kind: 'end' });
}
