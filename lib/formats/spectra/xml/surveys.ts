import type { Draft, Header } from '../record.js';
import { traceIon } from './chromatogram.js';
import { COURSE, traceCompanions } from './companions.js';
import { findSource } from './in-source.js';
import type { Survey } from './survey.js';
import { HORIZON, Timeline } from './timeline.js';

/** An MS2 scan may belong to a survey scan before the last, where the instrument works ahead. */
const SURVEYS_TRIED = 4;
/** In Da: how far a stated precursor is from its peak at most, if it is exact and if it is rounded. */
const REACHES = [0.05, 0.5];
/** A scan with less than this share of the others' signal at the precursor has only noise there. */
const LEAST_SHARE = 0.1;
/** In seconds: how long an instrument's cycle takes at most, as a rule; and how long an ion elutes. */
const CYCLE = 5;
const FURTHEST = 30;
/** In seconds: scans of one cycle may be written in any order. */
const MOST_STEP_BACK = 1;
/** Fewer scans may be in order by chance. */
const LEAST_IN_ORDER = 16;
/** The MS1 peaks that are kept of a run in the order of time, and of any other. */
const KEPT_PEAKS = { inOrder: 2_000_000, otherwise: 8_000_000 };
/** The MS2 peaks that may wait for their surveys, and what a scan counts besides. */
const WAITING = { peaks: 1_000_000, perScan: 50 };

export interface FragmentScan {
  readonly draft: Draft;
  /** The id of the scan in which its precursor was chosen. */
  readonly parentId: string | undefined;
  readonly level: number;
}

/** The one that the scan names, else the first of `choices`; but one that lacks the precursor is passed over. */
function chooseSurvey(named: Survey | undefined, choices: readonly Survey[], mz: number): Survey | undefined {
  for (const reach of REACHES) {
    if (named && named.heightNear(mz, reach) > 0) return named;
    const heights = choices.map((survey) => survey.heightNear(mz, reach));
    const found = choices.find((_, at) => heights[at] > LEAST_SHARE * Math.max(...heights));
    if (found) return found;
  }
  return named ?? choices[0];
}

/**
 * Gives each MS2 scan of a run its MS1 scan, whatever their order in the file. In a file that is in the order of time, a
 * scan is passed on at once, and only the last minute is kept. Otherwise scans wait for theirs, in bounded memory.
 */
export class Surveys {
  /** Scans then wait for the surveys after them too. */
  tracesIons = false;
  private readonly timeline = new Timeline();
  private readonly waiting = new Set<FragmentScan>();
  private readonly pass: (draft: Draft) => void;
  private waitingPeaks = 0;
  private latest = { scan: -Infinity, survey: -Infinity };
  private scanCount = 0;
  private isInOrder = true;
  private hasPassedAny = false;

  /** `pass` gets the compounds in the order of the file. */
  constructor(pass: (draft: Draft) => void) {
    this.pass = pass;
  }

  add(survey: Survey): void {
    const { time = -Infinity } = survey.header;
    this.notice(survey.header.time);
    this.latest.survey = Math.max(this.latest.survey, time);
    this.timeline.add(survey);
    this.passReady();
    // Until MS2 scans have come between the surveys, they may all be yet to come.
    if (this.isInOrder && this.hasPassedAny) this.timeline.trim(KEPT_PEAKS.inOrder, time - HORIZON.seconds);
    else this.timeline.trim(KEPT_PEAKS.otherwise);
  }

  pair(scan: FragmentScan): void {
    this.notice(scan.draft.header.retentionTime);
    this.waiting.add(scan);
    this.waitingPeaks += scan.draft.peakCount + WAITING.perScan;
    this.passReady();
  }

  flush(): void {
    for (const scan of this.waiting) this.release(scan);
  }

  private notice(time: number | undefined): void {
    if (time === undefined) return;
    this.scanCount++;
    this.isInOrder &&= time >= this.latest.scan - MOST_STEP_BACK;
    this.latest.scan = Math.max(this.latest.scan, time);
  }

  private passReady(): void {
    for (const scan of this.waiting) {
      if (this.waitingPeaks <= WAITING.peaks && !this.isReady(scan)) return;
      this.release(scan);
    }
  }

  /** Whether no better survey can follow. */
  private isReady({ draft: { header }, parentId }: FragmentScan): boolean {
    if (header.error !== undefined) return true;
    // Without times, there is only the order of the file.
    if (header.retentionTime === undefined) return this.choices(header).length > 0;
    if (!this.isInOrder || this.scanCount < LEAST_IN_ORDER) return false;
    if (this.tracesIons) return this.latest.scan > header.retentionTime + COURSE.seconds + MOST_STEP_BACK;
    if (this.timeline.named(parentId) || this.latest.survey > header.retentionTime) return true;
    return parentId === undefined && this.choices(header).length > 0;
  }

  /** The surveys before a scan, in which its precursor was chosen; or those after it, if these are long ago. */
  private choices({ retentionTime, polarity }: Header): Survey[] {
    const distance = ({ header }: Survey): number => Math.abs((header.time ?? NaN) - (retentionTime ?? NaN)) || 0;
    const around = Object.values(this.timeline.around(retentionTime, polarity));
    const hasProper = around.some((side) => side.some(({ isLockspray }) => !isLockspray));
    const [before, after] = around.map((side) =>
      side
        .filter((survey) => distance(survey) <= FURTHEST && !(hasProper && survey.isLockspray))
        .slice(0, SURVEYS_TRIED),
    );
    if (before.length > 0 && distance(before[0]) <= CYCLE) return before;
    return [...before, ...after].sort((a, b) => distance(a) - distance(b));
  }

  private release(scan: FragmentScan): void {
    const { draft } = scan;
    this.waiting.delete(scan);
    this.waitingPeaks -= draft.peakCount + WAITING.perScan;
    this.hasPassedAny = true;
    const { precursorMz, error } = draft.header;
    if (error === undefined && precursorMz !== undefined && scan.level === 2) this.complete(scan, precursorMz);
    this.pass(draft);
  }

  private complete({ draft, parentId }: FragmentScan, precursorMz: number): void {
    const { header } = draft;
    const { retentionTime, polarity, isolationWindow } = header;
    const survey = chooseSurvey(
      this.timeline.named(parentId),
      this.choices(header),
      isolationWindow?.target ?? precursorMz,
    );
    survey?.addPattern(draft, precursorMz);
    const mz = draft.precursorInMs1();
    if (mz === undefined || retentionTime === undefined) return;
    const { before, after } = this.timeline.around(retentionTime, polarity);
    if (this.tracesIons)
      Object.assign(header, traceCompanions({ before, after }, { mz, time: retentionTime, polarity }));
    header.elution = traceIon(before, mz, retentionTime);
    const source = (header.charge ?? 1) === 1 && findSource(before, mz);
    if (!source) return;
    const other = `m/z ${source.mz.toFixed(4)}, heavier by ${source.loss}`;
    draft.warn('in-source-fragment', `The precursor may be an in-source fragment: it rises and falls with ${other}`);
  }
}
