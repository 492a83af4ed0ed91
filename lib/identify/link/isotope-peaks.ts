// Compounds whose precursor is an isotope peak of another compound's. With an MS1 pattern, the repairs have seen that
// already; without one, the lighter compound is the only sign.
import { parseFormula } from '../../chemistry/formula.js';
import { addWarnings } from '../../support/warnings.js';
import { formatMz } from '../repair/findings.js';
import { toMonoisotopic } from '../repair/heavy-fragments.js';
import type { IsotopeSelection } from '../repair/isotope-selection.js';
import type { IdentifyResult } from '../result.js';
import { CARBON_13, CHLORINE_37 } from '../spectrum/peak-lists.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import { onePpm } from '../spectrum/tolerance.js';
import { areTogether } from './coelution.js';
import { Grid } from './grid.js';
import type { Member } from './member.js';

/** A distance within one run is more exact than a mass. One more H is 4.5 mDa from a 13C. */
const SLACK = { ppm: 6, most: 0.003 };
const REACH = 10;
/** Of the fingerprint's squared heights: the share that the lighter compound has too, in either form. */
const LEAST_SHARED = 0.5;
const FRAGMENT_PPM = 25;
/** By how much the reading as an isotope peak may score less than the record's own. */
const MOST_DEFICIT = 5;

export interface IsotopeSuspect {
  readonly member: Member;
  readonly lighter: Member;
  readonly shift: number;
  readonly selection: Omit<IsotopeSelection, 'mz'>;
}

function sharesFragments(
  { fingerprint: own }: Member,
  { fingerprint: other }: Member,
  shifts: readonly number[],
): boolean {
  if (!own || !other) return false;
  let shared = 0;
  for (let at = 0; at < own.length; at += 2) {
    const isAt = (mz: number, place: number): boolean =>
      place % 2 === 0 && shifts.some((step) => Math.abs(own[at] - step - mz) <= FRAGMENT_PPM * onePpm(mz));
    if (other.some(isAt)) shared += own[at + 1] ** 2;
  }
  return shared >= LEAST_SHARED;
}

function selectionOf(member: Member, lighter: Member, step: number): IsotopeSuspect['selection'] | undefined {
  if (step === CARBON_13)
    return (member.intensity ?? 0) <= 1.5 * (lighter.intensity ?? Infinity) ? { steps: 1 } : undefined;
  const { Cl = 0, Br = 0 } = parseFormula(lighter.choices[0].molecule.formula) ?? {};
  return Cl + Br > 0 ? { steps: 2, halogens: { Cl, Br } } : undefined;
}

/** The members that lie one 13C, 37Cl or 81Br above another, elute with it and have its fragments. */
export function findIsotopeSuspects(members: readonly Member[]): IsotopeSuspect[] {
  const grids = new Map<number, Grid<Member>>();
  for (const member of members.filter(({ time }) => time !== undefined)) {
    if (!grids.has(member.file)) grids.set(member.file, new Grid());
    grids.get(member.file)?.add(member);
  }
  return members.flatMap((member) => {
    let found: IsotopeSuspect | undefined;
    const slack = Math.min(SLACK.ppm * onePpm(member.mz), SLACK.most);
    const { charges } = member.choices[0].form.adduct;
    for (const step of member.confidence === null || member.hasPattern ? [] : [CARBON_13, CHLORINE_37]) {
      const shift = step / charges;
      grids.get(member.file)?.visit(member.time, REACH, member.mz - shift, slack + 0.001, (lighter) => {
        if (found || lighter.isPositive !== member.isPositive || !areTogether(member, lighter)) return;
        if (lighter.choices[0].form.adduct.charges !== charges) return;
        const selection = sharesFragments(member, lighter, [0, step, shift]) && selectionOf(member, lighter, step);
        if (selection) found = { member, lighter, shift, selection: { ...selection, charges } };
      });
    }
    return found ?? [];
  });
}

/** The record as its monoisotopic ion would have given it. */
export function asMonoisotopic<Item extends Spectrum>(
  record: Item,
  { member, lighter, shift, selection }: IsotopeSuspect,
): Item {
  const selected = record.precursorMz ?? member.mz;
  const note = `The precursor m/z ${formatMz(selected)} is the isotope peak M+${selection.steps} of compound ${lighter.index}; ${formatMz(selected - shift)} is used instead, and isotope peaks among the fragments count as monoisotopic`;
  const moved = toMonoisotopic(record, { ...selection, mz: selected - shift }, selected, selection.charges === 1);
  return {
    ...record,
    ...moved,
    isolationWindow: undefined,
    ms1: undefined,
    ...addWarnings(record, [{ code: 'precursor-isotope', message: note }]),
  };
}

/** Whether that reading has the lighter compound's formula among its candidates, and does not score much worse. */
export function isConfirmed({ candidates }: IdentifyResult, { member, lighter }: IsotopeSuspect): boolean {
  const same = candidates.find(({ formula }) => lighter.choices.some(({ molecule }) => molecule.formula === formula));
  return same !== undefined && same.score >= member.choices[0].score - MOST_DEFICIT;
}
