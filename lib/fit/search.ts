import type { CompiledModel } from '../identify/model/compiled.js';
import type { IdentifyOptions } from '../identify/options.js';
import { prepare } from '../identify/ranking/preparation.js';
import { Ranker } from '../identify/ranking/ranker.js';
import { type Entry, type ScoredCandidates, scoreCandidates } from '../identify/ranking/scored-candidates.js';
import { settleConditions } from '../identify/spectrum/conditions.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { Stop } from '../support/stop.js';

/** How to search, under a model in the making. */
export interface Searcher {
  readonly model: CompiledModel;
  readonly options?: IdentifyOptions;
}

export interface Found {
  readonly scored: ScoredCandidates;
  readonly ranker: Ranker;
  /** With their optimal trees. */
  readonly best: readonly Entry[];
}

/** Runs the product's own search for the `count` best, and lets `read` look at it before its graph is released. */
export async function search<T>(
  spectrum: Spectrum,
  { model, options = {} }: Searcher,
  count: number,
  read: (found: Found) => T | Promise<T>,
): Promise<T> {
  const ignore = (): void => {};
  const stop = new Stop();
  const conditions = settleConditions(spectrum, options, ignore, model);
  const scored = scoreCandidates(prepare(spectrum, conditions, options.engine, ignore), stop);
  try {
    const ranker = new Ranker(scored, options.engine, stop);
    await ranker.solveCandidates(count);
    return await read({ scored, ranker, best: ranker.ranking(count) });
  } finally {
    scored.graph.dispose();
  }
}

export function formulaOf({ vertices, hypotheses }: ScoredCandidates, hypothesis: number): string {
  return vertices.slots.format(hypotheses.molecules, hypothesis);
}

/** The candidate with this formula, with its optimal tree; undefined if there is none. */
export async function findAnswer({ scored, ranker }: Found, formula: string): Promise<Entry | undefined> {
  const hypothesis = scored.ceilings.findIndex((_, place) => formulaOf(scored, place) === formula);
  if (hypothesis < 0) return undefined;
  const entry = ranker.entryOf(hypothesis);
  if (!entry.state.optimal) await ranker.solveOne(entry);
  return entry;
}
