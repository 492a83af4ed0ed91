// Which formulas a compound should be scored for beyond its own first few: those of its partners and its copies.
import { addTo } from '../../support/lists.js';
import type { Belief } from './beliefs.js';
import { OVERRULING_COST } from './guessed-adduct.js';
import { mzAs } from './ion-forms.js';
import { isSameReading, type Member, type Reading, weightOf } from './member.js';
import { jointFactor, type Partners, supportFor, supportOf } from './partners.js';

/** For one compound. */
export const MOST_PROPOSALS = 8;
/** A less likely reading proposes nothing, and one that cannot weigh this share of the leader is not scored. */
const LEAST_CHANCE = 0.002;
const LEAST_WEIGHT = 0.5;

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
  const untried = member.isGuess ? Math.exp(-member.slope * OVERRULING_COST) : 1;
  const most = member.tried.has(form) ? Math.min(weightOf(member, member.othersUpperBound), 1) : untried;
  return { molecule, form, bound: most * jointFactor(most, [support]) };
}

/** A reading that an ion is offered, with its partner's support. */
type Offer = readonly [belief: Belief, reading: Reading, support: number];

export function findProposals(beliefs: readonly Belief[], partners: Partners): Map<Member, Reading[]> {
  const offers: Offer[] = [];
  /** What an ion's likeliest reading weighs with its best partner. A proposal must be able to rival that. */
  const toRival = new Map<Belief, number>();
  for (const belief of beliefs) {
    let most = 1;
    for (const option of belief.options.filter(({ chance }) => chance >= LEAST_CHANCE)) {
      const { molecule, chance } = option;
      const found = partners.of(belief, option);
      for (const partner of found) {
        const reading = { molecule, form: partner.form };
        offers.push([partner.belief, reading, supportOf(partner.odds, chance)]);
        most = Math.max(most, chance * jointFactor(chance, [supportFor(molecule, partner)]));
      }
      const mayLead = option === belief.options[0] || found.length > 0;
      if (belief.ion.members.length > 1 && mayLead) offers.push([belief, option, Number.MAX_SAFE_INTEGER]);
    }
    toRival.set(belief, most);
  }
  const all = new Map<Member, Proposal[]>();
  for (const [belief, reading, support] of offers) {
    const least = LEAST_WEIGHT * (toRival.get(belief) as number);
    for (const member of belief.ion.members) {
      const proposal = propose(member, reading, support);
      if (proposal && proposal.bound >= least) addTo(all, member, proposal);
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
