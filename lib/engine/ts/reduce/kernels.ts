import type { Stop } from '../../../support/stop.js';
import type { Kernel, Outcome } from '../../reductions.js';
import { Poll } from '../poll.js';
import { anchorBounds, colorAnchorBounds } from './anchor-bounds.js';
import { childBound } from './child-bound.js';
import { combineColors } from './combine-colors.js';
import { dominatingPathRule } from './dominating-path-rule.js';
import { forestBound } from './forest-bound.js';
import { impliedEdgeRule } from './implied-edge-rule.js';
import type { TsReducer } from './reducer.js';
import { slideBounds } from './slide-bounds.js';
import { plainSlideRule, slideRule } from './slide-rule.js';
import { strongForestBound } from './strong-forest-bound.js';
import { subtreeAdvantageRule } from './subtree-advantage-rule.js';
import { unreachableRule } from './unreachable-rule.js';
import { upperBoundRule } from './upper-bound-rule.js';

const KERNELS: Record<Kernel, { run: (reducer: TsReducer, poll: Poll) => Outcome; needsOrder: boolean }> = {
  'child-bound': { run: childBound, needsOrder: false },
  'forest-bound': { run: forestBound, needsOrder: false },
  'strong-forest-bound': { run: strongForestBound, needsOrder: true },
  'anchor-bounds': { run: anchorBounds, needsOrder: true },
  'color-anchor-bounds': { run: colorAnchorBounds, needsOrder: true },
  'slide-bounds': { run: slideBounds, needsOrder: true },
  'unreachable-rule': { run: unreachableRule, needsOrder: false },
  'upper-bound-rule': { run: upperBoundRule, needsOrder: false },
  'plain-slide-rule': { run: plainSlideRule, needsOrder: true },
  'slide-rule': { run: slideRule, needsOrder: true },
  'dominating-path-rule': { run: dominatingPathRule, needsOrder: true },
  'subtree-advantage-rule': { run: subtreeAdvantageRule, needsOrder: true },
  'implied-edge-rule': { run: impliedEdgeRule, needsOrder: true },
  'combine-colors': { run: combineColors, needsOrder: true },
};

export function runKernel(reducer: TsReducer, name: Kernel, stop: Stop): Outcome {
  const kernel = KERNELS[name];
  if (kernel.needsOrder && !reducer.graph.ordered) return 'unordered';
  reducer.dropStaleTables();
  const outcome = kernel.run(reducer, new Poll(stop));
  reducer.dropStaleTables();
  return outcome;
}
