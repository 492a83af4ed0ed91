// Ions of one molecule. A reading of one ion predicts the m/z of the molecule's other ions. An ion that elutes with it
// and lies there is either that partner or a stranger. Summed over both cases, the chance p of the reading becomes
//   p + p^t · (Π (1 + odds · q^t) − 1),
// with a factor for each other adduct, and q the partner's own chance of that molecule. The first part lets a link
// lose. The power t < 1 allows for spectra of one molecule making the same mistakes. Partners speak without their own
// partners, so nothing comes back in a circle. Each reading costs one look-up for each adduct.
import { bestOf, groupBy, sumOf } from '../../support/lists.js';
import type { Link } from '../result.js';
import { type Belief, type Evidence, type Option, optionOf } from './beliefs.js';
import { type Coelution, shapeRatio } from './coelution.js';
import { type IonForm, isCommonDifference, linkedForms, mzAs } from './ion-forms.js';
import type { Ion } from './ions.js';
import type { Composition, Reading } from './member.js';

const PARTNER = {
  /** How much likelier a stranger misses the predicted formula than a partner. */
  odds: 1e4,
  /** What is left of that if distinct molecules often lie so far apart. */
  common: 0.2,
  power: 0.5,
  /** The likeliest formula that is not among an ion's readings has this share of all such. */
  unlisted: 0.3,
  /** Any formula keeps this share of that one's chance, so that a poor spectrum cannot overrule a good one. */
  doubted: 0.1,
};
/** As logarithms: the most that all partners in MS1 add or take, and that one takes. */
const FROM_MS1 = { most: 2, mostTaken: 1 };
const LEAST_SCORE = 0.01;
/** Of the adducts that a run's records state. */
const MOST_FORMS = 80;

export interface Partner {
  readonly belief: Belief;
  readonly form: IonForm;
  readonly odds: number;
}

/** The factor on a chance, by the formula above. */
export function jointFactor(own: number, supports: readonly number[]): number {
  const together = supports.reduce((product, support) => product * (1 + support), 1) - 1;
  return own > 0 ? 1 + own ** (PARTNER.power - 1) * together : 1;
}

export function supportOf(odds: number, chance: number): number {
  return odds * chance ** PARTNER.power;
}

export function supportFor(molecule: Composition, { belief, form, odds }: Partner): number {
  const listed = optionOf(belief, { molecule, form })?.chance ?? 0;
  return supportOf(odds, listed + PARTNER.doubted * unlistedAs(belief, form));
}

/** The chance that an ion has this adduct, and the likeliest formula that is not among its readings. */
function unlistedAs({ options, none }: Belief, form: IonForm): number {
  const asForm = sumOf(options, (option) => (option.form === form ? option.chance : 0));
  return (PARTNER.unlisted * none * asForm) / sumOf(options, ({ chance }) => chance);
}

/** `rivals` has a list for each adduct: only one of the ions at one m/z can be the partner. */
function partnerLinks({ molecule, chance }: Option, rivals: readonly (readonly Partner[])[]): Link[] {
  const supports = rivals.map((all) => Math.max(...all.map((partner) => supportFor(molecule, partner))));
  const score = Math.log(jointFactor(chance, supports));
  if (score < LEAST_SCORE) return [];
  const total = sumOf(supports, Math.log1p);
  return rivals.flatMap((all, at): Link[] => {
    const { belief, form } = bestOf(all, (partner) => supportFor(molecule, partner));
    const [{ index, mz }] = belief.ion.tops;
    const part = (score * Math.log1p(supports[at])) / total;
    return part > 0 ? [{ kind: 'same-molecule', index, mz, adduct: form.name, score: part }] : [];
  });
}

/** The score has counted the MS1 peaks where other ions would lie. Their course in time confirms that, or takes it back. */
function companionLinks(ion: Ion, { molecule, form: own }: Option, linked: ReadonlyMap<IonForm, unknown>): Link[] {
  const top = ion.tops.find(({ companions }) => companions);
  if (top?.companions === undefined || top.tried.size === 1) return [];
  const links: Link[] = [];
  for (const form of linkedForms()) {
    if (form.isPositive !== own.isPositive || form === own || linked.has(form)) continue;
    const at = mzAs(molecule.mass, form);
    const found = top.companions.find(({ mz }) => Math.abs(mz - at) <= top.tolerance * Math.max(at / top.mz, 1));
    if (found === undefined) continue;
    const shape = Math.max(Math.log(shapeRatio(found.correlation)), -FROM_MS1.mostTaken);
    const score = isCommonDifference(own, form) ? shape / 2 : shape;
    links.push({ kind: 'ms1', index: null, mz: found.mz, adduct: form.name, score });
  }
  const total = Math.abs(sumOf(links, ({ score }) => score));
  return links.map((link) => ({ ...link, score: link.score * Math.min(FROM_MS1.most / total, 1) }));
}

export class Partners {
  private readonly forms: IonForm[];
  private readonly beliefs: ReadonlyMap<Ion, Belief>;

  constructor(
    beliefs: readonly Belief[],
    private readonly coelution: Coelution,
  ) {
    this.beliefs = new Map(beliefs.map((belief) => [belief.ion, belief]));
    const sets = new Set(beliefs.map(({ ion }) => ion.tops[0].allowed));
    this.forms = [...new Set([...sets].flatMap((set) => [...set]))].slice(0, MOST_FORMS);
  }

  /** The ions that may be the molecule of this reading under another adduct. */
  of({ ion }: Belief, { molecule, form: own }: Reading): Partner[] {
    const partners: Partner[] = [];
    const { tolerance } = ion.tops[0];
    // A run's masses are off together, which can put a partner beyond the tolerance.
    const asMeasured = ion.mz / mzAs(molecule.mass, own);
    for (const form of this.forms) {
      const mz = mzAs(molecule.mass, form);
      if (Math.abs(mz - ion.mz) < 0.1 && form.isPositive === own.isPositive) continue;
      this.coelution.visit(ion, mz, 3 * tolerance * Math.max(mz / ion.mz, 1), (other) => {
        const [top] = other.tops;
        const miss = Math.min(Math.abs(top.mz - mz), Math.abs(top.mz - mz * asMeasured));
        if (!top.allowed.has(form) || miss > top.tolerance) return;
        if (partners.some((partner) => partner.belief.ion === other && partner.form === form)) return;
        const odds =
          PARTNER.odds * this.coelution.ratio(ion, other) * (isCommonDifference(own, form) ? PARTNER.common : 1);
        if (odds > 0) partners.push({ belief: this.beliefs.get(other) as Belief, form, odds });
      });
    }
    return partners;
  }

  /** What the other ions say, by their present chances. A formula that none of them lists would have gained too. */
  evidenceFor(belief: Belief): Evidence {
    let none = 1;
    const links = belief.options.map((option) => {
      const byForm = groupBy(this.of(belief, option), ({ form }) => form);
      const rivals = [...byForm.values()];
      const inMs1 = companionLinks(belief.ion, option, byForm);
      const unlisted = unlistedAs(belief, option.form);
      const supports = rivals.map((all) =>
        Math.max(...all.map(({ belief: other, form, odds }) => supportOf(odds, unlistedAs(other, form)))),
      );
      const gained = (unlisted * (jointFactor(unlisted, supports) - 1)) / (belief.none || 1);
      const share = unlisted / (PARTNER.unlisted * belief.none || 1);
      none = Math.max(none, 1 + gained + share * Math.expm1(sumOf(inMs1, ({ score }) => score)));
      return [...partnerLinks(option, rivals), ...inMs1];
    });
    return { links, none };
  }
}
