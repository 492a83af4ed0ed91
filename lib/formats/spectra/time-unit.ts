import { FEATURE_WINDOW } from './limits.js';
import type { Draft, TimeUnit } from './record.js';

/** Hardly a gradient takes more minutes than this, and hardly a run has all its compounds within fewer seconds than that. */
const LONGEST_IN_MINUTES = 120;
const SHORTEST_IN_SECONDS = 45;
/** A few times that are too long may be mistakes. */
const TELLING_SHARE = 0.1;

interface Unit {
  readonly name: TimeUnit;
  readonly isCertain: boolean;
}

function chooseUnit(drafts: readonly Draft[]): Unit {
  const times = drafts.flatMap(({ bareTime }) => bareTime ?? []);
  const isMatchms = times.some(({ usualUnit }) => usualUnit === 'seconds');
  const tooLong = times.filter(({ value }) => value > LONGEST_IN_MINUTES).length;
  if (tooLong > (isMatchms ? 0 : TELLING_SHARE * times.length)) return { name: 'seconds', isCertain: true };
  const mayBeSeconds = times.filter(({ value }) => value > SHORTEST_IN_SECONDS).length > TELLING_SHARE * times.length;
  // matchms means seconds, but passes on the bare minutes of a file that it has read.
  return { name: isMatchms && mayBeSeconds ? 'seconds' : 'minutes', isCertain: !isMatchms && !mayBeSeconds };
}

function applyUnit(draft: Draft, unit: Unit): void {
  if (!draft.bareTime) return;
  const { value } = draft.bareTime;
  const name = value > LONGEST_IN_MINUTES && !unit.isCertain ? 'seconds' : unit.name;
  draft.header.retentionTime = name === 'seconds' ? value : Number((60 * value).toPrecision(12));
  if (value > 0 && (!unit.isCertain || (name === 'minutes' && value > LONGEST_IN_MINUTES))) {
    draft.warn('time-unit-assumed', `The retention time ${value} has no unit; ${name} are assumed`);
  }
}

/**
 * Gives the retention times that name no unit one for the whole file. From the first of them on, blocks wait until a
 * window of bounded size is full.
 */
export async function* settleTimeUnit(batches: AsyncIterable<Draft[]>): AsyncGenerator<Draft[], void> {
  let unit: Unit | undefined;
  let waiting: Draft[] = [];
  let peaks = 0;
  function release(): Draft[] {
    const drafts = waiting;
    waiting = [];
    for (const draft of drafts) {
      if (draft.bareTime) unit ??= chooseUnit(drafts);
      if (unit) applyUnit(draft, unit);
    }
    return drafts;
  }
  for await (const batch of batches) {
    const ready: Draft[] = [];
    for (const draft of batch) {
      const waits = !unit && (waiting.length > 0 || draft.bareTime !== undefined);
      waiting.push(draft);
      if (waits) peaks += draft.peakCount;
      if (!waits || waiting.length >= FEATURE_WINDOW.compounds || peaks > FEATURE_WINDOW.peaks)
        ready.push(...release());
    }
    yield ready;
  }
  yield release();
}
