import { addFormulas, type Formula, formatFormula } from '../../lib/chemistry/formula.js';
import { SLOTS } from '../../lib/engine/chemistry-kernels.js';
import { FIXED_SYMBOLS } from '../../lib/identify/candidates/element-slots.js';
import { CompiledModel } from '../../lib/identify/model/compiled.js';
import type { ScoringModel, TableName } from '../../lib/identify/model/model.js';
import { linksOf } from '../../lib/identify/ranking/scored-candidates.js';
import type { Sample } from './data.js';
import { search } from './search.js';
import { TEXTBOOK_LOSSES } from './start.js';

/** What the trees of the true formulas hold. */
export interface Census {
  /** Per table: how many compounds show each entry. */
  readonly counts: Readonly<Record<TableName, ReadonlyMap<string, number>>>;
  /** Every fragment of every tree. */
  readonly cations: readonly Uint8Array[];
  readonly anions: readonly Uint8Array[];
}

/** An entry must be common to this many different molecular formulas, so that no table lists compounds. */
const LEAST_FORMULAS = 5;
const HEAVIEST_FRAGMENT = 330;

export async function takeCensus(samples: readonly Sample[], source: ScoringModel): Promise<Census> {
  const model = new CompiledModel(source);
  const owners = { cations: new Map(), anions: new Map(), losses: new Map(), differences: new Map() };
  const ions = { cations: [] as Uint8Array[], anions: [] as Uint8Array[] };
  const adducts = new Map<string, number>();
  for (const sample of samples) {
    adducts.set(sample.adduct, (adducts.get(sample.adduct) ?? 0) + 1);
    const { scored, truth } = await search(sample, model, 1, { formula: sample.formula });
    const { slots, formulas, firstRoot, conditions } = scored.vertices;
    if (truth === undefined || slots.symbols.length > FIXED_SYMBOLS.length) continue;
    const note = (table: Map<string, Set<string>>, formula: Formula): void => {
      const key = formatFormula(formula);
      table.set(key, (table.get(key) ?? new Set<string>()).add(sample.formula));
    };
    const loss = (parent: number, child: number): Formula =>
      addFormulas(slots.formula(formulas, parent), slots.formula(formulas, child), -1);
    const side = conditions.charge > 0 ? 'cations' : 'anions';
    for (const [parent, child] of linksOf(scored, truth.state)) {
      ions[side].push(formulas.slice(child * SLOTS, (child + 1) * SLOTS));
      if (slots.mass(formulas, child) < HEAVIEST_FRAGMENT) note(owners[side], slots.formula(formulas, child));
      note(owners.losses, loss(parent, child));
      note(owners.differences, loss(firstRoot + truth.state.root, child));
    }
  }
  const common = (table: Map<string, Set<string>>, always: readonly string[] = []): Map<string, number> => {
    const keys = [...always, ...[...table.keys()].filter((key) => (table.get(key)?.size ?? 0) >= LEAST_FORMULAS)];
    return new Map(keys.sort().map((key) => [key, Math.max(table.get(key)?.size ?? 0, LEAST_FORMULAS)]));
  };
  const counts = {
    cations: common(owners.cations),
    anions: common(owners.anions),
    losses: common(owners.losses, TEXTBOOK_LOSSES),
    differences: common(owners.differences),
    adducts,
  };
  return { counts, ...ions };
}
