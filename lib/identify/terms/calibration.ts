// A badly calibrated instrument shifts all peaks alike, the precursor among them. No sum over edges can express that.
import { evidenceOf } from '../scoring/features.js';
import type { LateRule, Scene, Term } from '../scoring/term.js';
import { type Curve, curve, largestIn, perInstrument } from '../scoring/weights.js';

function curves(kind: string, to: number): Record<string, Curve> {
  return perInstrument((name) =>
    curve(`calibration.${kind}.${name}`, { knots: 8, from: 0, to }, undefined, { direction: 'falling' }),
  );
}

/** Over square roots of ppm: the precursor's distance from the fragments' mean error, and theirs. */
const OFFSET = curves('offset', 4.5);
const SPREAD = curves('spread', 3.5);

function late({ conditions: { instrument, model }, vertices, candidates, chosenErrors }: Scene): LateRule {
  const { ppm, firstRoot } = vertices;
  const [offsets, spreads] = [OFFSET[instrument], SPREAD[instrument]];
  const [bestOffset, bestSpread] = [largestIn(model.weights, offsets), largestIn(model.weights, spreads)];
  const offsetShare = (choices: number): number => Math.min(choices, 4) / 4;
  return {
    bound: (_, choices) => bestOffset * offsetShare(choices) + bestSpread * evidenceOf(choices - 1),
    add(tally, candidate, chosen): void {
      const { offset, spread } = chosenErrors.of(chosen);
      const distance = Math.abs(ppm[firstRoot + candidates.rootOf[candidate]] - offset);
      tally.curve(offsets, Math.sqrt(distance), offsetShare(chosen.length));
      tally.curve(spreads, Math.sqrt(spread), evidenceOf(chosen.length - 1));
    },
  };
}

export const calibration: Term = {
  name: 'calibration',
  weights: [...Object.values(OFFSET), ...Object.values(SPREAD)],
  late,
};
