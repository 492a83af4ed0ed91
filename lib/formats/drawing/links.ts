import type { Candidate, Link } from '../../identify/result.js';
import { fixed, signed } from './wording.js';

export const KNOWN_CAVEAT = 'by formula only, which identifies no structure';

function describeSource({ kind, index, mz, adduct }: Link): string {
  if (kind === 'same-ion') return `the same ion in #${index}`;
  if (kind === 'relative') return `the relative #${index}`;
  return `${adduct} at m/z ${fixed(mz, 4)} in ${kind === 'ms1' ? 'MS1' : `#${index}`}`;
}

/** What gave a candidate its term `links`, each with its part. */
export function describeLinks({ links = [] }: Pick<Candidate, 'links'>): { link: Link; text: string }[] {
  return links.map((link) => ({ link, text: `${describeSource(link)} (${signed(link.score, 1)})` }));
}
