import { AbortError } from './errors.js';

/** A deadline and a cancel flag. Long loops poll it and return early, leaving whatever they computed valid. */
export class Stop {
  /** A cell in shared memory; another thread cancels the work by storing anything but 0. */
  readonly cancel: Int32Array | undefined;
  private readonly deadline: number;

  constructor(seconds = Infinity, cancel?: Int32Array) {
    this.deadline = performance.now() + seconds * 1000;
    this.cancel = cancel;
  }

  secondsLeft(): number {
    return this.deadline === Infinity ? Infinity : Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  cancelled(): boolean {
    return this.cancel !== undefined && Atomics.load(this.cancel, 0) !== 0;
  }

  reached(): boolean {
    return this.cancelled() || this.secondsLeft() === 0;
  }

  throwIfCancelled(): void {
    if (this.cancelled()) throw new AbortError();
  }
}
