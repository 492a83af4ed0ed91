import type { Stop } from '../../support/stop.js';

/** Unwinds a solver whose time is up. The search holds a valid tree and bound at all times, so nothing is lost. */
export class Stopped extends Error {}

export function checkStop(stop: Stop): void {
  if (stop.reached()) throw new Stopped();
}

/** For loops over all vertices and their edges: looks at the clock now and then. */
export function pollAt(vertex: number, stop: Stop): void {
  if ((vertex & 127) === 127) checkStop(stop);
}

const POLL_MILLISECONDS = 5;

/** Waits for work that cannot poll, but no longer than the stop allows. */
export async function unlessStopped<T>(work: Promise<T>, stop: Stop): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const stopped = new Promise<never>((_, reject) => {
    timer = setInterval(() => stop.reached() && reject(new Stopped()), POLL_MILLISECONDS);
  });
  try {
    return await Promise.race([work, stopped]);
  } finally {
    clearInterval(timer);
  }
}

export async function untilStopped(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
}
