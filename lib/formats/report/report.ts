import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import type { Candidate, UnexplainedReason } from '../../identify/result.js';
import { layoutRows } from '../drawing/tree-svg.js';
import { type Compound, describeSettings, type Run } from '../results/compound.js';
import { bundle } from './bundle.js';
import type { ReportCandidate, ReportDetail, ReportRow, ReportRun } from './data.js';

// The report is written as a stream: the page, then a line of data for each compound, then an end mark. A report that
// was interrupted works too, and says that it is incomplete.

/** Always the compiled script, also when this file runs from source. */
const SCRIPT = new URL('../../../dist/formats/report/browser/main.js', import.meta.url);

function readAsset(name: string): string {
  return readFileSync(new URL(`browser/${name}`, import.meta.url), 'utf8');
}

/** With no `<` in it, the user's text cannot end the element. */
function dataElement(kind: string, data: ReportRun | ReportRow): string {
  return `<script type="application/json" class="${kind}">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>\n`;
}

/** The page shows four decimals at most, and the rest would not compress. */
function round(key: string, value: unknown): unknown {
  if (typeof value !== 'number' || key === 'confidence') return value;
  return Number(Math.abs(value) < 1e-4 ? value.toPrecision(1) : value.toFixed(4));
}

function reportCandidate({ unexplained, ...candidate }: Candidate, peakCount: number): ReportCandidate {
  const reasons = new Array<UnexplainedReason | null>(peakCount).fill(null);
  for (const { peak, reason } of unexplained) reasons[peak] = reason;
  return { ...candidate, rows: layoutRows(candidate.tree), reasons };
}

export function reportStart(run: Run, files: readonly string[]): string {
  // A browser turns CRLF into LF before it checks the digest.
  const script = bundle(SCRIPT).replaceAll('\r', '');
  const digest = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${digest}'`;
  const head = [
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    `<style>\n${readAsset('report.css')}</style>`,
    `<script type="module">${script}</script>`,
  ];
  const page = readAsset('page.html').replace('</head>', () => `${head.join('\n')}\n</head>`);
  const settings = describeSettings(run);
  return page.slice(0, page.indexOf('</body>')) + dataElement('run', { version: run.version, settings, files });
}

export function reportCompound({ index, name, result }: Compound, run: Run): string {
  const { id, precursorMz, retentionTime, statedFormula, status, message, candidates, peaks } = result;
  const detail: ReportDetail = {
    source: [result.source?.file, result.source?.line].filter(Boolean).join(':'),
    settings: describeSettings(run, result),
    warnings: result.warnings,
    peaks: peaks.map(({ mz, relativeIntensity }) => [mz, relativeIntensity]),
    candidates: candidates.map((candidate) => reportCandidate(candidate, peaks.length)),
  };
  const [best = null] = candidates;
  return dataElement('compound', {
    ...{ index, id, name, precursorMz, retentionTime, statedFormula, status, message },
    best: best && { formula: best.formula, adduct: best.adduct, score: best.score, confidence: best.confidence },
    formulas: candidates.map(({ formula }) => formula),
    detail: deflateSync(JSON.stringify(detail, round)).toString('base64'),
  });
}

export const REPORT_END = '<template id="complete"></template>\n</body>\n</html>\n';
