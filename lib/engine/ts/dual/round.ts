// The twin of native/dual/round.cpp.
import type { Stop } from '../../../support/stop.js';
import { NONE } from '../../array-instance.js';
import type { Outcome, Round } from '../../dual.js';
import { branch } from './branch.js';
import { type DualState, restrictDual, setStep } from './dual.js';
import { priceEdges } from './price.js';
import { readTree } from './read-tree.js';
import { slackRule } from './slack-rule.js';
import { sweep } from './sweep.js';
import { deleteEdges, renewWorkingSet } from './working-set.js';

/** Applies a round's decisions and deletion, and returns the dual to go on with. */
export function narrow(dual: DualState, { decisions, deleteUpTo, compactBelow }: Round): DualState {
  const deleted = deleteUpTo > -Infinity && dual.isPriced ? slackRule(dual, deleteUpTo) : undefined;
  if (decisions?.length) return branch(dual, decisions, deleted ?? new Uint8Array(dual.graph.edgeCount()));
  if (deleted === undefined) return dual;
  let kept = deleted.length;
  for (let edge = 0; edge < deleted.length; edge++) kept -= deleted[edge];
  if (kept < compactBelow) return restrictDual(dual, deleted);
  deleteEdges(dual, deleted);
  return dual;
}

export function improve(dual: DualState, round: Round, stop: Stop): Pick<Outcome, 'bound' | 'tree'> {
  setStep(dual, round.step);
  if (!dual.isInfeasible) sweep(dual, round.sweeps, stop);
  const bound = priceEdges(dual, round.reach, stop);
  if (bound <= round.cutoff) return { bound, tree: [] };
  const { inputEdge, weight } = dual.graph;
  const edges = round.moves === NONE ? new Int32Array(0) : readTree(dual, round.moves, stop);
  const isProven = bound <= edges.reduce((sum, edge) => sum + weight[edge], 0) * (1 + 1e-10);
  if (dual.isPriced && !isProven) renewWorkingSet(dual, round.perColor, round.reach);
  return { bound, tree: edges.map((edge) => inputEdge[edge]) };
}
