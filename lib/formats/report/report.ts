import type { Candidate, UnexplainedReason } from '../../identify/result.js';
import { layoutRows } from '../drawing/tree-svg.js';
import { describeChanges } from '../results/changes.js';
import { type Compound, describeSettings, type Run } from '../results/compound.js';
import type { ReportCandidate, ReportDetail, ReportRow } from './data.js';
import { dataElement } from './data-elements.js';
import { deflateToBase64, readTemplate } from './node.js';

// The report is written as a stream: the page, then a line of data for each compound, then an end mark. A report that
// was interrupted works too, and says that it is incomplete.

export { REPORT_END } from './data-elements.js';

/** Rounding would turn nearly sure into sure. */
const UNROUNDED = new Set(['confidence', 'noneOfThese']);

/** The page shows four decimals at most, and the rest would not compress. From an `mz` it computes errors in ppm. */
function round(key: string, value: unknown): unknown {
  if (typeof value !== 'number' || UNROUNDED.has(key)) return value;
  return Number(Math.abs(value) < 1e-4 ? value.toPrecision(1) : value.toFixed(key === 'mz' ? 6 : 4));
}

function reportCandidate({ unexplained, ...candidate }: Candidate, peakCount: number): ReportCandidate {
  const reasons = new Array<UnexplainedReason | null>(peakCount).fill(null);
  for (const { peak, reason } of unexplained) reasons[peak] = reason;
  return { ...candidate, rows: layoutRows(candidate.tree), reasons };
}

export function reportStart(run: Run, files: readonly string[]): string {
  const template = readTemplate();
  const data = dataElement('run', { version: run.version, settings: describeSettings(run), files });
  return template.slice(0, template.lastIndexOf('</body>')) + data;
}

export function reportRow({ index, name, result }: Compound, run: Run): ReportRow {
  const { id, precursorMz, retentionTime, statedFormula, status, message, warnings, candidates, peaks } = result;
  const detail: ReportDetail = {
    source: [result.source?.file, result.source?.line].filter(Boolean).join(':'),
    changes: describeChanges(result),
    settings: describeSettings(run, result),
    peaks: peaks.map(({ mz, relativeIntensity }) => [mz, relativeIntensity]),
    isotopePattern: result.isotopePattern,
    noneOfThese: result.noneOfThese,
    candidates: candidates.map((candidate) => reportCandidate(candidate, peaks.length)),
  };
  const [best = null] = candidates;
  return {
    ...{ index, id, name, precursorMz, retentionTime, statedFormula, status, message, warnings },
    best: best && {
      formula: best.formula,
      adduct: best.adduct,
      score: best.score,
      confidence: best.confidence,
      known: best.known,
    },
    molecule: result.molecule,
    formulas: candidates.map(({ formula }) => formula),
    detail: deflateToBase64(JSON.stringify(detail, round)),
  };
}

export function reportCompound(compound: Compound, run: Run): string {
  return dataElement('compound', reportRow(compound, run));
}
