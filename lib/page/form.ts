import { byId, readData } from '../formats/report/browser/dom.js';
import type { Job } from './messages.js';

interface Example {
  readonly name: string;
  readonly text: string;
}

function carriesFiles({ dataTransfer }: DragEvent): boolean {
  return dataTransfer?.types.includes('Files') ?? false;
}

/** The spectra and the settings. New files start a run at once; pasted peaks and changed settings wait for the button. */
export class JobForm {
  private readonly form = byId<HTMLFormElement>('job');
  private readonly usesFiles = byId<HTMLInputElement>('use-files');
  private readonly chooser = byId<HTMLInputElement>('chooser');
  private readonly peaks = byId<HTMLTextAreaElement>('pasted');
  private readonly list = byId<HTMLInputElement>('known');
  private known: File | undefined;
  private files: readonly File[] = [];

  constructor(onSubmit: (job: Job) => void) {
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      onSubmit(this.job());
    });
    byId('choose').addEventListener('click', () => this.chooser.click());
    this.chooser.addEventListener('change', () => {
      this.take([...(this.chooser.files ?? [])]);
      // So that choosing the same file again, perhaps mended, is a change too.
      this.chooser.value = '';
    });
    byId('example').addEventListener('click', () =>
      this.take(readData<Example>('example').map(({ name, text }) => new File([text], name))),
    );
    for (const field of [this.peaks, byId('precursor')]) {
      field.addEventListener('input', () => {
        byId<HTMLInputElement>('use-pasted').checked = true;
      });
    }
    byId('choose-known').addEventListener('click', () => this.list.click());
    byId('drop-known').addEventListener('click', () => this.useList(undefined));
    this.list.addEventListener('change', () => this.useList(this.list.files?.[0]));
    this.acceptDrops();
  }

  private useList(known: File | undefined): void {
    this.known = known;
    this.list.value = '';
    byId('known-name').textContent = known?.name ?? '';
    byId('drop-known').hidden = known === undefined;
  }

  /** Anywhere on the page: a near miss would otherwise replace the page with the file. */
  private acceptDrops(): void {
    const mark = (isOver: boolean): boolean => byId('drop').classList.toggle('over', isOver);
    document.addEventListener('dragover', (event) => {
      if (mark(carriesFiles(event))) event.preventDefault();
    });
    document.addEventListener('dragleave', () => mark(false));
    document.addEventListener('drop', (event) => {
      mark(false);
      if (!carriesFiles(event)) return;
      event.preventDefault();
      this.take([...(event.dataTransfer?.files ?? [])]);
    });
  }

  private take(files: readonly File[]): void {
    if (files.length === 0) return;
    this.files = files;
    this.usesFiles.checked = true;
    byId('chosen').textContent = byId('chosen').title = files.map(({ name }) => name).join(', ');
    this.form.requestSubmit();
  }

  private job(): Job {
    const entries = [...new FormData(this.form)].map(([name, value]) => [name, String(value).trim()]);
    const { precursor, ...settings } = Object.fromEntries(entries);
    if (this.usesFiles.checked) return { files: this.files, known: this.known, fields: settings };
    const files = this.peaks.value.trim() === '' ? [] : [new File([this.peaks.value], 'pasted')];
    return { files, known: this.known, fields: { ...settings, precursor } };
  }
}
