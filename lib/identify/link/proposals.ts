// Which formulas a compound should be scored for beyond its own first few: those of its partners and its copies.
import { addTo } from '../../support/lists.js';
import type { Belief } from './beliefs.js';
import { mzAs } from './ion-forms.js';
import { isSameReading, type Member, type Reading, weightOf } from './member.js';
import { jointFactor, type Partners, supportOf } from './partners.js';

/** For one compound. */
export const MOST_PROPOSALS = 8;
/** A less likely reading proposes nothing, and one that cannot weigh this much is not scored. */
const LEAST_CHANCE = 0.002;
const LEAST_WEIGHT = 0.1;

interface Proposal extends Reading {
  /** The most that it could weigh beside the member's own best. */
  readonly bound: number;
}

/** An adduct that was tried bounds the score of the formulas that were left out. `support` is a partner's. */
function propose(member: Member, reading: Reading, support: number): Proposal | undefined {
  const { molecule, form } = reading;
  if (member.confidence === null || !member.allowed.has(form)) return undefined;
  if (Math.abs(mzAs(molecule.mass, form) - member.mz) > member.tolerance) return undefined;
  if (member.choices.some((choice) => isSameReading(choice, reading))) return undefined;
  const most = member.tried.has(form) ? Math.min(weightOf(member, member.othersUpperBound), 1) : 1;
  const bound = most * jointFactor(most, [support]);
  return bound >= LEAST_WEIGHT ? { molecule, form, bound } : undefined;
}

export function findProposals(beliefs: readonly Belief[], partners: Partners): Map<Member, Reading[]> {
  const all = new Map<Member, Proposal[]>();
  function offer({ ion }: Belief, reading: Reading, support: number): void {
    for (const member of ion.members) {
      const proposal = propose(member, reading, support);
      if (proposal) addTo(all, member, proposal);
    }
  }
  for (const belief of beliefs) {
    for (const option of belief.options.filter(({ chance }) => chance >= LEAST_CHANCE)) {
      const found = partners.of(belief, option);
      for (const { belief: other, form, odds } of found)
        offer(other, { molecule: option.molecule, form }, supportOf(odds, option.chance));
      const mayLead = option === belief.options[0] || found.length > 0;
      if (belief.ion.members.length > 1) offer(belief, option, mayLead ? Number.MAX_SAFE_INTEGER : option.chance);
    }
  }
  const best = (proposals: Proposal[]): Reading[] =>
    proposals
      .sort((a, b) => b.bound - a.bound)
      .slice(0, 8 * MOST_PROPOSALS)
      .filter((proposal, at, sorted) => sorted.findIndex((other) => isSameReading(other, proposal)) === at)
      .slice(0, MOST_PROPOSALS);
  return new Map([...all].map(([member, proposals]) => [member, best(proposals)]));
}
