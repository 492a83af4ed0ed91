// All that writing a report needs of Node. The page puts lib/page/substitutes/report.ts in its place.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** The report without data, as the build wrote it; the same file from lib/ and from dist/. */
export function readTemplate(): string {
  return readFileSync(new URL('../../../dist/formats/report/template.html', import.meta.url), 'utf8');
}

export function deflateToBase64(text: string): string {
  // On demand, to keep start-up short.
  const zlib = createRequire(import.meta.url)('node:zlib') as typeof import('node:zlib');
  return zlib.deflateSync(text).toString('base64');
}
