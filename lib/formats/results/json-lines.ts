import { type Compound, type Run, SCHEMA_VERSION } from './compound.js';

/** One line with the whole result. Its time is left out, so that two runs can be compared byte by byte. */
export function formatJsonLine({ index, name, featureId, result }: Compound, { version, options }: Run): string {
  const { seconds: _, ...stats } = result.stats;
  return `${JSON.stringify({ schemaVersion: SCHEMA_VERSION, version, index, name, featureId, ...result, stats, options })}\n`;
}
