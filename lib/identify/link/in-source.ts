// Ions that may have been made in the source, from a heavier one.
import { ionFormula } from '../../chemistry/adduct.js';
import { addFormulas, type Formula, parseFormula } from '../../chemistry/formula.js';
import { formatMz } from '../repair/findings.js';
import { type Belief, leaderOf } from './beliefs.js';
import { type Coelution, eluteTogether } from './coelution.js';
import { isLoss } from './ion-forms.js';
import type { Ion } from './ions.js';
import type { Reading } from './member.js';

/** Of a fingerprint's heights: about 2 % of the fragments' intensity. */
const LEAST_HEIGHT = 0.14;

function atomsOf({ molecule, form }: Reading): Formula {
  return ionFormula(parseFormula(molecule.formula) ?? {}, form.adduct);
}

function isPartOf(part: Reading, whole: Reading): boolean {
  return Object.values(addFormulas(atomsOf(whole), atomsOf(part), -1)).every((count) => count > 0);
}

function warning({ ion }: Belief, reason: string): string {
  const [{ index, mz }] = ion.tops;
  return `This ion may be an in-source fragment of compound ${index} (m/z ${formatMz(mz)}), which elutes with it and ${reason}`;
}

/**
 * A warning for each ion that is a loss from another ion of its molecule, or a fragment in the spectrum of a heavier ion
 * that elutes with it and holds its atoms. The [M+H]+ that an [M+NH4]+ or a dimer gives is no such fragment.
 */
export function findInSource(groups: ReadonlyMap<Belief, readonly Belief[]>, coelution: Coelution): Map<Ion, string> {
  const beliefs = new Map([...groups.keys()].map((belief) => [belief.ion, belief]));
  const warnings = new Map<Ion, string>();
  for (const [parent, group] of groups) {
    const { fingerprint = [], tolerance, isPositive } = parent.ion.tops[0];
    for (let at = 0; at < fingerprint.length; at += 2) {
      if (fingerprint[at + 1] < LEAST_HEIGHT) continue;
      coelution.visit(parent.ion, fingerprint[at], tolerance, (ion) => {
        const child = beliefs.get(ion) as Belief;
        if (warnings.has(ion) || ion.tops[0].isPositive !== isPositive || group.includes(child)) return;
        if (!eluteTogether(parent.ion, ion) || !isPartOf(leaderOf(child), leaderOf(parent))) return;
        warnings.set(ion, warning(parent, 'has it among its fragments'));
      });
    }
  }
  for (const [child, group] of groups) {
    const parent = isLoss(leaderOf(child).form) && group.find((other) => !isLoss(leaderOf(other).form));
    if (parent) warnings.set(child.ion, warning(parent, 'has the same formula'));
  }
  return warnings;
}
