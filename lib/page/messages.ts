import type { ReportRow } from '../formats/report/data.js';

// What the page and its workers tell each other.

/** The fields of the form by name, as typed. The worker reads them, since it has the library's checks. */
export type Fields = Readonly<Record<string, string>>;

export interface Job {
  readonly files: readonly File[];
  readonly fields: Fields;
}

/** A worker's first and only message from the page. One conducts the run, and has a port to each that identifies. */
export type Role =
  | { readonly kind: 'conductor'; readonly job: Job; readonly ports: readonly MessagePort[] }
  | { readonly kind: 'identifier'; readonly port: MessagePort };

/** From the conductor. Compounds come in the order of the input, and `progress` counts them as they finish. */
export type RunEvent =
  | { readonly kind: 'start'; readonly tsvHeader: string; readonly reportStart: string }
  | { readonly kind: 'progress'; readonly done: number; readonly total: number | undefined }
  | { readonly kind: 'compound'; readonly row: ReportRow; readonly tsv: string }
  | { readonly kind: 'end'; readonly notices: readonly string[] }
  | { readonly kind: 'failure'; readonly message: string };
