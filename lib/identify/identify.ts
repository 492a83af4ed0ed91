import { checkIsObject } from '../support/check.js';
import { InputError, OptionError } from '../support/errors.js';
import { Stop } from '../support/stop.js';
import { emptyResult } from './empty-result.js';
import { checkIdentifyOptions, type IdentifyOptions } from './options.js';
import { prepare } from './ranking/preparation.js';
import { rankCompound, settingsOf } from './ranking/rank.js';
import { massOffsetOf } from './repair/offset.js';
import { repairSpectrum } from './repair/repair.js';
import { applyDoubts, chooseReading } from './repair/verdict.js';
import type { IdentifyResult } from './result.js';
import { settleConditions } from './spectrum/conditions.js';
import type { Spectrum } from './spectrum/spectrum.js';

/** Throws an OptionError unless both arguments make sense, whatever the spectrum holds. */
export function checkArguments(spectrum: Spectrum, options: IdentifyOptions): void {
  checkIsObject('the spectrum', spectrum);
  checkIdentifyOptions(options);
}

/** Ranks one reading of a record. `blank` holds its labels and the warnings so far. */
async function rankReading(
  spectrum: Spectrum,
  blank: IdentifyResult,
  options: IdentifyOptions,
  stop: Stop,
): Promise<IdentifyResult> {
  const warnings = [...blank.warnings];
  const warn = (message: string): void => void warnings.push(message);
  let result = { ...blank, warnings };
  try {
    const preparation = prepare(spectrum, settleConditions(spectrum, options, warn), options.engine, warn);
    const { precursor, prepared } = preparation;
    result = {
      ...result,
      usedPrecursorMz: precursor.mz,
      settings: settingsOf(preparation, options),
      peaks: prepared.all,
    };
    return { ...result, ...(await rankCompound(preparation, options, stop)) };
  } catch (error) {
    return failed(result, error);
  }
}

function failed(result: IdentifyResult, error: unknown): IdentifyResult {
  // The options were checked, so a wrong one is among the record's own settings.
  if (!(error instanceof InputError || error instanceof OptionError)) throw error;
  return { ...result, status: 'error', message: new InputError(error.message, result.source ?? {}).message };
}

async function repairAndRank(
  record: Spectrum,
  empty: IdentifyResult,
  options: IdentifyOptions,
  stop: Stop,
): Promise<IdentifyResult> {
  const repair = repairSpectrum(record, options);
  const blank = { ...empty, massOffset: massOffsetOf(record) ?? null, warnings: [...empty.warnings, ...repair.notes] };
  const result = await rankReading(repair.spectrum, blank, options, stop);
  const { rival } = repair;
  if (!rival || stop.reached()) return applyDoubts(result, repair);
  const other = await rankReading(
    rival.spectrum,
    { ...blank, warnings: [...blank.warnings, rival.note] },
    options,
    stop,
  );
  return applyDoubts(chooseReading(result, other, rival), repair);
}

/** As `identify`, with the time limit taken from `stop`. A cancel throws an AbortError. */
export async function identifyUntil(spectrum: Spectrum, options: IdentifyOptions, stop: Stop): Promise<IdentifyResult> {
  const start = performance.now();
  checkArguments(spectrum, options);
  stop.throwIfCancelled();
  const empty = emptyResult({ ...spectrum, precursorMz: spectrum.precursorMz ?? options.precursor });
  if (spectrum.error !== undefined) return { ...empty, status: 'error', message: String(spectrum.error) };
  const result = await repairAndRank(spectrum, empty, options, stop).catch((error) => failed(empty, error));
  return { ...result, stats: { ...result.stats, seconds: (performance.now() - start) / 1000 } };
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
