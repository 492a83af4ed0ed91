import { Stop } from '../../support/stop.js';

/** No stage leaves more than this unused for later ones, so that a generous limit is never cut short by much. */
const MOST_RESERVE_SECONDS = 1;

/** Keeps a part of the time that is left for the later stages, so that a time limit still ends with trees. */
export function reserving(stop: Stop, part: number): Stop {
  const left = stop.secondsLeft();
  return new Stop(left - Math.min(left * part, MOST_RESERVE_SECONDS), stop.cancel);
}
