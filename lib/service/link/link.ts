import { identify } from '../../identify/identify.js';
import type { Molecule } from '../../identify/link/molecules.js';
import { checkIdentifyOptions, type IdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import { eachSpectrum, type Spectra } from '../../identify/run/spectra.js';
import { badOption } from '../../support/check.js';
import { mapInOrder } from '../map-in-order.js';
import { bytesOfResult } from '../result-size.js';
import { type Identify, linkRun, type Spread } from './link-run.js';

export interface LinkOptions extends IdentifyOptions {
  /** What identifies the spectra, such as a pool's `identify`. By default, the calling thread does. */
  readonly identify?: Identify;
}

export interface LinkedRun {
  /** One for each spectrum, in order. Each has a `molecule`, and its candidates have `links`. */
  readonly results: readonly IdentifyResult[];
  readonly molecules: readonly Molecule[];
  /** The spectra's `source.file`, each once. Spectra without one are of a file called ''. */
  readonly files: readonly string[];
}

/** Enough to keep a pool busy, and far from filling its queue. */
const UNDER_WAY = 128;

export function spreadOver(concurrency: number): Spread {
  const { signal } = new AbortController();
  return (items, work) =>
    mapInOrder(items, work, { concurrency: () => concurrency, bytesOf: ({ result }) => bytesOfResult(result), signal });
}

/**
 * Identifies the compounds of a run, or of several, together: ions of one molecule get one formula, and compounds with
 * like spectra support related ones. `source.file` tells the runs apart.
 *
 * @throws OptionError for a wrong option.
 * @example const { results, molecules } = await link(mergeScans(readSpectra('run.mzML', { chromatograms: true })));
 */
export async function link(spectra: Spectra, options: LinkOptions = {}): Promise<LinkedRun> {
  checkIdentifyOptions(options);
  const { identify: given, ...rest } = options;
  if (given !== undefined && typeof given !== 'function') throw badOption('identify', 'a function', given);
  const setup = { identify: given ?? identify, spread: spreadOver(given ? UNDER_WAY : 1), shelf: new Map() };
  const { files, molecules, compounds } = await linkRun(eachSpectrum(spectra), rest, setup);
  return { results: Array.from(compounds(), ({ result }) => result), molecules, files };
}
