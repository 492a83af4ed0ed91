import { reportRow, reportStart } from '../../formats/report/report.js';
import type { Run } from '../../formats/results/compound.js';
import { formatTsv, TSV_HEADER } from '../../formats/results/tsv.js';
import { DEFAULT_TOP } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { Inputs } from '../../service/batch/inputs.js';
import { mapInOrder } from '../../service/map-in-order.js';
import { VERSION } from '../../support/version.js';
import { chunksOf } from '../file-reading.js';
import type { Conductor, RunEvent } from '../messages.js';
import { identifyOn } from './identifiers.js';
import { readSettings, readSteps } from './settings.js';

/** Roughly, with its entries among each candidate's unexplained peaks. */
const BYTES_PER_PEAK = 400;

/** Reads a job's files, has the workers behind `ports` identify them, and tells the page each compound's rows. */
export async function conduct(
  { fields, fileNames, filePort, ports }: Conductor,
  tell: (event: RunEvent) => void,
): Promise<void> {
  const [options, steps] = [readSettings(fields), readSteps(fields)];
  const run: Run = { version: VERSION, options: { top: DEFAULT_TOP, ...options, ...steps } };
  tell({ kind: 'start', tsvHeader: TSV_HEADER, reportStart: reportStart(run, fileNames) });

  const files = fileNames.map((name, at) => ({ name, open: () => chunksOf(at, filePort), canReopen: () => true }));
  const inputs = new Inputs(files, steps, false);
  const progress: { done: number; total: number | undefined } = { done: 0, total: undefined };
  async function count(): Promise<void> {
    progress.total = await inputs.count();
    tell({ kind: 'progress', ...progress });
  }

  const identify = identifyOn(ports);
  async function work(spectrum: Spectrum): Promise<IdentifyResult> {
    const result = await identify(spectrum, options);
    progress.done++;
    tell({ kind: 'progress', ...progress });
    return result;
  }

  async function tellCompounds(): Promise<void> {
    const results = mapInOrder(inputs.spectra({ ...options, identify }), work, {
      concurrency: () => ports.length,
      bytesOf: ({ peaks }) => BYTES_PER_PEAK * peaks.length,
      signal: new AbortController().signal,
    });
    let index = 0;
    for await (const result of results) {
      const { name = null, featureId = null } = inputs.take(++index);
      const compound = { index, name, featureId, result };
      tell({ kind: 'compound', row: reportRow(compound, run), tsv: formatTsv(compound, run) });
    }
  }

  await Promise.all([count(), tellCompounds()]);
  tell({ kind: 'end', notices: inputs.offsets.lines('“Recalibrate”') });
}
