import { counted } from '../formats/drawing/wording.js';
import { isDoubtful } from '../formats/report/browser/attention.js';
import { byId, saveFile } from '../formats/report/browser/dom.js';
import { ResultsView } from '../formats/report/browser/results-view.js';
import type { ReportRow } from '../formats/report/data.js';
import { dataElement, REPORT_END } from '../formats/report/data-elements.js';
import type { Job, RunEvent } from './messages.js';
import { startRun } from './workers.js';

/** The table takes new rows in batches, so that drawing leaves time for the user. */
const BATCH_MILLISECONDS = 250;

/** What a run has given so far. */
interface Results {
  /** The start of the saved files' names. */
  readonly stem: string;
  readonly reportStart: string;
  readonly rows: ReportRow[];
  readonly tsv: string[];
  /** The lines of the table of molecules, once a linked run has ended. */
  molecules?: readonly string[];
  /** How many of the rows the table has. */
  shown: number;
  isComplete: boolean;
}

function stemOf({ files }: Job): string {
  return files.length === 1 ? files[0].name.replace(/(?<=.)\.[^.]+(?:\.gz)?$/i, '') : 'spectra';
}

function summary(rows: readonly ReportRow[]): string {
  const counts = {
    failed: rows.filter(({ status }) => status === 'error').length,
    'without a formula': rows.filter(({ status }) => status === 'no-candidates').length,
    'out of time': rows.filter(({ status }) => status === 'time-limit').length,
    doubtful: rows.filter(isDoubtful).length,
    'with warnings': rows.filter(({ warnings }) => warnings.length > 0).length,
  };
  const remarks = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? [`${count} ${what}`] : []));
  return [counted(rows.length, 'compound'), ...remarks].join(', ');
}

/** One run at a time: its progress, its results in the report's views, and saving them. */
export class RunView {
  private readonly view = new ResultsView();
  private readonly progress = byId<HTMLProgressElement>('progress');
  private results: Results | undefined;
  private stopWorkers = (): void => {};
  private batchTimer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    byId('cancel').addEventListener('click', () => this.finish('Cancelled.'));
    byId('save-tsv').addEventListener('click', () => this.saveTsv('formulas', this.results?.tsv));
    byId('save-molecules').addEventListener('click', () => this.saveTsv('molecules', this.results?.molecules));
    byId('save-report').addEventListener('click', () => this.saveReport());
  }

  /** The earlier results stay until the settings have been accepted, so a slip of the finger loses nothing. */
  start(job: Job): void {
    this.stopWorkers();
    if (job.files.length === 0) {
      this.finish('', 'There are no spectra yet: choose a file, load the example, or paste peaks.');
      return;
    }
    this.showState(true, 'Working…');
    this.progress.removeAttribute('value');
    byId('done').textContent = '';
    this.stopWorkers = startRun(job, (event) => this.listen(job, event));
  }

  private listen(job: Job, event: RunEvent): void {
    if (event.kind === 'start') {
      const { reportStart, tsvHeader } = event;
      this.results = { stem: stemOf(job), reportStart, rows: [], tsv: [tsvHeader], shown: 0, isComplete: false };
      byId('notices').textContent = '';
      this.view.clear();
      this.showRows();
    } else if (event.kind === 'progress') {
      const { done, total } = event;
      if (total) this.progress.value = done / total;
      byId('done').textContent = total ? `${done} of ${total}` : String(done);
    } else if (event.kind === 'failure') {
      this.finish('', event.message);
    } else if (this.results && event.kind === 'compound') {
      this.results.rows.push(event.row);
      this.results.tsv.push(event.tsv);
      this.batchTimer ??= setTimeout(() => this.showRows(), BATCH_MILLISECONDS);
    } else if (this.results && event.kind === 'end') {
      this.results.isComplete = true;
      this.results.molecules = event.molecules;
      this.finish('Done.');
      byId('notices').textContent = event.notices.join('\n');
    }
  }

  private showRows(): void {
    clearTimeout(this.batchTimer);
    this.batchTimer = undefined;
    const { results } = this;
    const isEmpty = !results || results.rows.length === 0;
    byId('welcome').hidden = !isEmpty;
    byId('results').hidden = byId('saving').hidden = isEmpty;
    if (isEmpty) return;
    byId('save-molecules').hidden = results.molecules === undefined;
    this.view.add(results.rows.slice(results.shown));
    if (results.shown === 0) byId('candidates-panel').scrollIntoView({ block: 'nearest' });
    results.shown = results.rows.length;
  }

  private finish(outcome: string, fault = ''): void {
    this.stopWorkers();
    this.showRows();
    const rows = this.results?.rows ?? [];
    this.showState(false, outcome && rows.length > 0 ? `${outcome} ${summary(rows)}.` : outcome, fault);
  }

  private showState(isRunning: boolean, status: string, fault = ''): void {
    // The focus would be lost with the button.
    if (!isRunning && document.activeElement === byId('cancel')) byId('identify').focus({ preventScroll: true });
    byId('running').hidden = !isRunning;
    byId('status').textContent = status;
    byId('fault').textContent = fault;
  }

  private saveTsv(kind: string, lines: readonly string[] = []): void {
    if (this.results) saveFile(`${this.results.stem}-${kind}.tsv`, 'text/tab-separated-values', lines);
  }

  /** Without its end mark, a report says that it is incomplete. */
  private saveReport(): void {
    if (!this.results) return;
    const { stem, reportStart, rows, isComplete } = this.results;
    const data = rows.map((row) => dataElement('compound', row));
    saveFile(`${stem}-report.html`, 'text/html', [reportStart, ...data, isComplete ? REPORT_END : '']);
  }
}
