import type { IdentifyResult } from '../identify/result.js';

/** Roughly the memory that a result takes. */
export function bytesOfResult({ peaks, candidates }: IdentifyResult): number {
  return candidates.reduce(
    (sum, { tree, unexplained }) => sum + 1000 + 800 * tree.length + 100 * unexplained.length,
    1024 + 100 * peaks.length,
  );
}
