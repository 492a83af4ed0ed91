// A request body, as a worker thread sees it. Everything whose cost grows with the body happens there.
import type { EngineName } from '../../engine/engine.js';
import { unpackBytes } from '../../formats/text/bytes.js';
import { decodeWhole } from '../../formats/text/decode.js';
import { InputError } from '../../support/errors.js';
import { messageOf } from '../packed-error.js';
import type { JobContext } from '../threads/host.js';
import { decodeBody, type Encoding } from './encodings.js';
import type { Limits } from './options.js';
import type { GivenOptions } from './parameters.js';

/** Stands in for a file's name in messages. */
export const BODY = { file: 'body' } as const;

export interface RequestJob {
  readonly body: Uint8Array;
  readonly contentType: string;
  readonly encodings: readonly Encoding[];
  readonly query: string;
  readonly limits: Limits;
  /** What `auto` stands for on this server. */
  readonly engine: EngineName;
}

export interface Answer {
  readonly json: Uint8Array<ArrayBuffer>;
  /** Of each result in it. */
  readonly statuses: readonly string[];
}

type Content = { readonly json: unknown } | { readonly file: Uint8Array };

/** What was sent, with the options of the query and of a form. */
export type Document = Content & GivenOptions;

/** The libraries of GNPS and MoNA are files like any other. */
function isLibrary(json: string): boolean {
  return /"peaks_json"\s*:|"spectrum"\s*:\s*"\s*\d/.test(json) && !/"peaks"\s*:/.test(json);
}

/** JSON or a file, told by the content: clients such as curl declare a type that means nothing. */
function readContent(packed: Uint8Array, declaresJson: boolean, { bodyLimit }: Limits): Content {
  const bytes = unpackBytes(packed, bodyLimit, BODY.file);
  if (bytes.length === 0) throw new InputError('It is empty', BODY);
  if (!declaresJson && !/^\s*(\[\s*)?\{/.test(decodeWhole(bytes.subarray(0, 1024)))) return { file: bytes };
  const text = decodeWhole(bytes);
  try {
    return isLibrary(text) ? { file: bytes } : { json: JSON.parse(text) };
  } catch (error) {
    throw new InputError(`It is not valid JSON: ${messageOf(error)}`, BODY);
  }
}

export async function openDocument({ body, contentType, encodings, query, limits }: RequestJob): Promise<Document> {
  const bytes = decodeBody(body, encodings, limits.bodyLimit, BODY.file);
  const texts = [...new URLSearchParams(query)];
  if (!/^multipart\/form-data\b/i.test(contentType)) {
    return { ...readContent(bytes, /^application\/json\b/i.test(contentType), limits), texts };
  }
  const { file, fields, options } = await (await import('./form.js')).readForm(bytes, contentType, BODY.file);
  return { ...readContent(file, false, limits), texts: [...texts, ...fields], values: options };
}

export function chooseEngine(job: RequestJob, choice: EngineName | 'auto' = 'auto'): EngineName {
  return choice === 'auto' ? job.engine : choice;
}

/** As bytes that move to the main thread, which then has nothing to copy or encode. */
export function createAnswer(json: string, statuses: readonly string[], { move }: JobContext): Answer {
  const bytes = new TextEncoder().encode(json);
  move(bytes.buffer);
  return { json: bytes, statuses };
}
