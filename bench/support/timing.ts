/** Runs `work` once, and returns its result with the wall-clock seconds that it took. */
export async function timed<T>(work: () => T | Promise<T>): Promise<{ result: T; seconds: number }> {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

export interface Repeats {
  /** Default: 7. */
  readonly runs?: number;
  /** No further run starts after so many seconds. Default: 2. */
  readonly budget?: number;
}

/** Calls `work` again and again, at least once, and returns all its results. */
export async function repeat<T>(work: () => T | Promise<T>, { runs = 7, budget = 2 }: Repeats = {}): Promise<T[]> {
  const deadline = performance.now() + budget * 1000;
  const results = [await work()];
  while (results.length < runs && performance.now() < deadline) results.push(await work());
  return results;
}

function quickest<Run extends { seconds: number }>(runs: readonly Run[]): Run {
  return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

/** The fastest of several runs: warm-up and a busy machine only ever add time. */
export async function fastest<T>(
  work: () => T | Promise<T>,
  repeats?: Repeats,
): Promise<{ result: T; seconds: number }> {
  return quickest(await repeat(() => timed(work), repeats));
}

/**
 * The same for work on the calling thread alone. A run counts with the processor time of the process where that is
 * less, which leaves out the waits for a core on a busy machine.
 */
export async function fastestAlone<T>(
  work: () => T | Promise<T>,
  repeats?: Repeats,
): Promise<{ result: T; seconds: number }> {
  const runs = await repeat(async () => {
    const before = process.cpuUsage();
    const { result, seconds } = await timed(work);
    const { user, system } = process.cpuUsage(before);
    return { result, seconds: Math.min(seconds, (user + system) / 1e6 || seconds) };
  }, repeats);
  return quickest(runs);
}

/** For the pages that use it. */
export const ALONE = 'A run counts with its processor time where that is less than its time by the clock.';
