// Conjugates break in the ion source, and their fragment is then selected as if it were a compound.
import { type Formula, formatFormula, formulaMass } from '../../../chemistry/formula.js';
import { onePpm } from '../../../identify/spectrum/tolerance.js';
import type { Survey } from './survey.js';

/** Glucuronic acid, sugars, sulfate and phosphate. The search tries a loss of water or ammonia as an adduct. */
const LOSSES = (
  [
    { C: 6, H: 8, O: 6 },
    { C: 6, H: 10, O: 5 },
    { C: 6, H: 10, O: 4 },
    { C: 5, H: 8, O: 4 },
    { C: 9, H: 12, O: 8 },
    { C: 12, H: 20, O: 9 },
    { C: 12, H: 20, O: 10 },
    { S: 1, O: 3 },
    { H: 1, P: 1, O: 3 },
  ] as Formula[]
).map((loss) => ({ name: formatFormula(loss), mass: formulaMass(loss) }));
const SAME_ION_PPM = 10;
const SURVEYS = { least: 3, most: 8 };
/** Below this share of its top, an ion is too near the noise to be compared. */
const LEAST_HEIGHT = 0.05;
/** The ion must change by the first factor, and its ratio to the heavier one by no more than the second. */
const LEAST_CHANGE = 2.5;
const MOST_WAVER = 1.4;
/** A trace beside a strong ion is rather its cluster. */
const LEAST_RATIO = 0.2;

/** A heavier ion that rises and falls with the one at `mz`, in surveys that come latest first. */
export function findSource(surveys: readonly Survey[], mz: number): { mz: number; loss: string } | undefined {
  const heightIn = (survey: Survey, at: number): number => survey.heightNear(at, SAME_ION_PPM * onePpm(at));
  const recent = surveys.filter(({ isLockspray }) => !isLockspray).slice(0, SURVEYS.most);
  const all = recent.map((survey) => ({ survey, height: heightIn(survey, mz) }));
  const top = Math.max(...all.map(({ height }) => height));
  const course = all.filter(({ height }) => height > LEAST_HEIGHT * top);
  if (course.length < SURVEYS.least || !course.some(({ height }) => LEAST_CHANGE * height <= top)) return undefined;
  const loss = LOSSES.find(({ mass }) => {
    const ratios = course.map(({ survey, height }) => heightIn(survey, mz + mass) / height);
    const least = Math.min(...ratios);
    return least >= LEAST_RATIO && Math.max(...ratios) <= MOST_WAVER * least;
  });
  return loss && { mz: mz + loss.mass, loss: loss.name };
}
