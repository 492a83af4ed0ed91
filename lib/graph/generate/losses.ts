import { COMMON_LOSSES, type Counts, type Fragment, massOf } from './fragments.js';

export function isPartOf(part: Fragment, whole: Fragment): boolean {
  for (let element = 0; element < part.counts.length; element++) {
    if (part.counts[element] > whole.counts[element]) return false;
  }
  return part.mass < whole.mass;
}

function massKey(mass: number): number {
  return Math.round(mass * 1e4);
}

const COMMON_KEYS = new Set(COMMON_LOSSES.map((loss: Counts) => massKey(massOf(loss))));

/** Like a real scoring: common losses are nearly free; others pay for their size, and for an odd composition. */
export function scoreLoss(whole: Fragment, part: Fragment): number {
  const mass = whole.mass - part.mass;
  if (COMMON_KEYS.has(massKey(mass))) return -0.2;
  const lost = (element: number): number => whole.counts[element] - part.counts[element];
  const unsaturation = lost(0) + (lost(2) + lost(4) - lost(1)) / 2 + 1;
  const radicalPenalty = Number.isInteger(unsaturation) ? 0 : 1.8;
  const valencePenalty = 1.2 * Math.max(0, -unsaturation);
  const carbonPenalty = lost(0) === 0 ? 1.5 : 0;
  return -1.6 - 1.3 * Math.log(mass / 55) ** 2 - radicalPenalty - valencePenalty - carbonPenalty;
}
