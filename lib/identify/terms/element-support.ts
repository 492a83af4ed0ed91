// Per heteroatom of the ion: whether no choice has it, whether none has lost any, and the share that holds it.
import { HETEROATOMS } from '../../chemistry/element-slots.js';
import { I, MOST_ATOMS, N, SLOTS } from '../../engine/chemistry-kernels.js';
import { evidenceOf } from '../scoring/features.js';
import type { LateRule, Scene, Term } from '../scoring/term.js';
import { list } from '../scoring/weights.js';

const SUPPORT = list(
  'elementSupport',
  HETEROATOMS.flatMap((symbol) => [`absent${symbol}`, `kept${symbol}`, `held${symbol}`] as const),
);
const AT = HETEROATOMS.map((symbol) => ({
  absent: SUPPORT.at[`absent${symbol}`],
  kept: SUPPORT.at[`kept${symbol}`],
  held: SUPPORT.at[`held${symbol}`],
}));

function late({ conditions, vertices: { formulas }, candidates: { roots, rootOf } }: Scene): LateRule {
  const { weights } = conditions.model;
  const most = AT.map(({ absent, kept, held }) =>
    Math.max(weights[absent], weights[kept] + weights[held], weights[held], 0),
  );
  return {
    bound(candidate, choices): number {
      let sum = 0;
      for (let slot = N; slot <= I; slot++) if (roots[rootOf[candidate] * SLOTS + slot] > 0) sum += most[slot - N];
      return sum * evidenceOf(choices);
    },
    add(tally, candidate, chosen): void {
      const evidence = evidenceOf(chosen.length);
      for (let slot = N; slot <= I; slot++) {
        const whole = roots[rootOf[candidate] * SLOTS + slot];
        if (whole === 0) continue;
        let holders = 0;
        let atoms = 0;
        for (let at = 0; at < chosen.length; at++) {
          const count = formulas[chosen[at] * SLOTS + slot];
          // 1 unless the count is 0, without a branch that could not be predicted.
          holders += (count + MOST_ATOMS) >> 8;
          atoms += count;
        }
        const { absent, kept, held } = AT[slot - N];
        if (holders === 0) tally.add(absent, evidence);
        if (atoms === whole * chosen.length) tally.add(kept, evidence);
        tally.add(held, (evidence * holders) / chosen.length);
      }
    },
  };
}

export const elementSupport: Term = { name: 'elementSupport', weights: [SUPPORT], late };
