import type { Elution } from '../../../identify/spectrum/spectrum.js';
import { InputError } from '../../../support/errors.js';
import type { Header } from '../record.js';
import { Chromatogram } from './chromatogram.js';
import type { Scan } from './scan.js';

/** An MS2 scan may belong to a survey scan before the last, where the instrument works ahead or switches polarity. */
const SURVEYS_KEPT = 4;
/** In Da: how far a stated precursor is from its peak at most, if it is exact and if it is rounded. */
const REACHES = [0.05, 0.5];
/** A scan with less than this share of the others' signal at the precursor has only noise there. */
const LEAST_SHARE = 0.1;
/** Waters' surveys are function 1. Later functions of level 1 are the lockspray, or fragment all ions. */
const LATER_FUNCTION = /\bfunction=(?!1\b)/;

/** The latest MS1 scans of a run. */
export class Surveys {
  private readonly recent: Scan[] = [];
  private readonly chromatogram = new Chromatogram();

  add(survey: Scan): void {
    this.recent.unshift(survey);
    this.recent.splice(SURVEYS_KEPT);
    const { retentionTime } = survey.header();
    if (retentionTime === undefined || LATER_FUNCTION.test(survey.id ?? '')) return;
    const peaks = survey.peaks();
    if (!(peaks instanceof InputError)) this.chromatogram.add(retentionTime, survey.polarity(), peaks);
  }

  /** Of the ion at `mz`, up to the time of an MS2 scan. */
  elutionOf(mz: number | undefined, { retentionTime, polarity }: Header): Elution | undefined {
    if (mz === undefined || retentionTime === undefined) return undefined;
    return this.chromatogram.trace(mz, retentionTime, polarity);
  }

  /** The one that `scan` names, else the last of its polarity; but one that lacks the precursor is passed over. */
  of(scan: Scan): Scan | undefined {
    const polarity = scan.polarity();
    const named = this.recent.find(({ id }) => id !== undefined && id === scan.parentId);
    const alike = this.recent.filter((survey) => !polarity || (survey.polarity() ?? polarity) === polarity);
    const proper = alike.filter(({ id }) => !LATER_FUNCTION.test(id ?? ''));
    const choices = proper.length > 0 ? proper : alike;
    const { isolationWindow, precursorMz = NaN } = scan.header();
    const mz = isolationWindow?.target ?? precursorMz;
    for (const reach of REACHES) {
      if (named && named.heightNear(mz, reach) > 0) return named;
      const heights = choices.map((survey) => survey.heightNear(mz, reach));
      const found = choices.find((_, at) => heights[at] > LEAST_SHARE * Math.max(...heights));
      if (found) return found;
    }
    return named ?? choices[0];
  }
}
