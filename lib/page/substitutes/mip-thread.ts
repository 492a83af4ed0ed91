import type * as Original from '../../solve/lp/mip-thread.js';
import { UnavailableError } from '../../support/errors.js';

/** Only the method `classic` comes here, which `identify` never chooses. */
export const runMip: typeof Original.runMip = () => {
  throw new UnavailableError('The method classic needs Node.js');
};
