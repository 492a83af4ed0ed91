import { readKnownList } from '../../formats/known/read.js';
import { reportRow, reportStart } from '../../formats/report/report.js';
import type { Run } from '../../formats/results/compound.js';
import { moleculeLines } from '../../formats/results/molecules.js';
import { formatTsv, TSV_HEADER } from '../../formats/results/tsv.js';
import { withExcerpt } from '../../identify/known/excerpt.js';
import { DEFAULT_TOP } from '../../identify/options.js';
import { Inputs } from '../../service/batch/inputs.js';
import { spreadOver } from '../../service/link/link.js';
import { linkRun, type Spread } from '../../service/link/link-run.js';
import { VERSION } from '../../support/version.js';
import { chunksOf } from '../file-reading.js';
import type { Conductor, RunEvent } from '../messages.js';
import { identifyOn } from './identifiers.js';
import { readSettings, readSteps } from './settings.js';

/** Reads a job's files, has the workers behind `ports` identify them, and tells the page each compound's rows. */
export async function conduct(
  { fields, fileNames, knownName, filePort, ports }: Conductor,
  tell: (event: RunEvent) => void,
): Promise<void> {
  const [options, steps] = [readSettings(fields), readSteps(fields)];
  const known =
    knownName === undefined
      ? undefined
      : await readKnownList(chunksOf(fileNames.length, filePort), { file: knownName });
  const run: Run = { version: VERSION, options: { top: DEFAULT_TOP, ...options, ...steps, known: known?.size } };
  tell({ kind: 'start', tsvHeader: TSV_HEADER, reportStart: reportStart(run, fileNames) });

  const files = fileNames.map((name, at) => ({ name, open: () => chunksOf(at, filePort), canReopen: () => true }));
  const inputs = new Inputs(files, steps, false);
  const progress: { done: number; total: number | undefined } = { done: 0, total: undefined };
  async function count(): Promise<void> {
    progress.total = await inputs.count();
    tell({ kind: 'progress', ...progress });
  }

  const identify = identifyOn(ports);
  const spectra = inputs.handOver({ ...options, identify });
  /** Work on a known number of items follows the identifying, and is no part of the count. */
  const spread: Spread = (items, work, later) =>
    spreadOver(ports.length)(items, async (item) => {
      const outcome = await work(item);
      if (later === undefined) tell({ kind: 'progress', ...progress, done: ++progress.done });
      return outcome;
    });

  /** Resolves to the lines of the table of molecules, if there is one. */
  async function tellCompounds(): Promise<string[] | undefined> {
    const withList = { ...options, known };
    const linked = steps.link ? await linkRun(spectra, withList, { identify, spread, shelf: new Map() }) : undefined;
    const compounds =
      linked?.compounds() ??
      spread(spectra, async (spectrum) => ({
        spectrum,
        result: await identify(withExcerpt(spectrum, withList), options),
      }));
    let index = 0;
    for await (const { spectrum, result } of compounds) {
      const compound = { index: ++index, name: spectrum.name ?? null, featureId: spectrum.featureId ?? null, result };
      tell({ kind: 'compound', row: reportRow(compound, run), tsv: formatTsv(compound, run) });
    }
    return linked && [...moleculeLines(linked.molecules, linked.files)];
  }

  const [, molecules] = await Promise.all([count(), tellCompounds()]);
  tell({ kind: 'end', notices: [...(known?.warnings ?? []), ...inputs.offsets.lines('“Recalibrate”')], molecules });
}
