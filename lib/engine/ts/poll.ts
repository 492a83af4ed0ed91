import type { Stop } from '../../support/stop.js';

const WORK_PER_POLL = 1 << 14;

/** A Stop for tight loops: it reads the clock only once per batch of work, counted in inner steps. */
export class Poll {
  private pendingWork = 0;

  constructor(private readonly stop: Stop) {}

  reachedAfter(work: number): boolean {
    this.pendingWork += work;
    if (this.pendingWork < WORK_PER_POLL) return false;
    if (this.stop.reached()) return true;
    this.pendingWork = 0;
    return false;
  }
}
