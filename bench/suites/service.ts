// The pool and the HTTP service under load. Threads run dist/, so build first.
import { checkNumber } from '../../lib/support/check.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { selectGraphs } from '../support/graphs.js';
import { spectrumFiles } from '../support/libraries.js';
import { Report } from '../support/report.js';
import { measureLoad } from './service/load.js';
import { measureMemory } from './service/memory.js';
import { measureScaling } from './service/scaling.js';
import { identifyWorkload, solveWorkload } from './service/workloads.js';

/** `[graph files or folders] [--spectra FILE] [--seconds S] [--solves N] [--write]` */
export async function run(args: string[]): Promise<void> {
  const { files, flags } = parseSuiteArguments(args, {
    spectra: { type: 'string' },
    seconds: { type: 'string', default: '8' },
    solves: { type: 'string', default: '40000' },
  });
  const seconds = checkNumber('--seconds', Number(flags.seconds), 0.1, 60);
  const solves = checkNumber('--solves', Number(flags.solves), 100, 1e6);
  const report = new Report('service', 'The pool and the HTTP service', args);
  await measureMemory(report, solves);
  const [spectra] = spectrumFiles(flags.spectra === undefined ? [] : [String(flags.spectra)]);
  const workloads = [await solveWorkload(await selectGraphs(files)), await identifyWorkload(spectra)];
  await measureScaling(report, workloads, seconds);
  await measureLoad(report, workloads, seconds);
  report.finish();
}
