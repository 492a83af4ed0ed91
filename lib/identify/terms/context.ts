// Judges a candidate's choices in the light of the candidate: a phospholipid should show its head group, and a peptide's
// fragments keep their share of its nitrogen. The idea is that of MIST-CF (Goldman et al., JCIM 2024). The network's
// output is squashed, so that the term has a bound.
import { ContextInputs } from '../scoring/context-inputs.js';
import type { LateRule, Scene, Term } from '../scoring/term.js';
import { FIXED, list } from '../scoring/weights.js';

/** A wider range ranks a little better, but leaves more candidates a chance, which takes time. */
export const CONTEXT = list('context', ['range'], { range: 6 }, FIXED);

/** From 0 to 1. */
export function squash(output: number): number {
  return 1 / (1 + Math.exp(-output));
}

function late(scene: Scene): LateRule | undefined {
  const { context, weights } = scene.conditions.model;
  const range = weights[CONTEXT.at.range];
  if (context === undefined || range === 0) return undefined;
  const inputs = new ContextInputs(scene);
  // The best candidates are asked about again, when their terms are written out.
  const verdicts = new Map<number, { chosen: readonly number[]; output: number }>();
  return {
    isCostly: true,
    bound: () => Math.max(range, 0),
    add(tally, candidate, chosen): void {
      let verdict = verdicts.get(candidate);
      if (verdict?.chosen !== chosen) {
        const rows = inputs.write(candidate, chosen);
        verdict = { chosen, output: scene.kernels.judgeSet(context.shape, context.weights, inputs.values, rows) };
        verdicts.set(candidate, verdict);
      }
      tally.add(CONTEXT.at.range, squash(verdict.output));
    },
  };
}

export const context: Term = { name: 'context', weights: [CONTEXT], late };
