// `identify --link`: the rows come only when the whole run has been identified.
import { setFlagsFromString } from 'node:v8';
import type { SpectrumRecord } from '../../formats/spectra/read.js';
import type { IdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import { loadWriters, needsTrees, type RowPlan, type Rows } from '../../service/batch/rows.js';
import { FileShelf } from '../../service/link/file-shelf.js';
import { type Held, type LinkedCompounds, linkRun, type Shelf, type Spread } from '../../service/link/link-run.js';
import { bytesOfResult } from '../../service/result-size.js';
import { type IdentifyAside, type IdentifyBatchOptions, openBatch } from '../batch.js';
import { runBatch } from '../run-batch.js';

/** From this many compounds on, the heap grows by this percentage between collections, where V8 would allow 300. */
const LARGE_RUN = { compounds: 5000, heapGrowth: 30 };

/** A table shows no peak, tree or term, and they are nearly all of a result. */
function withoutTrees({ spectrum, result, proposed }: Held<SpectrumRecord>): Held<SpectrumRecord> {
  const bare = (candidates: IdentifyResult['candidates']): IdentifyResult['candidates'] =>
    candidates.map((candidate) => ({ ...candidate, tree: [], unexplained: [], terms: {}, isotopePattern: [] }));
  return {
    spectrum,
    result: { ...result, peaks: [], candidates: bare(result.candidates) },
    proposed: proposed && bare(proposed),
  };
}

async function linkOn(
  shelf: Shelf<SpectrumRecord>,
  read: (identify: IdentifyAside) => AsyncIterable<SpectrumRecord>,
  options: IdentifyOptions,
  plan: RowPlan,
  batch: IdentifyBatchOptions,
): Promise<LinkedCompounds<SpectrumRecord>> {
  const { identifier, aside, slowest } = await openBatch(options, plan, batch);
  const treeless = !needsTrees(plan) && plan.format === 'tsv';
  const spread: Spread = (items, work, count) => {
    let started = 0;
    return runBatch({
      items,
      work: (item) => {
        if (++started === LARGE_RUN.compounds) setFlagsFromString(`--heap-growing-percent=${LARGE_RUN.heapGrowth}`);
        return work(item);
      },
      concurrency: () => identifier.concurrency(),
      bytesOf: ({ result }) => bytesOfResult(result),
      unit: count === undefined ? 'compounds' : 'linked compounds',
      total: () => count ?? (started / Number(batch.shareRead?.()) || undefined),
      slowest,
      close: async () => {},
    });
  };
  try {
    return await linkRun(
      read(aside),
      { ...options, known: batch.known },
      {
        identify: (spectrum, own) => aside(spectrum, own, treeless),
        spread,
        shelf: treeless
          ? { get: (index) => shelf.get(index), set: (index, held) => shelf.set(index, withoutTrees(held)) }
          : shelf,
      },
    );
  } finally {
    await identifier.close();
  }
}

/** As `identifyAll`, each with its record. `onLinked` hears of the molecules before the first. */
export async function* linkAll(
  read: (identify: IdentifyAside) => AsyncIterable<SpectrumRecord>,
  options: IdentifyOptions,
  plan: RowPlan,
  batch: IdentifyBatchOptions,
  onLinked: (linked: LinkedCompounds<SpectrumRecord>) => Promise<void>,
): AsyncGenerator<readonly [Rows, SpectrumRecord]> {
  const shelf = new FileShelf<SpectrumRecord>();
  try {
    const linked = await linkOn(shelf, read, options, plan, batch);
    await onLinked(linked);
    const makeRows = await loadWriters(plan);
    let index = 0;
    for (const { spectrum, result } of linked.compounds())
      yield [makeRows({ index: ++index, spectrum }, result), spectrum];
  } finally {
    shelf.close();
  }
}
