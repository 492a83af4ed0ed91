import type { Stop } from '../../../support/stop.js';

const WORK_PER_POLL = 1 << 14;

/** Polls a stop from tight loops: the clock is read only once per batch of inner steps. */
export class Pace {
  private pending = 0;

  constructor(private readonly stop: Stop) {}

  reachedAfter(work: number): boolean {
    this.pending += work;
    if (this.pending < WORK_PER_POLL) return false;
    if (this.stop.reached()) return true;
    this.pending = 0;
    return false;
  }
}
