import type { IdentifyOptions } from '../identify/options.js';
import { prepare } from '../identify/prepared/prepare.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { withSearch } from '../identify/trees/open-search.js';
import type { Entry } from '../identify/trees/proof.js';
import type { TreeSearch } from '../identify/trees/tree-search.js';
import { Stop } from '../support/stop.js';

type Reader<T> = (search: TreeSearch, best: readonly Entry[]) => T;

/** A sketch looks at so many candidates for each that it lists. */
const SKETCHED = 4;

/** Runs the product's own search, and lets `read` look at the `count` best, which have their optimal trees. */
export async function searchBest<T>(
  spectrum: Spectrum,
  options: IdentifyOptions,
  count: number,
  read: Reader<T>,
): Promise<T> {
  return withSearch(prepare(spectrum, options), options.engine, new Stop(), async (search) => {
    await search.solveCandidates(count);
    return read(search, search.ranking(count));
  });
}

/** The same without a proof: greedy trees for the likeliest candidates. That takes a fraction of the time. */
export async function sketchBest<T>(
  spectrum: Spectrum,
  options: IdentifyOptions,
  count: number,
  read: Reader<T>,
): Promise<T> {
  return withSearch(prepare(spectrum, options), options.engine, new Stop(), async (search) => {
    search.growLikeliest(count, SKETCHED * count);
    return read(search, search.ranking(count));
  });
}

export function formulaOf({ bounds: { scene } }: TreeSearch, candidate: number): string {
  return scene.slots.format(scene.candidates.molecules, candidate);
}

/** The candidate with this formula, with a greedy tree; undefined if there is none. */
export function findAnswer(search: TreeSearch, formula: string): Entry | undefined {
  const candidate = search.bounds.early.findIndex((_, place) => formulaOf(search, place) === formula);
  return candidate < 0 ? undefined : search.grow(search.examine(candidate));
}
