// What a spectrum says about the class of its molecule, before any formula is tried: m/z 184.073 hints at a
// phospholipid, and 86.096 at a peptide. Each listed ion, loss and class has a short vector. Those of the ions and
// losses that the peaks match add up to the spectrum's, and its product with a class's is that class's log factor.
import { atomsMass, type Charge } from '../../chemistry/adduct.js';
import { onePpm } from '../spectrum/tolerance.js';
import { FormulaTable } from './formula-table.js';
import type { WholeModel } from './scoring-model.js';

export const HINT_TABLES = ['cations', 'anions', 'losses'] as const;

/** The part of a prepared spectrum that is read here. */
interface HintingPeaks {
  readonly conditions: { readonly charge: Charge; readonly fragmentPpm: number };
  readonly precursor: { readonly mz: number };
  readonly mz: readonly number[];
  readonly levels: readonly number[];
}

/** Rows of the vectors, each with its factor. */
export interface Matches {
  readonly rows: number[];
  readonly factors: number[];
}

/** The first vectors are those of the two polarities. */
const POLARITIES = 2;
const LARGEST_LOG = 30;

/** `flat` is several times slower, which a cold command would feel. */
function sideBySide(vectors: readonly (readonly number[])[], size: number): Float64Array {
  const all = new Float64Array(vectors.length * size);
  for (let row = 0; row < vectors.length; row++) all.set(vectors[row], row * size);
  return all;
}

export class ClassHints {
  /** Of a vector. */
  readonly size: number;
  readonly vectors: Float64Array;
  readonly classes: Float64Array;
  readonly tables: readonly FormulaTable[];

  constructor(source: WholeModel['hints']) {
    const vectors = [...source.polarities];
    this.tables = HINT_TABLES.map((name) => {
      const table = new FormulaTable(Object.keys(source[name]), vectors.length);
      for (const key of table.keys) vectors.push(source[name][key]);
      return table;
    });
    this.size = vectors[0].length;
    this.vectors = sideBySide(vectors, this.size);
    this.classes = sideBySide(source.classes, this.size);
  }

  /** The factors are scaled so that many peaks say little more than a few. */
  match({ conditions, levels, mz, precursor }: HintingPeaks): Matches {
    const { charge, fragmentPpm } = conditions;
    const [cations, anions, losses] = this.tables;
    const matches: Matches = { rows: [], factors: [] };
    let squares = 1;
    const note = (table: FormulaTable, mass: number, at: number, factor: number): void => {
      const place = table.nearest(mass, fragmentPpm * onePpm(at));
      if (place < 0) return;
      matches.rows.push(table.offset + place);
      matches.factors.push(factor);
      squares += factor * factor;
    };
    for (const [peak, level] of levels.entries()) {
      note(charge > 0 ? cations : anions, atomsMass(mz[peak], charge), mz[peak], 10 ** (level / 4));
      note(losses, precursor.mz - mz[peak], mz[peak], 10 ** (level / 4));
    }
    const scale = 1 / Math.sqrt(squares);
    return {
      rows: [...matches.rows, charge > 0 ? 0 : POLARITIES - 1],
      factors: [...matches.factors.map((factor) => factor * scale), 1],
    };
  }

  spectrumVector({ rows, factors }: Matches): number[] {
    const { size, vectors } = this;
    const sum = new Array<number>(size).fill(0);
    for (let match = 0; match < rows.length; match++) {
      for (let at = 0; at < size; at++) sum[at] += factors[match] * vectors[rows[match] * size + at];
    }
    return sum;
  }

  /** Per class, as far as they have vectors. */
  logFactors(spectrum: readonly number[]): number[] {
    const { size, classes } = this;
    const logs: number[] = [];
    for (let start = 0; start < classes.length; start += size) {
      let product = 0;
      for (let at = 0; at < size; at++) product += spectrum[at] * classes[start + at];
      logs.push(Math.min(Math.max(product, -LARGEST_LOG), LARGEST_LOG));
    }
    return logs;
  }
}
