// The course of an ion through the latest MS1 scans, which tells isomers apart even where MS2 saw only their tops.
import type { Elution, Polarity } from '../../../identify/spectrum/spectrum.js';
import { onePpm } from '../../../identify/spectrum/tolerance.js';
import type { PeakArrays } from './scan.js';

/** What is remembered of a run. */
const MOST = { seconds: 60, surveys: 300, points: 2_000_000 };
/** In seconds: a whole peak could hide between surveys that are further apart. */
const WIDEST_STEP = 6;
const SAME_ION_PPM = 25;
/** A valley is lower than this share of the tops on both its sides. */
const VALLEY_DEPTH = 1 / 3;

interface Survey {
  readonly time: number;
  readonly polarity: Polarity | undefined;
  /** Rising. */
  readonly mz: Float32Array;
  readonly intensity: Float32Array;
}

function sortedByMz({ mz, intensity }: PeakArrays): Pick<Survey, 'mz' | 'intensity'> {
  let sorted = 1;
  while (sorted < mz.length && mz[sorted - 1] <= mz[sorted]) sorted++;
  if (sorted >= mz.length) return { mz: new Float32Array(mz), intensity: new Float32Array(intensity) };
  const order = [...mz.keys()].sort((a, b) => mz[a] - mz[b]);
  return { mz: Float32Array.from(order, (at) => mz[at]), intensity: Float32Array.from(order, (at) => intensity[at]) };
}

function heightAt({ mz, intensity }: Survey, target: number): number {
  const reach = SAME_ION_PPM * onePpm(target);
  let low = 0;
  for (let high = mz.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (mz[middle] < target - reach) low = middle + 1;
    else high = middle;
  }
  let height = 0;
  for (; low < mz.length && mz[low] <= target + reach; low++) height = Math.max(height, intensity[low]);
  return height;
}

export class Chromatogram {
  /** The latest first. */
  private readonly surveys: Survey[] = [];
  private points = 0;

  add(time: number, polarity: Polarity | undefined, peaks: PeakArrays): void {
    const { surveys } = this;
    surveys.unshift({ time, polarity, ...sortedByMz(peaks) });
    this.points += peaks.mz.length;
    const isStale = (): boolean => time - surveys[surveys.length - 1].time > MOST.seconds;
    while (surveys.length > MOST.surveys || this.points > MOST.points || isStale()) {
      this.points -= (surveys.pop() as Survey).mz.length;
    }
  }

  /**
   * Follows an ion back from `time` to the last valley that has another top behind it, or as far as the surveys go.
   * Undefined if the latest ones lack the ion. O(surveys × log(peaks)).
   */
  trace(mz: number, time: number, polarity: Polarity | undefined): Elution | undefined {
    let since = time;
    let top = 0;
    let valley = { time, height: Infinity, top };
    let later: number | undefined;
    for (const survey of this.surveys) {
      if (polarity && (survey.polarity ?? polarity) !== polarity) continue;
      if (Math.abs(since - survey.time) > WIDEST_STEP) break;
      const own = heightAt(survey, mz);
      if (valley.height < VALLEY_DEPTH * Math.min(valley.top, own)) return { since: valley.time, followsValley: true };
      // Peak pickers miss an ion now and then, so one low survey makes no valley.
      const height = Math.max(own, later ?? own);
      if (later !== undefined && height === 0 && top === 0) return undefined;
      top = Math.max(top, height);
      if (height * valley.top < valley.height * top || valley.top === 0) valley = { time: survey.time, height, top };
      later = own;
      since = survey.time;
    }
    return top > 0 ? { since, followsValley: false } : undefined;
  }
}
