import type { RunSteps } from '../../formats/results/compound.js';
import { parseNumber } from '../../formats/text/numbers.js';
import { checkIdentifyOptions, type IdentifyOptions } from '../../identify/options.js';
import type { Fields } from '../messages.js';

const FORCED = 'always ';

/** Text that is no number stays as it is, for the library to refuse in its own words. */
function numberOf(text: string): number | string | undefined {
  return text === '' ? undefined : (parseNumber(text) ?? text);
}

/** The options of `identify`, as the command's flags would give them. An empty field leaves the default. */
export function readSettings(fields: Fields): Omit<IdentifyOptions, 'model' | 'known'> {
  const { polarity, adduct, elements, ppm, top, timeLimit, precursor = '', forceCharge = '' } = fields;
  const all = {
    ...(polarity.startsWith(FORCED) ? { forcePolarity: polarity.slice(FORCED.length) } : { polarity }),
    ...{ adduct, elements, forceCharge: numberOf(forceCharge) },
    ...{ ppm: numberOf(ppm), top: numberOf(top), timeLimit: numberOf(timeLimit), precursor: numberOf(precursor) },
  };
  const options = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== '' && value !== undefined));
  checkIdentifyOptions(options);
  return options;
}

/** A form leaves out the boxes that are not ticked, as the command leaves out the flags that are not given. */
export function readSteps({ mergeScans, recalibrate, link }: Fields): RunSteps {
  return {
    mergeScans: mergeScans ? true : undefined,
    recalibrate: recalibrate ? true : undefined,
    link: link ? true : undefined,
  };
}
