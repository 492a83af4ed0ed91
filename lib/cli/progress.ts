import type { SingleBar } from 'cli-progress';
import { printable } from '../formats/drawing/markup.js';

export const REDRAW_MILLISECONDS = 200;
/** An item is named once it has taken so long. */
const SLOW_SECONDS = 3;
const LONGEST_LABEL = 32;

/** The item that has been in work the longest. Its label is the user's text. */
export interface Slowest {
  readonly label: string;
  readonly seconds: number;
}

export interface ProgressOptions {
  /** What is counted, in the plural. */
  readonly unit: string;
  /** The best guess of the total so far, if there is one. */
  readonly total: () => number | undefined;
  readonly slowest?: () => Slowest | undefined;
}

function describe(done: number, total: number | undefined, unit: string, seconds: number): string {
  const pace = `${done} ${unit}, ${(done / seconds).toFixed(1)}/s`;
  if (total === undefined || done === 0) return pace;
  const left = Math.ceil((Math.max(0, total - done) * seconds) / done);
  return `${pace}, ${left < 120 ? `${left} s` : `${Math.round(left / 60)} min`} left`;
}

/** A long label loses its middle: scans differ at the end of their ids, and names at the start. */
function describeSlowest(slowest: Slowest | undefined): string {
  if (!slowest || slowest.seconds < SLOW_SECONDS) return '';
  const letters = [...printable(slowest.label)];
  if (letters.length > LONGEST_LABEL) letters.splice(LONGEST_LABEL / 2 - 1, letters.length - LONGEST_LABEL + 1, '…');
  return ` (${Math.floor(slowest.seconds)} s on ${letters.join('')})`;
}

export async function createBar(): Promise<SingleBar> {
  const { SingleBar, Presets } = await import('cli-progress');
  const format = '{bar} {text}';
  return new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
}

export function showsProgress(): boolean {
  return process.stderr.isTTY === true && process.env.TERM !== 'dumb';
}

/** Passes results on, and meanwhile shows a bar if standard error is a terminal. The bar gives way while the consumer writes. */
export async function* withProgress<Result>(
  results: AsyncIterable<Result>,
  { unit, total, slowest }: ProgressOptions,
): AsyncGenerator<Result> {
  if (!showsProgress()) return yield* results;
  const bar = await createBar();
  const start = performance.now();
  let done = 0;
  let isWriting = false;
  const draw = (): void => {
    const milliseconds = performance.now() - start;
    if (isWriting || milliseconds < REDRAW_MILLISECONDS) return;
    const expected = total();
    const share = expected ? Math.min(1, done / expected) : 0;
    const payload = { text: describe(done, expected, unit + describeSlowest(slowest?.()), milliseconds / 1000) };
    if (bar.isActive) bar.update(share, payload);
    else bar.start(1, share, payload);
  };
  const timer = setInterval(draw, REDRAW_MILLISECONDS);
  try {
    for await (const result of results) {
      done++;
      isWriting = true;
      bar.stop();
      yield result;
      isWriting = false;
      draw();
    }
  } finally {
    clearInterval(timer);
    bar.stop();
  }
}
