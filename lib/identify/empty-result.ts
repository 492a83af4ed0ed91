import { InputError } from '../support/errors.js';
import { addWarnings } from '../support/warnings.js';
import type { IdentifyResult } from './result.js';
import type { Spectrum } from './spectrum/spectrum.js';

function finiteOrNull(value: unknown): number | null {
  return Number.isFinite(value) ? (value as number) : null;
}

function textOrNull(value: unknown): string | null {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : null;
}

/** What a result repeats from its spectrum, however broken that is, with nothing found yet. */
export function emptyResult(spectrum: Spectrum): IdentifyResult {
  return {
    id: textOrNull(spectrum.id),
    precursorMz: finiteOrNull(spectrum.precursorMz),
    usedPrecursorMz: null,
    massOffset: null,
    scans: Array.isArray(spectrum.scans) ? spectrum.scans.flatMap((scan) => textOrNull(scan) ?? []) : [],
    retentionTime: finiteOrNull(spectrum.retentionTime),
    statedFormula: textOrNull(spectrum.statedFormula),
    source: spectrum.source ?? null,
    status: 'no-candidates',
    message: null,
    ...addWarnings(spectrum),
    settings: null,
    peaks: [],
    isotopePattern: [],
    candidates: [],
    noneOfThese: null,
    othersUpperBound: null,
    stats: { candidates: 0, graphsSolved: 0, edges: 0, seconds: 0 },
  };
}

/** The result of a compound that failed. Its message is `reason`, after the record's file and line. */
export function failedResult(spectrum: Spectrum, reason: string): IdentifyResult {
  const { message } = new InputError(reason, spectrum.source ?? {});
  return { ...emptyResult(spectrum), status: 'error', message };
}
