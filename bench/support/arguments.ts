import { type ParseArgsConfig, parseArgs } from 'node:util';
import { badOption } from '../../lib/support/check.js';
import { OptionError } from '../../lib/support/errors.js';

export interface SuiteArguments {
  /** Files and folders. */
  readonly files: string[];
  /** `--against`: the folder of another build to compare with, for `openBuild`. */
  readonly against: string | undefined;
  /** `--time-limit`: seconds for each solve, in the suites that have slow ones. */
  readonly timeLimit: number | undefined;
  /** The values of the suite's own flags. */
  readonly flags: Record<string, unknown>;
}

/** Every suite takes the common flags, so that one command line can serve several suites. */
export function parseSuiteArguments(args: string[], ownFlags: ParseArgsConfig['options'] = {}): SuiteArguments {
  const options = {
    write: { type: 'boolean' },
    'time-limit': { type: 'string' },
    against: { type: 'string' },
    ...ownFlags,
  } as const;
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const limit = values['time-limit'];
    if (limit !== undefined && !(Number(limit) > 0)) throw badOption('--time-limit', 'a number of seconds', limit);
    const timeLimit = limit === undefined ? undefined : Number(limit);
    return { files: positionals, against: values.against, timeLimit, flags: values };
  } catch (error) {
    throw new OptionError((error as Error).message);
  }
}
