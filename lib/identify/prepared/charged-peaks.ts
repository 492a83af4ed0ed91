// An ion with several charges is scored as its equivalent: the ion with one charge that it would be with fewer protons,
// or more. So every table and network applies to it. A peak stands in the graph once for each charge that it may have,
// and all of these have one colour: the tree chooses a peak's charge as it chooses its formula.
import { equivalentMz } from '../../chemistry/adduct.js';
import { LimitError } from '../../support/errors.js';
import { largest } from '../../support/largest.js';
import { CARBON_13 } from '../spectrum/peak-lists.js';
import { onePpm } from '../spectrum/tolerance.js';
import type { Conditions } from './conditions.js';
import type { MergedPeaks } from './peaks.js';

/** Any heavy m/z has subformulas, so a weak peak gets several charges only if its isotope peak shows them. */
const STRONGEST = 16;
const MOST_CHARGED_PEAKS = 1000;

export interface ChargedPeak {
  /** The measured peak's place among the usable ones. */
  readonly color: number;
  readonly charges: number;
  /** What the distance to its isotope peak says of them; 0 without one. */
  readonly shown: number;
  /** Of its equivalent. */
  readonly mz: number;
}

/** The charges that the distance to a peak's isotope peak shows, or 0. */
function shownCharges(mz: number, { all }: MergedPeaks, conditions: Conditions): number {
  const slack = conditions.fragmentPpm * onePpm(mz);
  for (let charges = conditions.charges; charges > 0; charges--) {
    const at = mz + CARBON_13 / charges;
    if (all.some((other) => other.setAside === 'isotope' && Math.abs(other.mz - at) <= slack)) return charges;
  }
  return 0;
}

/** By rising m/z of their equivalents. A fragment is lighter than the precursor's by a hydrogen at least. */
export function chargePeaks(merged: MergedPeaks, conditions: Conditions, precursorMz: number): ChargedPeak[] {
  const { all, usable } = merged;
  const shownAt = (place: number): number =>
    conditions.charges > 1 ? shownCharges(all[place].mz, merged, conditions) : 0;
  const peaks = usable.map((place, color) => ({ color, charges: 1, shown: shownAt(place), mz: all[place].mz }));
  if (conditions.charges === 1) return peaks;
  const strongest = largest(usable, STRONGEST, (a, b) => all[b].intensity - all[a].intensity);
  for (const [color, place] of usable.entries()) {
    const { shown } = peaks[color];
    for (let charges = 2; charges <= conditions.charges; charges++) {
      const mz = equivalentMz(all[place].mz, conditions.charge, charges);
      const isOpen = charges === shown || (shown === 0 && strongest.includes(place));
      if (isOpen && mz < precursorMz - 0.5) peaks.push({ color, charges, shown, mz });
    }
  }
  if (peaks.length <= MOST_CHARGED_PEAKS) return peaks.sort((a, b) => a.mz - b.mz);
  throw new LimitError(`The peaks have more than ${MOST_CHARGED_PEAKS} possible charges together; lower maxPeaks`);
}
