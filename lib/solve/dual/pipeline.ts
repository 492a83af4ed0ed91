import type { Dual } from '../../engine/dual.js';
import type { Engine } from '../../engine/engine.js';
import type { Instance } from '../../engine/instance.js';
import type { Search } from '../search.js';
import { Branching, descend } from './branching.js';
import { chooseFirstStep, Descent } from './descent.js';

const HEURISTIC_ROUNDS = 5;

function searchWithDual(dual: Dual, search: Search, isExact: boolean): void {
  const edgesBefore = dual.edgeCount();
  const unit = chooseFirstStep(dual);
  const root = new Descent(dual, search, unit, search.upperBound);
  root.prime();
  let vertex: number | undefined;
  if (isExact) {
    vertex = descend(root, search, (bound) => search.tighten(bound));
  } else {
    while (root.rounds < HEURISTIC_ROUNDS && !root.isClosed() && !search.stop.reached()) root.round();
  }
  search.tighten(root.bound);
  search.stats.edgesRemoved += edgesBefore - dual.edgeCount();
  search.endStage('dual', dual);
  if (vertex === undefined) return;
  new Branching(search, unit).run(root, vertex);
  search.endStage('branch', dual);
}

/**
 * Runs the dual bound, with branching if `isExact`. Returns what is left if that has not settled the search, for the
 * caller to solve by other means and dispose of.
 */
export function solveWithDual(
  engine: Engine,
  instance: Instance,
  search: Search,
  isExact: boolean,
): Instance | undefined {
  const dual = engine.startDual(instance, search.stop);
  if (dual === undefined) return undefined;
  try {
    searchWithDual(dual, search, isExact);
    return isExact && !search.shouldStop() ? dual.instance() : undefined;
  } finally {
    dual.dispose();
  }
}
