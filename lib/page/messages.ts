import type { ReportRow } from '../formats/report/data.js';

// What the page and its workers tell each other.

/** The fields of the form by name, as typed. The worker reads them, since it has the library's checks. */
export type Fields = Readonly<Record<string, string>>;

export interface Job {
  readonly files: readonly File[];
  /** The list of known formulas. */
  readonly known?: File;
  readonly fields: Fields;
}

/** The worker that reads the files and hands out their spectra. */
export interface Conductor {
  readonly kind: 'conductor';
  readonly fields: Fields;
  readonly fileNames: readonly string[];
  /** The list of known formulas, which is served after the other files. */
  readonly knownName?: string;
  /** To the page, which has the files. */
  readonly filePort: MessagePort;
  /** To each worker that identifies. */
  readonly ports: readonly MessagePort[];
}

/** A worker's first and only message from the page. */
export type Role = Conductor | { readonly kind: 'identifier'; readonly port: MessagePort };

/** From the conductor. Compounds come in the order of the input, and `progress` counts them as they finish. */
export type RunEvent =
  | { readonly kind: 'start'; readonly tsvHeader: string; readonly reportStart: string }
  | { readonly kind: 'progress'; readonly done: number; readonly total: number | undefined }
  | { readonly kind: 'compound'; readonly row: ReportRow; readonly tsv: string }
  | { readonly kind: 'end'; readonly notices: readonly string[]; readonly molecules?: readonly string[] }
  | { readonly kind: 'failure'; readonly message: string };
