// A member's ranking once all links have spoken.
import { bestOf, sumOf } from '../../support/lists.js';
import type { Link } from '../result.js';
import { type Belief, chancesOf, optionOf } from './beliefs.js';
import type { Choice, Member } from './member.js';

export interface Ranked {
  readonly choice: Choice;
  /** In units of the score. */
  readonly links: readonly Link[];
  readonly score: number;
  readonly confidence: number | null;
}

/** A smaller part of a score is not worth a link. */
const LEAST_SCORE = 1e-6;
const NAMED_COPIES = 3;
/** No formula is ever sure. */
const MOST_CONFIDENCE = 0.999;

/** What the ion's other members add, shared among the surest of them. */
function copyLinks(member: Member, { form }: Choice, copies: readonly Member[], score: number): Link[] {
  const others = score < LEAST_SCORE ? [] : copies.filter((other) => other !== member).slice(0, NAMED_COPIES);
  return others.map(({ index, mz }) => ({
    kind: 'same-ion',
    index,
    mz,
    adduct: form.name,
    score: score / others.length,
  }));
}

/** The best chance that there would be without relatives. */
function chanceWithoutRelatives({ options, none, familyFactor }: Belief): number {
  const weights = options.map(
    ({ chance, links }) => chance / Math.exp(sumOf(links, ({ kind, score }) => (kind === 'relative' ? score : 0))),
  );
  return bestOf(weights, (weight) => weight) / (none / familyFactor + sumOf(weights, (weight) => weight));
}

/**
 * A family can be wrong together, so relatives may change the order but never raise the best confidence. What it loses
 * goes to the others, as far as they stay in order.
 */
function capConfidences(chances: readonly number[], most: number): number[] {
  if (chances[0] <= most) return [...chances];
  const rest = sumOf(chances.slice(1), (chance) => chance);
  const factor = most === MOST_CONFIDENCE ? 1 : (rest + chances[0] - most) / rest;
  return chances.map((chance, at) => (at === 0 ? most : Math.min(chance * factor, most)));
}

/** `copies` are the ion's surest members. The best comes first. */
export function rankMember(member: Member, belief: Belief, copies: readonly Member[]): Ranked[] {
  if (member.confidence === null) {
    return member.choices.map((choice) => ({ choice, links: [], score: choice.score, confidence: null }));
  }
  const own = chancesOf(member);
  const options = member.choices.map((choice) => optionOf(belief, choice));
  const fromCopies = options.map((option, at) => option && Math.log(option.own / own[at]));
  const least = Math.min(...fromCopies.map((score) => score ?? Infinity));
  const ranked = member.choices
    .map((choice, at) => {
      const links = [
        ...copyLinks(member, choice, copies, (fromCopies[at] ?? least) - least || 0),
        ...(options[at]?.links ?? []),
      ]
        .map((link) => ({ ...link, score: link.score / member.slope }))
        .sort((a, b) => b.score - a.score);
      return {
        choice,
        links,
        score: choice.score + sumOf(links, ({ score }) => score),
        chance: options[at]?.chance ?? 0,
      };
    })
    .sort((a, b) => b.score - a.score);
  const most = Math.min(chanceWithoutRelatives(belief), MOST_CONFIDENCE);
  const confidences = capConfidences(
    ranked.map(({ chance }) => chance),
    most,
  );
  return ranked.map(({ choice, links, score }, at) => ({ choice, links, score, confidence: confidences[at] }));
}
