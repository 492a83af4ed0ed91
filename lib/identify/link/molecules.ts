// Which compounds are one molecule, and the table of them.
import { bestOf, groupBy } from '../../support/lists.js';
import { median } from '../ranking/annotation.js';
import { type Belief, leaderOf } from './beliefs.js';
import { isSameReading, type Member } from './member.js';
import type { Partners } from './partners.js';
import type { Ranked } from './verdict.js';

/** All ions of one molecule, in all files. */
export interface Molecule {
  /** As in its compounds' `molecule`: `M1`, `M2` and so on, in the order of the input. */
  readonly name: string;
  readonly formula: string;
  /** That of its surest compound; null where the formula was given. */
  readonly confidence: number | null;
  /** Seconds: the median over its compounds. */
  readonly retentionTime: number | null;
  /** By rising m/z. */
  readonly adducts: readonly string[];
  /** The names of its formula in the list of known formulas. */
  readonly known: readonly string[];
  /** The places of its compounds in the input, from 1. */
  readonly compounds: readonly number[];
  /** For each of the run's `files`: its strongest precursor there; null if it has none, or the file states none. */
  readonly intensities: readonly (number | null)[];
}

export interface Decided extends Pick<Ranked, 'choice' | 'confidence'> {
  readonly member: Member;
}

/** Two ions with one formula are one molecule from these odds on. */
const LEAST_ODDS = 30;

/**
 * Joins the ions whose leading readings are partners, the closest first. A molecule has each adduct once, which keeps
 * isomers apart that elute one after the other. Ions of one molecule get the same list.
 */
export function groupIons(beliefs: readonly Belief[], partners: Partners): Map<Belief, Belief[]> {
  const pairs = beliefs.flatMap((belief) => {
    const leader = leaderOf(belief);
    return partners
      .of(belief, leader)
      .filter(
        ({ belief: other, form, odds }) => odds >= LEAST_ODDS && isSameReading(leaderOf(other), { ...leader, form }),
      )
      .map(({ belief: other, odds }) => ({ belief, other, odds }));
  });
  const groups = new Map(beliefs.map((belief) => [belief, [belief]]));
  for (const { belief, other } of pairs.sort((a, b) => b.odds - a.odds)) {
    const [kept, added] = [groups.get(belief) as Belief[], groups.get(other) as Belief[]];
    if (kept.some((one) => added.some((two) => leaderOf(one).form === leaderOf(two).form))) continue;
    kept.push(...added);
    for (const moved of added) groups.set(moved, kept);
  }
  return groups;
}

/** `compounds` are in the order of the input. */
export function describeMolecule(name: string, compounds: readonly Decided[], files: number): Molecule {
  const { formula, known } = compounds[0].choice.molecule;
  const intensities = new Array<number | null>(files).fill(null);
  for (const { member } of compounds) {
    if (member.intensity) intensities[member.file] = Math.max(intensities[member.file] ?? 0, member.intensity);
  }
  const byMz = compounds.toSorted((a, b) => a.member.mz - b.member.mz);
  return {
    name,
    formula,
    confidence: bestOf(compounds, ({ confidence }) => confidence ?? 0).confidence,
    retentionTime: median(compounds.flatMap(({ member }) => member.ownTime ?? [])),
    adducts: [...groupBy(byMz, ({ choice }) => choice.form.name).keys()],
    known,
    compounds: compounds.map(({ member }) => member.index),
    intensities,
  };
}
