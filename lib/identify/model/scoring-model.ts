import type { Instrument } from '../spectrum/instrument.js';
import type { REGIMES } from '../terms/isotopes.js';

export const MODEL_VERSION = 3;
export const TABLES = ['cations', 'anions', 'losses', 'differences', 'adducts'] as const;
export type TableName = (typeof TABLES)[number];
export type NetworkName = 'molecule' | 'cation' | 'anion';
type Vector = readonly number[];

/** What a network of the confidence reads, in this order, if it names no inputs. */
// biome-ignore format: a table
export const FIRST_INPUTS = [
  'leadOverSecond', 'leadOverFifth', 'precursorMass', 'peaks', 'peaksSetAside', 'candidates',
  'hasPrecursorPeak', 'hasPattern', 'isAdductOpen', 'explainedIntensity', 'explainedEmphasis', 'explainedHeavy',
  'explainedPeaks', 'treeScore', 'fragmentError', 'massError', 'fragmentFormula', 'commonFragment',
  'lossMassError', 'commonLoss', 'commonDifference', 'oversaturated', 'listedDifferences', 'commonDifferences',
  'nearCommon', 'nearEmphasis', 'firstLossMean', 'firstLossBest', 'firstLossMass', 'firstLossShare',
  'prior', 'precursorError', 'isotopes', 'subformulas', 'rareElements', 'isMetal',
  'isMultimer', 'isIntrinsic', 'isProton', 'calibration', 'elementSupport', 'adductEvidence',
] as const;
export const CONFIDENCE_INPUTS = [
  ...FIRST_INPUTS,
  'context',
  'charges',
  'isNegative',
  'isOrbitrap',
  'priorForMass',
  'oxygenExcess',
  'tallestExplained',
  'sameIonSecond',
] as const;

/** The parameters of scoring. docs/scoring.md says what each one means. */
export interface ScoringModel {
  /** Of the file's format. A model without one is of version 1. */
  readonly version?: number;
  /** The seed of its fit, and the SHA-256 of each file that went in. */
  readonly fittedOn?: { readonly seed?: number; readonly files?: Readonly<Record<string, string>> };
  /** How many formulas, the most plausible ones that fit the precursor, are candidates. */
  readonly shortlist: number;
  /** What is tried for a record that states no adduct. */
  readonly usualAdducts?: readonly string[];
  /** The default for the largest mass error, in ppm. */
  readonly precursorPpm: Readonly<Record<Instrument, number>>;
  readonly fragmentPpm: Readonly<Record<Instrument, number>>;
  readonly weights: Readonly<Record<string, readonly number[]>>;
  /** Scores by formula, or by adduct. */
  readonly tables: Readonly<Record<TableName, Readonly<Record<string, number>>>>;
  readonly networks: Readonly<Record<NetworkName, readonly number[]>>;
  /** The classes of molecules that make up the prior. Without any, the network `molecule` is the whole prior. */
  readonly classes?: readonly (readonly number[])[];
  /** Vectors by which a spectrum's ions and losses make some classes likelier. Without classes here, they do not. */
  readonly hints?: Readonly<
    Record<'polarities' | 'classes', readonly Vector[]> &
      Record<'cations' | 'anions' | 'losses', Readonly<Record<string, Vector>>>
  >;
  /** The networks of the term `context`, whose outputs are averaged, with the names of their inputs. */
  readonly context?: {
    readonly wholeInputs: readonly string[];
    readonly rowInputs: readonly string[];
    readonly units: readonly number[];
    readonly networks: readonly Vector[];
  };
  /** The regimes of isotope patterns, and their shares by instrument. Without shares, the published term serves. */
  readonly isotopes?: Readonly<Record<(typeof REGIMES)[number] | Instrument, readonly number[]>>;
  readonly confidence: {
    readonly temperature: number;
    readonly tail: number;
    readonly ceiling: number;
    /** The names of what the network reads. */
    readonly inputs?: readonly string[];
    /** Judges whether any candidate is right. If it is empty, one is taken to be. */
    readonly network?: readonly number[];
  };
}

/** A model with the parts that later versions added. They are optional above for the programs that were written without. */
export interface WholeModel extends Required<ScoringModel> {
  readonly confidence: Required<ScoringModel['confidence']>;
}

/** Each entry of a section replaces that entry of the shipped model; a table or a list is replaced as a whole. */
export type ModelChanges = { readonly [Section in keyof ScoringModel]?: Partial<ScoringModel[Section]> };
