import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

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
  const [header, ...rows] = readFileSync(sharedPath(...parts), 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}
