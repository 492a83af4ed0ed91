import { ElementSlots } from '../chemistry/element-slots.js';
import { SLOTS } from '../engine/chemistry-kernels.js';
import type { TableName } from '../identify/model/scoring-model.js';
import type { Sample } from './sample.js';

/** Per table: how many different molecular formulas show each entry. For adducts, the weight of their spectra. */
export type Census = Readonly<Record<TableName, ReadonlyMap<string, number>>>;

/** An entry must be common to this many different molecular formulas, so that no table lists compounds. */
export const LEAST_FORMULAS = 6;
/** Differences are many, and each one loosens the search's first bound. */
const LEAST_FOR_DIFFERENCES = 12;
const HEAVIEST_FRAGMENT = 330;

function common(owners: ReadonlyMap<string, ReadonlySet<string>>, least: number): Map<string, number> {
  const counts = [...owners].map(([key, formulas]): [string, number] => [key, formulas.size]);
  return new Map(counts.filter(([, count]) => count >= least));
}

/** Counts what the trees of the true formulas hold. */
export function takeCensus(samples: readonly Sample[], least = LEAST_FORMULAS): Census {
  const slots = ElementSlots.of([]);
  const [cations, anions, losses, differences] = [0, 1, 2, 3].map(() => new Map<string, Set<string>>());
  const adducts = new Map<string, number>();
  for (const { formula, adduct, weight, tree } of samples) {
    adducts.set(adduct, (adducts.get(adduct) ?? 0) + weight);
    const note = (table: Map<string, Set<string>>, key: string): void => {
      table.set(key, (table.get(key) ?? new Set<string>()).add(formula));
    };
    const loss = (parent: number, child: number): string =>
      slots.format(
        tree.subarray(parent * SLOTS, (parent + 1) * SLOTS).map((count, slot) => count - tree[child * SLOTS + slot]),
        0,
      );
    for (let child = 2; child < tree.length / SLOTS; child += 2) {
      if (slots.mass(tree, child) < HEAVIEST_FRAGMENT)
        note(adduct.endsWith('+') ? cations : anions, slots.format(tree, child));
      note(losses, loss(child - 1, child));
      note(differences, loss(0, child));
    }
  }
  return {
    cations: common(cations, least),
    anions: common(anions, least),
    losses: common(losses, least),
    differences: common(differences, Math.max(least, LEAST_FOR_DIFFERENCES)),
    adducts,
  };
}
