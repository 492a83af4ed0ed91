import type { EngineChoice } from '../../engine/engine.js';
import type { Stop } from '../../support/stop.js';
import { boundCandidates } from '../bounds/bounds.js';
import { findCandidates } from '../candidates/candidates.js';
import { graphInput } from '../fragments/kernel-tables.js';
import { findVertices } from '../fragments/vertices.js';
import type { Prepared } from '../prepared/prepare.js';
import { reserving } from '../prepared/reserve.js';
import { TreeSearch } from './tree-search.js';

/** Takes a prepared spectrum through the stages before the trees. The caller disposes of the search's `graph`. */
export function openSearch(prepared: Prepared, engine: EngineChoice | undefined, stop: Stop): TreeSearch {
  const candidates = findCandidates(prepared, reserving(stop, 0.4));
  const vertices = findVertices(prepared, candidates.roots, stop);
  const graph = prepared.kernels.createScoredGraph(graphInput(prepared, vertices));
  try {
    return new TreeSearch(boundCandidates(prepared, candidates, vertices, graph, stop), graph, engine, stop);
  } catch (error) {
    graph.dispose();
    throw error;
  }
}

/** Lets `use` work with a search, and releases it afterwards. */
export async function withSearch<T>(
  prepared: Prepared,
  engine: EngineChoice | undefined,
  stop: Stop,
  use: (search: TreeSearch) => Promise<T>,
): Promise<T> {
  const search = openSearch(prepared, engine, stop);
  try {
    return await use(search);
  } finally {
    search.graph.dispose();
  }
}
