// A precursor's course through the MS1 scans around its MS2 scan, and the peaks that may be its molecule's other ions.
import { partnerMzs } from '../../../identify/link/ion-forms.js';
import { correlation } from '../../../identify/spectrum/correlation.js';
import type { Companion, Polarity, Spectrum } from '../../../identify/spectrum/spectrum.js';
import { onePpm } from '../../../identify/spectrum/tolerance.js';
import type { Survey } from './survey.js';

/** To either side of the MS2 scan. */
export const COURSE = { seconds: 10, surveys: 12 };
const SAME_ION_PPM = 15;
/** An ion whose top is less than this many times its floor is background, and its course is noise. */
const LEAST_CHANGE = 2;
/** Of the precursor's height. */
const LEAST_SHARE = 0.02;

function courseOf(surveys: readonly Survey[], mz: number): number[] {
  return surveys.map((survey) => survey.heightNear(mz, SAME_ION_PPM * onePpm(mz)));
}

/** Both lists of surveys have the nearest first. */
export function traceCompanions(
  around: { readonly before: readonly Survey[]; readonly after: readonly Survey[] },
  { mz, time, polarity }: { mz: number; time: number; polarity: Polarity | undefined },
): Pick<Spectrum, 'chromatogram' | 'companions'> {
  const [before, after] = [around.before, around.after].map((side) =>
    side
      .filter(
        ({ header, isLockspray, fault }) =>
          !isLockspray && !fault && Math.abs(Number(header.time) - time) <= COURSE.seconds,
      )
      .slice(0, COURSE.surveys),
  );
  const surveys = [...before.reverse(), ...after];
  const heights = courseOf(surveys, mz);
  const top = Math.max(...heights);
  if (!(top > LEAST_CHANGE * Math.min(...heights))) return {};
  const apex = surveys[heights.indexOf(top)];
  const companions = new Map<number, Companion>();
  for (const expected of partnerMzs(mz, polarity !== 'negative')) {
    const peak = apex.peakNear(expected, SAME_ION_PPM * onePpm(expected));
    if (peak === undefined || peak.intensity < LEAST_SHARE * top || companions.has(peak.mz)) continue;
    const value = correlation(heights, courseOf(surveys, peak.mz));
    if (value !== undefined) companions.set(peak.mz, { mz: peak.mz, correlation: value });
  }
  const times = surveys.map(({ header }) => header.time as number);
  return { chromatogram: { times, heights }, companions: [...companions.values()] };
}
