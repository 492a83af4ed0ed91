import { checkIsObject } from '../support/check.js';
import { InputError, OptionError } from '../support/errors.js';
import { Stop } from '../support/stop.js';
import { addWarnings, type Warning } from '../support/warnings.js';
import { emptyResult } from './empty-result.js';
import { withSettledModel } from './model/compile.js';
import { checkIdentifyOptions, type IdentifyOptions } from './options.js';
import { prepare } from './prepared/prepare.js';
import { rankCompound, settingsOf, usedMz } from './ranking/rank.js';
import type { Alternative } from './repair/findings.js';
import { otherIon } from './repair/ion.js';
import { massOffsetOf } from './repair/offset.js';
import { repairSpectrum } from './repair/repair.js';
import { applyDoubts, chooseCharge, chooseReading } from './repair/verdict.js';
import type { IdentifyResult } from './result.js';
import type { Spectrum, Warn } from './spectrum/spectrum.js';

/** Throws an OptionError unless both arguments make sense, whatever the spectrum holds. Returns the options to use. */
export function checkArguments(spectrum: Spectrum, options: IdentifyOptions): IdentifyOptions {
  checkIsObject('the spectrum', spectrum);
  checkIsObject('options', options);
  const settled = withSettledModel(options);
  checkIdentifyOptions(settled);
  return settled;
}

/** Ranks one reading of a record. `blank` holds its labels and the warnings so far. */
async function rankReading(
  spectrum: Spectrum,
  blank: IdentifyResult,
  options: IdentifyOptions,
  stop: Stop,
): Promise<IdentifyResult> {
  const warnings: Warning[] = [];
  const warn: Warn = (code, message) => void warnings.push({ code, message });
  let result = blank;
  try {
    const prepared = prepare(spectrum, options, warn);
    result = {
      ...result,
      usedPrecursorMz: usedMz(prepared),
      settings: settingsOf(prepared, options),
      peaks: prepared.merged.all,
    };
    result = { ...result, ...(await rankCompound(prepared, options, stop, warn)) };
  } catch (error) {
    result = failed(result, error);
  }
  return { ...result, ...addWarnings(blank, warnings) };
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
  let { spectrum } = repair;
  let blank = { ...empty, massOffset: massOffsetOf(record) ?? null, ...addWarnings(empty, repair.notes) };
  let result = await rankReading(spectrum, blank, options, stop);

  async function consider(alternative: Alternative | undefined): Promise<void> {
    if (!alternative || stop.reached()) return;
    const noted = { ...blank, ...addWarnings(blank, [{ code: alternative.code, message: alternative.note }]) };
    const other = await rankReading(alternative.spectrum, noted, options, stop);
    result = chooseReading(result, other, alternative);
    if (result === other) [spectrum, blank] = [alternative.spectrum, noted];
  }
  await consider(repair.alternative);
  await consider(otherIon(spectrum, result, options));
  const own = applyDoubts(result, repair);
  if (!repair.otherCharges?.length) return own;
  const results: [number, IdentifyResult][] = [[Math.abs(spectrum.charge ?? 1), own]];
  for (const forceCharge of repair.otherCharges) {
    const other = repairAndRank(record, empty, { ...options, forceCharge }, stop);
    results.push([forceCharge, await other.catch((error) => failed(empty, error))]);
  }
  return chooseCharge(results);
}

/** As `identify`, with the time limit taken from `stop`. A cancel throws an AbortError. */
export async function identifyUntil(spectrum: Spectrum, given: IdentifyOptions, stop: Stop): Promise<IdentifyResult> {
  const start = performance.now();
  const options = checkArguments(spectrum, given);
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
  return identifyUntil(spectrum, checkArguments(spectrum, options), new Stop(options.timeLimit));
}
