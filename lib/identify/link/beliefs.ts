// What is believed of each ion: a probability for each reading, and one for none of them.
import { bestOf, sumOf } from '../../support/lists.js';
import type { Link } from '../result.js';
import { type IonForm, mzAs } from './ion-forms.js';
import type { Ion } from './ions.js';
import { type Composition, isSameReading, type Member, type Reading, weightOf } from './member.js';

export interface Option extends Reading {
  /** Of the ion's m/z, in ppm. */
  readonly error: number;
  /** The mean over the ion's members, before any link. */
  own: number;
  /** With the evidence so far. */
  chance: number;
  /** That evidence. Here its scores are logarithms of factors on the chance. */
  links: readonly Link[];
}

export interface Belief {
  readonly ion: Ion;
  readonly options: readonly Option[];
  none: number;
  /** What relatives multiplied `none` by, to keep its share. */
  familyFactor: number;
}

/** Of an ion with many members, the likeliest. */
const MOST_OPTIONS = 64;
const LEAST_WEIGHT = 1e-200;
const NO_LINKS: readonly Link[] = [];

/** The probabilities of a member's choices, and then that of none. */
export function chancesOf(member: Member): number[] {
  const weights = [...member.choices.map(({ score }) => Math.max(weightOf(member, score), LEAST_WEIGHT)), member.none];
  const total = sumOf(weights, (weight) => weight);
  return weights.map((weight) => weight / total);
}

function errorOf({ mz }: Ion, { mass }: Composition, form: IonForm): number {
  return 1e6 * (mz / mzAs(mass, form) - 1);
}

/** A member counts by its confidence, so that a poor scan does not outvote a good one. */
export function beliefOf(ion: Ion): Belief {
  const total = sumOf(ion.members, ({ confidence }) => confidence ?? 1);
  const options = new Map<string, Option>();
  for (const member of ion.members) {
    const chances = chancesOf(member);
    for (const [at, { molecule, form }] of member.choices.entries()) {
      const key = `${molecule.formula} ${form.name}`;
      const option = options.get(key) ?? {
        molecule,
        form,
        error: errorOf(ion, molecule, form),
        own: 0,
        chance: 0,
        links: NO_LINKS,
      };
      option.chance = option.own += (chances[at] * (member.confidence ?? 1)) / total;
      options.set(key, option);
    }
  }
  const likeliest = [...options.values()].sort((a, b) => b.own - a.own).slice(0, MOST_OPTIONS);
  return { ion, options: likeliest, none: Math.max(1 - sumOf(likeliest, ({ own }) => own), 0), familyFactor: 1 };
}

export function optionOf({ options }: Belief, reading: Reading): Option | undefined {
  return options.find((option) => isSameReading(option, reading));
}

export function leaderOf({ options }: Belief): Option {
  return bestOf(options, ({ chance }) => chance);
}

/** What one kind of evidence says of an ion. */
export interface Evidence {
  /** By option. */
  readonly links: readonly (readonly Link[])[];
  /** The factor on the chance of none. */
  readonly none: number;
}

export function applyEvidence(belief: Belief, { links, none }: Evidence): void {
  for (const [at, option] of belief.options.entries()) {
    if (links[at].length === 0) continue;
    option.chance *= Math.exp(sumOf(links[at], ({ score }) => score));
    option.links = [...option.links, ...links[at]];
  }
  belief.none *= none;
  const total = belief.none + sumOf(belief.options, ({ chance }) => chance);
  belief.none /= total;
  for (const option of belief.options) option.chance /= total;
}
