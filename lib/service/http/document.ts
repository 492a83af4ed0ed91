// A request body, as a worker thread sees it. Everything whose cost grows with the body happens there.
import type { EngineName } from '../../engine/engine.js';
import { unpackBytes } from '../../formats/text/bytes.js';
import { decodeWhole } from '../../formats/text/decode.js';
import { InputError } from '../../support/errors.js';
import { messageOf } from '../packed-error.js';
import type { JobContext } from '../threads/host.js';
import type { Limits } from './options.js';

/** Stands in for a file's name in messages. */
export const BODY = { file: 'body' } as const;

export interface RequestJob {
  readonly body: Uint8Array;
  readonly declaresJson: boolean;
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

export type Document = { readonly json: unknown } | { readonly file: Uint8Array };

/** JSON or a file, told by the content: clients such as curl declare a type that means nothing. */
export function openDocument({ body, declaresJson, limits }: RequestJob): Document {
  const bytes = unpackBytes(body, limits.bodyLimit, BODY.file);
  if (bytes.length === 0) throw new InputError('It is empty', BODY);
  if (!declaresJson && !/^\s*(\[\s*)?\{/.test(decodeWhole(bytes.subarray(0, 1024)))) return { file: bytes };
  try {
    return { json: JSON.parse(decodeWhole(bytes)) };
  } catch (error) {
    throw new InputError(`It is not valid JSON: ${messageOf(error)}`, BODY);
  }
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
