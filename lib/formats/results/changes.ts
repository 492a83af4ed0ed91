import type { IdentifyResult } from '../../identify/result.js';
import { counted, fixed } from '../drawing/wording.js';

/** How what was identified differs from one record: a precursor over a ppm from the stated one, and merged scans. */
export function describeChanges({ precursorMz, usedPrecursorMz, scans }: IdentifyResult): string[] {
  const isMoved = usedPrecursorMz !== null && Math.abs((precursorMz ?? 0) / usedPrecursorMz - 1) > 1e-6;
  return [
    ...(isMoved ? [`used ${fixed(usedPrecursorMz, 4)}`] : []),
    ...(scans.length > 1 ? [counted(scans.length, 'scan')] : []),
  ];
}
