import type { Molecule } from '../../identify/link/molecules.js';
import { knownCell, numberCell, textCell } from './cells.js';

const COLUMNS: Readonly<Record<string, (molecule: Molecule) => string>> = {
  molecule: ({ name }) => name,
  formula: ({ formula }) => textCell(formula),
  confidence: ({ confidence }) => numberCell(confidence, 4),
  retention_time_s: ({ retentionTime }) => numberCell(retentionTime && Number(retentionTime.toFixed(2))),
  adducts: ({ adducts }) => textCell(adducts.join('; ')),
  known: ({ known }) => knownCell(known),
};

/** Heights in mzML are single floats. */
const INTENSITY_DIGITS = 7;

/** The lines of a table with a row for each molecule, and a last column for each file. */
export function* moleculeLines(molecules: readonly Molecule[], files: readonly string[]): Generator<string> {
  yield `${[...Object.keys(COLUMNS), ...files.map(textCell)].join('\t')}\n`;
  for (const molecule of molecules) {
    const intensities = molecule.intensities.map((value) =>
      numberCell(value && Number(value.toPrecision(INTENSITY_DIGITS))),
    );
    yield `${[...Object.values(COLUMNS).map((cell) => cell(molecule)), ...intensities].join('\t')}\n`;
  }
}
