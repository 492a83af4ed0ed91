// What is stored in Redis. A job is named after its content, so submitting it again changes nothing, and a result that
// is already there is simply read: that is all there is to resuming, and to getting each compound exactly once.
import { createHash } from 'node:crypto';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import type { IdentifyOptions } from '../../identify/options.js';
import type { IdentifyResult } from '../../identify/result.js';
import type { Spectrum } from '../../identify/spectrum/spectrum.js';
import { VERSION } from '../../support/version.js';
import type { IdentifyJob } from '../jobs/identify.js';

/** Every key starts with this. The number is the version of the stored formats. */
export const KEY_PREFIX = 'fragtree:1';
/** Releases may score differently, so each has its own queue. */
export const QUEUE_NAME = `identify-${VERSION}`;
/** Exists while a worker that has the addon runs. */
export const NATIVE_WORKER_KEY = `${KEY_PREFIX}:native-worker-${VERSION}`;

export function createJob(spectrum: Spectrum, options: IdentifyOptions): { id: string; data: IdentifyJob } {
  // JSON has no infinity.
  const timeLimit = options.timeLimit === Infinity ? Number.MAX_VALUE : options.timeLimit;
  const data = { spectrum, options: { ...options, timeLimit, signal: undefined } };
  return { id: createHash('sha256').update(JSON.stringify(data)).digest('hex').slice(0, 32), data };
}

export function resultKey(id: string): string {
  return `${KEY_PREFIX}:result-${VERSION}:${id}`;
}

export function encodeResult(result: IdentifyResult): Buffer {
  return brotliCompressSync(JSON.stringify(result), { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } });
}

export function decodeResult(stored: Buffer): IdentifyResult {
  return JSON.parse(brotliDecompressSync(stored).toString()) as IdentifyResult;
}
