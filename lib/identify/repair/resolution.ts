import { describeValue } from '../../support/check.js';
import { hasUnitResolution } from '../spectrum/instrument.js';
import { strongest, totalIntensity } from '../spectrum/peak-lists.js';
import type { Peak, Spectrum } from '../spectrum/spectrum.js';
import type { Findings } from './findings.js';
import { roundedDecimals } from './rounding.js';

const PEAKS_JUDGED = 10;
/** Fewer may all be round, or all be noise, by chance. */
const LEAST_PEAKS = 3;

/** Alkyl ions have the largest mass defect, and ions of S, Cl and Br the smallest. Above m/z 400, little is left between. */
function isImpossible({ mz }: Peak): boolean {
  const defect = mz - Math.floor(mz);
  return defect > 0.02 + 0.0012 * mz && defect - 1 < -0.03 - 0.0011 * mz;
}

/** Unit resolution shows in round numbers, in masses that no ion has, or in the instrument's name. */
export function checkResolution(spectrum: Spectrum, instrument: string | undefined, findings: Findings): void {
  const peaks = strongest(spectrum.peaks, PEAKS_JUDGED);
  const decimals = peaks.reduce((most, { mz }) => (most > 2 ? most : Math.max(most, roundedDecimals(mz) ?? 3)), 0);
  const impossible = peaks.filter(isImpossible);
  if (decimals <= 2 && peaks.length >= (decimals < 2 ? LEAST_PEAKS - 1 : LEAST_PEAKS)) {
    const digits = ['no decimals', 'one decimal', 'two decimals'][decimals];
    findings.doubts.push({
      code: 'low-resolution',
      message: `The peaks have ${digits}: such a resolution is too low to tell formulas apart`,
    });
  } else if (hasUnitResolution(instrument)) {
    findings.suspicions.push({
      code: 'low-resolution',
      message: `The instrument ${describeValue(instrument)} has unit resolution, too low to tell formulas apart`,
    });
  } else if (impossible.length >= LEAST_PEAKS && totalIntensity(impossible) > 0.4 * totalIntensity(peaks)) {
    findings.suspicions.push({
      code: 'low-resolution',
      message: 'The strongest peaks have masses that no fragment can have: is this noise, or unit resolution?',
    });
  }
}
