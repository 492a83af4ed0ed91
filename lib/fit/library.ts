import type { Random } from '../graph/generate/random.js';
import { emptyResult } from '../identify/empty-result.js';
import type { IdentifyOptions } from '../identify/options.js';
import type { Spectrum } from '../identify/spectrum/spectrum.js';
import { checkIsObject } from '../support/check.js';
import { InputError, OptionError } from '../support/errors.js';
import type { FitOptions, SkippedRecord } from './options.js';
import { type Sample, toSample } from './sample.js';

/** Of a larger library, this many are drawn: each takes about 100 kB while it is fitted on. */
export const MOST_SAMPLES = 10_000;

export interface Library {
  readonly samples: readonly Sample[];
  readonly skipped: readonly SkippedRecord[];
}

/** The sample, or the message that says why there is none. */
async function read(record: Spectrum, options: IdentifyOptions): Promise<Sample | string> {
  checkIsObject('a spectrum', record);
  if (record.error !== undefined) return String(record.error);
  try {
    return await toSample(record, options);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof OptionError)) throw error;
    return new InputError(error.message, record.source ?? {}).message;
  }
}

export async function readLibrary(
  records: Iterable<Spectrum> | AsyncIterable<Spectrum>,
  options: IdentifyOptions,
  random: Random,
  { onProgress, onSkip }: FitOptions,
): Promise<Library> {
  const samples: Sample[] = [];
  const skipped: SkippedRecord[] = [];
  let usable = 0;
  for await (const record of records) {
    const outcome = await read(record, options);
    if (typeof outcome === 'string') {
      const { id, source } = emptyResult(record);
      skipped.push({ id, source, message: outcome });
      onSkip?.(skipped[skipped.length - 1]);
    } else {
      const place = usable++ < MOST_SAMPLES ? samples.length : random.below(usable);
      if (place < MOST_SAMPLES) samples[place] = outcome;
    }
    onProgress?.({ stage: 'reading', done: usable + skipped.length, total: null });
  }
  if (samples.length === 0) throw new InputError('No record has both a formula and a spectrum that fits it');
  return { samples, skipped };
}
