import { checkIsObject } from '../support/check.js';
import { InputError, OptionError } from '../support/errors.js';
import { Stop } from '../support/stop.js';
import { emptyResult, failedResult } from './empty-result.js';
import { checkIdentifyOptions, type IdentifyOptions } from './options.js';
import { rankCompound, settingsOf } from './ranking/rank.js';
import { prepare } from './ranking/scored-candidates.js';
import type { IdentifyResult } from './result.js';
import { settleConditions } from './spectrum/conditions.js';
import type { Spectrum } from './spectrum/spectrum.js';

/** Throws an OptionError unless both arguments make sense, whatever the spectrum holds. */
export function checkArguments(spectrum: Spectrum, options: IdentifyOptions): void {
  checkIsObject('the spectrum', spectrum);
  checkIdentifyOptions(options);
}

/** As `identify`, with the time limit taken from `stop`. A cancel throws an AbortError. */
export async function identifyUntil(spectrum: Spectrum, options: IdentifyOptions, stop: Stop): Promise<IdentifyResult> {
  const start = performance.now();
  checkArguments(spectrum, options);
  stop.throwIfCancelled();
  let result = emptyResult(spectrum);
  if (spectrum.error !== undefined) return { ...result, status: 'error', message: String(spectrum.error) };

  const warnings = [...result.warnings];
  const warn = (message: string): void => void warnings.push(message);
  try {
    const preparation = prepare(spectrum, settleConditions(spectrum, options, warn), options.engine, warn);
    result = { ...result, settings: settingsOf(preparation, options), peaks: preparation.prepared.all };
    result = { ...result, ...(await rankCompound(preparation, options, stop)) };
  } catch (error) {
    // The options were checked, so a wrong one is among the record's own settings.
    if (!(error instanceof InputError || error instanceof OptionError)) throw error;
    result = { ...result, status: 'error', message: failedResult(spectrum, error.message).message };
  }
  return { ...result, warnings, stats: { ...result.stats, seconds: (performance.now() - start) / 1000 } };
}

/**
 * Ranks the molecular formulas of one compound, each with its optimal fragmentation tree, on the calling thread.
 * A compound that is unreadable, unsupported or too large gives a result with the status `error`.
 *
 * @throws OptionError for a wrong option.
 * @example (await identify({ precursorMz: 195.0877, adduct: '[M+H]+', peaks }, { top: 3 })).candidates[0].formula
 */
export async function identify(spectrum: Spectrum, options: IdentifyOptions = {}): Promise<IdentifyResult> {
  checkArguments(spectrum, options);
  return identifyUntil(spectrum, options, new Stop(options.timeLimit));
}
