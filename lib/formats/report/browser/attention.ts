import type { ReportRow } from '../data.js';

/** Below this confidence, the best formula is more likely wrong than right. */
const DOUBTFUL = 0.5;
const CONFIDENT = 0.9;

export function isDoubtful({ best }: ReportRow): boolean {
  return (best?.confidence ?? 1) < DOUBTFUL;
}

export function isConfident({ best }: ReportRow): boolean {
  return (best?.confidence ?? 0) >= CONFIDENT;
}

/** What a compound needs a look for. A proven ranking is no news, and would be read as a right formula. */
export function attentionOf(row: ReportRow): string | null {
  if (row.status === 'optimal') return isDoubtful(row) ? 'doubtful' : null;
  return { error: 'failed', 'no-candidates': 'no formula', 'time-limit': 'out of time' }[row.status];
}
