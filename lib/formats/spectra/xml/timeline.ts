import type { Polarity } from '../../../identify/spectrum/spectrum.js';
import type { Survey } from './survey.js';

/** How far a scan looks around it. */
export const HORIZON = { seconds: 60, surveys: 300 };
/** What a survey takes in memory besides its peaks, in peaks. */
const OVERHEAD = 100;

/** One without a time counts as the earliest; those of one time stay in the order of the file. */
function timeOf({ header }: Survey): number {
  return header.time ?? -Infinity;
}

/** The MS1 scans that are kept of a run, by time and by id. */
export class Timeline {
  private readonly surveys: Survey[] = [];
  private readonly byId = new Map<string | undefined, Survey>();
  private size = 0;

  add(survey: Survey): void {
    this.surveys.splice(this.placeAfter(timeOf(survey)), 0, survey);
    this.byId.set(survey.header.id, survey);
    this.size += survey.peakCount + OVERHEAD;
  }

  /** Forgets the earliest until at most `mostPeaks` are left, and none from before `time`. */
  trim(mostPeaks: number, time = -Infinity): void {
    const { surveys, byId } = this;
    while (surveys.length > 1 && (this.size > mostPeaks || (surveys[0].header.time ?? time) < time)) {
      const survey = surveys.shift() as Survey;
      this.size -= survey.peakCount + OVERHEAD;
      if (byId.get(survey.header.id) === survey) byId.delete(survey.header.id);
    }
  }

  named(id: string | undefined): Survey | undefined {
    return id === undefined ? undefined : this.byId.get(id);
  }

  /** Those of a polarity up to `time` and after it, within the horizon, the nearest first. Without a time, the last ones. */
  around(time: number | undefined, polarity: Polarity | undefined): { before: Survey[]; after: Survey[] } {
    const place = this.placeAfter(time ?? Infinity);
    const isNear = (survey: Survey): boolean =>
      survey.suits(polarity) && !(Math.abs((survey.header.time ?? NaN) - (time ?? NaN)) > HORIZON.seconds);
    return {
      before: this.surveys
        .slice(Math.max(0, place - HORIZON.surveys), place)
        .filter(isNear)
        .reverse(),
      after: this.surveys.slice(place, place + HORIZON.surveys).filter(isNear),
    };
  }

  private placeAfter(time: number): number {
    return this.surveys.findLastIndex((survey) => timeOf(survey) <= time) + 1;
  }
}
