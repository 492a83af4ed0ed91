import { identifyUntil } from '../../identify/identify.js';
import type { IdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { Stop } from '../../support/stop.js';
import type { JobContext } from '../threads/host.js';

export interface IdentifyJob {
  readonly spectrum: Spectrum;
  readonly options: IdentifyOptions;
}

export function run({ spectrum, options }: IdentifyJob, { cancel }: JobContext): Promise<IdentifyResult> {
  return identifyUntil(spectrum, options, new Stop(options.timeLimit, cancel));
}
