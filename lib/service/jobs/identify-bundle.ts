import { identifyUntil } from '../../identify/identify.js';
import { withSettledModel } from '../../identify/model/compile.js';
import { FIRST_TREE_ONLY, type IdentifyOptions } from '../../identify/options.js';
import { Stop } from '../../support/stop.js';
import { optimiseSparingly } from '../batch/compiler-budget.js';
import { type Entry, loadWriters, type MakeRows, needsTrees, type RowPlan } from '../batch/rows.js';
import type { JobContext } from '../threads/host.js';

/** What all compounds of a batch share. */
export interface BatchSetup {
  /** Tells the setups of a process apart. */
  readonly id: number;
  readonly options: IdentifyOptions;
  readonly plan: RowPlan;
}

export interface BundleJob {
  readonly setup: BatchSetup;
  readonly entries: readonly Entry[];
  /** After so long, no further entry is started, and other threads get their chance at the rest. */
  readonly milliseconds: number;
}

/** Each bundle brings a fresh copy of the options, for which a model would be compiled anew. */
let known: { readonly setup: BatchSetup; readonly makeRows: MakeRows } | undefined;

/** Reports the rows of each entry as soon as it has them, for one entry at least. Resolves to the milliseconds of work. */
export async function run(job: BundleJob, { cancel, report }: Pick<JobContext, 'cancel' | 'report'>): Promise<number> {
  if (known?.setup.id !== job.setup.id) {
    const settled = { ...job.setup, options: withSettledModel(job.setup.options) };
    known = { setup: settled, makeRows: await loadWriters(settled.plan) };
    await optimiseSparingly();
  }
  const { setup, makeRows } = known;
  const options = { ...setup.options, [FIRST_TREE_ONLY]: !needsTrees(setup.plan) };
  const start = performance.now();
  for (const entry of job.entries) {
    const result = await identifyUntil(entry.spectrum, options, new Stop(options.timeLimit, cancel));
    report?.(makeRows(entry, result));
    if (performance.now() - start >= job.milliseconds) break;
  }
  return performance.now() - start;
}
