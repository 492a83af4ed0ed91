// The course of an ion through the MS1 scans, which tells isomers apart even where MS2 saw only their tops.
import type { Elution } from '../../../identify/spectrum/spectrum.js';
import { onePpm } from '../../../identify/spectrum/tolerance.js';
import type { Survey } from './survey.js';

/** In seconds: a whole peak could hide between surveys that are further apart. */
const WIDEST_STEP = 6;
const SAME_ION_PPM = 25;
/** A valley is lower than this share of the tops on both its sides. */
const VALLEY_DEPTH = 1 / 3;

/**
 * Follows an ion back from `time` to the last valley that has another top behind it, or as far as the surveys go, which
 * come latest first. Undefined if the latest ones lack the ion. O(surveys × log(peaks)).
 */
export function traceIon(surveys: readonly Survey[], mz: number, time: number): Elution | undefined {
  let since = time;
  let top = 0;
  let valley = { time, height: Infinity, top };
  let later: number | undefined;
  for (const survey of surveys) {
    const { time: then } = survey.header;
    if (then === undefined || survey.isLockspray || survey.fault !== undefined) continue;
    if (Math.abs(since - then) > WIDEST_STEP) break;
    const own = survey.heightNear(mz, SAME_ION_PPM * onePpm(mz));
    if (valley.height < VALLEY_DEPTH * Math.min(valley.top, own)) return { since: valley.time, followsValley: true };
    // Peak pickers miss an ion now and then, so one low survey makes no valley.
    const height = Math.max(own, later ?? own);
    if (later !== undefined && height === 0 && top === 0) return undefined;
    top = Math.max(top, height);
    if (height * valley.top < valley.height * top || valley.top === 0) valley = { time: then, height, top };
    later = own;
    since = then;
  }
  return top > 0 ? { since, followsValley: false } : undefined;
}
