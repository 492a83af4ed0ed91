// An ion with several charges is scored as its equivalent: the ion with one charge that it would be with fewer protons,
// or more. So every table and network applies to it. A peak stands in the graph once for each charge that it may have,
// and all of these have one colour: the tree chooses a peak's charge as it chooses its formula.
import { equivalentMz } from '../../chemistry/adduct.js';
import { LimitError } from '../../support/errors.js';
import type { Conditions } from './conditions.js';
import type { MergedPeaks } from './peaks.js';

const MOST_CHARGED_PEAKS = 1000;

export interface ChargedPeak {
  /** The measured peak's place among the usable ones. */
  readonly color: number;
  readonly charges: number;
  /** Of its equivalent. */
  readonly mz: number;
}

/** By rising m/z of their equivalents. A fragment is lighter than the precursor's by a hydrogen at least. */
export function chargePeaks(
  { all, usable }: MergedPeaks,
  { charge, charges: most }: Conditions,
  precursorMz: number,
): ChargedPeak[] {
  if (most === 1) return usable.map((place, color) => ({ color, charges: 1, mz: all[place].mz }));
  const peaks = usable
    .flatMap((place, color) =>
      Array.from({ length: most }, (_, more) => ({
        color,
        charges: more + 1,
        mz: equivalentMz(all[place].mz, charge, more + 1),
      })),
    )
    .filter(({ mz }) => mz < precursorMz - 0.5);
  if (peaks.length <= MOST_CHARGED_PEAKS) return peaks.sort((a, b) => a.mz - b.mz);
  throw new LimitError(`The peaks have more than ${MOST_CHARGED_PEAKS} possible charges together; lower maxPeaks`);
}
