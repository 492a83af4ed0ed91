import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseTsv } from '../../lib/formats/text/tsv.js';

const SHARED = fileURLToPath(new URL('../../../shared', import.meta.url));

export const ENGINES = ['native', 'ts'] as const;

export function sharedPath(...parts) {
  return join(SHARED, ...parts);
}

/** A suite on the real data beside the project; where that is absent, one skipped test says so. */
export function describeWithShared(title, suite) {
  describe(title, existsSync(SHARED) ? suite : () => it.skip('skipped: there is no ../shared'));
}

/** The rows of a tab-separated table in ../shared, as objects. */
export function sharedTable(...parts) {
  return parseTsv(readFileSync(sharedPath(...parts)), join(...parts));
}
