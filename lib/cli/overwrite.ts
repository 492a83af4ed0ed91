import { realpathSync, statSync } from 'node:fs';
import { OptionError } from '../support/errors.js';

/** The same for all names of one regular file; undefined for anything else. */
export function fileIdentity(path: string): string | undefined {
  try {
    const stats = path === '-' ? undefined : statSync(path, { bigint: true });
    if (!stats?.isFile()) return undefined;
    // Some network drives on Windows number no files.
    return stats.ino === 0n ? realpathSync.native(path) : `${stats.dev}:${stats.ino}`;
  } catch {
    return undefined;
  }
}

export function checkNotAnInput(output: string | undefined, inputs: readonly string[]): void {
  const identity = fileIdentity(output ?? '-');
  if (identity !== undefined && inputs.some((input) => fileIdentity(input) === identity)) {
    throw new OptionError(`${output} is an input, and would be overwritten`);
  }
}

export function checkStandardInputOnce(inputs: readonly string[]): void {
  if (inputs.indexOf('-') !== inputs.lastIndexOf('-')) throw new OptionError('Standard input can be read only once');
}
