import type { Candidate } from '../../identify/result.js';
import { knownCell, numberCell as number, textCell as text } from './cells.js';
import { type Compound, describeSettings, type Run } from './compound.js';

/** `candidate` is absent in the one row of a compound without a result. */
type Row = Pick<Compound, 'index' | 'result' | 'name' | 'featureId'> & {
  readonly run: Run;
  readonly settings: string;
  readonly candidate?: Candidate;
};

const COLUMNS: Readonly<Record<string, (row: Row) => string>> = {
  index: ({ index }) => number(index),
  id: ({ result }) => text(result.id),
  precursor_mz: ({ result }) => number(result.precursorMz),
  rank: ({ candidate }) => number(candidate?.rank),
  formula: ({ candidate }) => text(candidate?.formula),
  adduct: ({ candidate }) => text(candidate?.adduct),
  score: ({ candidate }) => number(candidate?.score, 4),
  confidence: ({ candidate }) => number(candidate?.confidence, 4),
  stated_formula: ({ result }) => text(result.statedFormula),
  status: ({ result }) => result.status,
  message: ({ result }) => text(result.message),
  ion_formula: ({ candidate }) => text(candidate?.ionFormula),
  mass_error_ppm: ({ candidate }) => number(candidate?.massErrorPpm, 2),
  explained_peaks: ({ candidate }) => number(candidate?.explainedPeaks),
  explained_intensity: ({ candidate }) => number(candidate?.explainedIntensity, 4),
  tree_score: ({ candidate }) => number(candidate?.treeScore, 4),
  isotope_score: ({ candidate }) => number(candidate?.isotopeScore, 4),
  upper_bound: ({ candidate }) => number(candidate?.upperBound, 4),
  name: ({ name }) => text(name),
  feature_id: ({ featureId }) => text(featureId),
  retention_time_s: ({ result }) => number(result.retentionTime),
  file: ({ result }) => text(result.source?.file),
  line: ({ result }) => number(result.source?.line),
  warnings: ({ result }) => text(result.warnings.join('; ')),
  // Columns, not comment lines: every reader takes them, and they survive filtering and joining.
  settings: ({ settings }) => settings,
  version: ({ run }) => text(run.version),
  // Not commas, or a spreadsheet would read 417,418 as one number.
  scans: ({ result }) => text(result.scans.join(';')),
  used_precursor_mz: ({ result }) => number(result.usedPrecursorMz, 6),
  mass_offset_ppm: ({ result }) => number(result.massOffset?.fragmentPpm),
  precursor_offset_ppm: ({ result }) => number(result.massOffset?.precursorPpm),
  none_of_these: ({ result }) => number(result.noneOfThese, 4),
  warning_codes: ({ result }) => [...new Set(result.warningCodes)].join(';'),
  molecule: ({ result }) => text(result.molecule),
  known: ({ candidate }) => knownCell(candidate?.known),
  link_score: ({ candidate }) => number(candidate?.links && (candidate.terms.links ?? 0), 4),
  linked_to: ({ candidate }) => text([...new Set(candidate?.links?.flatMap(({ index }) => index ?? []))].join(';')),
  charge: ({ candidate }) => number(candidate && (candidate.adduct.endsWith('-') ? -1 : 1) * (candidate.charge ?? 1)),
};

export const TSV_HEADER = `${Object.keys(COLUMNS).join('\t')}\n`;

/** A row for each candidate, or one with an empty rank. */
export function formatTsv({ index, result, name, featureId }: Compound, run: Run): string {
  const settings = text(describeSettings(run, result));
  const cells = Object.values(COLUMNS);
  return (result.candidates.length > 0 ? result.candidates : [undefined])
    .map((candidate) => {
      const row = { index, result, name, featureId, run, settings, candidate };
      return `${cells.map((cell) => cell(row)).join('\t')}\n`;
    })
    .join('');
}
