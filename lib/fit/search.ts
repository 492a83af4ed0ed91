import type { IdentifyOptions } from '../identify/options.js';
import { prepare } from '../identify/prepared/prepare.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { withSearch } from '../identify/trees/open-search.js';
import type { Entry } from '../identify/trees/proof.js';
import type { TreeSearch } from '../identify/trees/tree-search.js';
import { Stop } from '../support/stop.js';

/** Runs the product's own search, and lets `read` look at the `count` best, which have their optimal trees. */
export async function searchBest<T>(
  spectrum: Spectrum,
  options: IdentifyOptions,
  count: number,
  read: (search: TreeSearch, best: readonly Entry[]) => T | Promise<T>,
): Promise<T> {
  return withSearch(prepare(spectrum, options), options.engine, new Stop(), async (search) => {
    await search.solveCandidates(count);
    return read(search, search.ranking(count));
  });
}

export function formulaOf({ bounds: { scene } }: TreeSearch, candidate: number): string {
  return scene.slots.format(scene.candidates.molecules, candidate);
}

/** The candidate with this formula, with its optimal tree; undefined if there is none. */
export async function findAnswer(search: TreeSearch, formula: string): Promise<Entry | undefined> {
  const candidate = search.bounds.early.findIndex((_, place) => formulaOf(search, place) === formula);
  if (candidate < 0) return undefined;
  const entry = search.examine(candidate);
  await search.solveOne(entry);
  return entry;
}
