import { LimitError } from '../../../support/errors.js';
import { keepValue } from '../fields.js';
import { describeSize } from '../limits.js';
import { XmlParser } from './parser.js';
import type { Scan } from './scan.js';
import { Surveys } from './surveys.js';

/** Definitions are kept to the end, so they must come early. */
const MOST_HEAD_CHARACTERS = 16 << 20;

/** What mzML and mzXML share. Each MS2 scan is a compound, whose isotope pattern comes from its survey scan. */
export abstract class RunParser<OwnScan extends Scan> extends XmlParser {
  /** The scan that is being read. */
  protected scan: OwnScan | undefined;
  private readonly surveys = new Surveys((draft) => this.finished.push(draft));
  private hasCompounds = false;

  traceIons(): void {
    this.surveys.tracesIons = true;
  }

  protected finish(fault: string | undefined): void {
    this.surveys.flush();
    const reason = fault ?? (this.hasCompounds ? undefined : 'The file holds no MS2 scan');
    if (reason === undefined) return;
    const draft = this.draftAt(this.scan?.line ?? this.xml.line);
    draft.fail(reason, this.xml.line);
    this.scan?.describe(draft);
    this.finished.push(draft);
  }

  protected checkDefinition(): void {
    if (this.xml.position <= MOST_HEAD_CHARACTERS) return;
    throw new LimitError(
      `The definitions before the run are longer than the limit of ${describeSize(MOST_HEAD_CHARACTERS)}`,
    );
  }

  protected closeScan(): void {
    const { scan } = this;
    this.scan = undefined;
    if (scan?.level() === 1) {
      this.surveys.add(scan.toSurvey());
    } else if (scan && scan.level() > 1) {
      const draft = this.draftAt(scan.line);
      scan.describe(draft);
      this.surveys.pair({ draft, parentId: scan.parentId && keepValue(scan.parentId), level: scan.level() });
      this.hasCompounds = true;
    }
  }
}
