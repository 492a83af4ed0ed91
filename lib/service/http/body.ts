import type { Readable } from 'node:stream';
import { AbortError, LimitError } from '../../support/errors.js';

export function bodyTooLarge(limit: number): LimitError {
  return new LimitError(`The body is larger than the limit of ${limit} bytes`);
}

/** The chunks of a body, as they came. Past the limit the rest is discarded, so that the client lives to read the 413. */
export function collectBody(body: Readable, limit: number): Promise<Uint8Array[]> {
  return new Promise((resolve, reject) => {
    const chunks: Uint8Array[] = [];
    let size = 0;
    body.on('data', (chunk: Buffer | string) => {
      const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
      size += bytes.length;
      if (size <= limit) {
        chunks.push(bytes);
        return;
      }
      chunks.length = 0;
      reject(bodyTooLarge(limit));
    });
    body.on('end', () => resolve(chunks));
    body.on('error', () => reject(new AbortError('The upload broke off')));
  });
}
