import type { IdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';

/** Rises when a key of the JSON output goes or changes its meaning. New keys may appear at any time. */
export const SCHEMA_VERSION = 1;

/** One compound of a run, as the writers get it. */
export interface Compound {
  /** Its place in the input, from 1, over all files. */
  readonly index: number;
  readonly name: string | null;
  readonly featureId: string | null;
  readonly result: IdentifyResult;
}

/** What is done to each file as a whole, before its compounds are identified. */
export interface RunSteps {
  readonly mergeScans?: boolean;
  readonly recalibrate?: boolean;
  /** And to all files together, afterwards. */
  readonly link?: boolean;
}

/** What made the results. Nothing here changes from one run of a command to the next. */
export interface Run {
  readonly version: string;
  /** As they were given, with the model named by a digest of its file, and the known formulas by their number. */
  readonly options: Omit<IdentifyOptions, 'model' | 'known'> &
    RunSteps & { readonly model?: string; readonly known?: number };
}

/** `key=value` words. The engine is left out: both give the same results. */
export function describeSettings({ options }: Run, result?: IdentifyResult): string {
  const { adducts = options.adduct, ...settled } = result?.settings ?? {};
  return Object.entries({ ...options, ...settled, adduct: adducts })
    .filter(([key, value]) => key !== 'engine' && value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, value]) => `${key}=${value}`)
    .join(' ');
}
