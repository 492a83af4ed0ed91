import { ERROR_KNOTS, LEAST_RATING, RATING_KNOTS, RATING_STEP } from '../../engine/chemistry-kernels.js';

export const INSTRUMENTS = ['orbitrap', 'qtof', 'unknown'] as const;
export type Instrument = (typeof INSTRUMENTS)[number];

/** Some weights of the model: a list, or the evenly spaced knots of a piecewise linear curve from `from` to `to`. */
export interface Block {
  /** Its key in a model's `weights`. What precedes the first dot names the term of the score that it adds to. */
  readonly name: string;
  /** Its place among all weights. */
  readonly start: number;
  readonly size: number;
  readonly from: number;
  readonly to: number;
}

const blocks: Block[] = [];

function curve(name: string, size: number, from: number, to: number): Block {
  const last = blocks.at(-1);
  const block = { name, start: last ? last.start + last.size : 0, size, from, to };
  blocks.push(block);
  return block;
}

function list(name: string, size: number): Block {
  return curve(name, size, 0, 0);
}

function perInstrument(make: (instrument: Instrument) => Block): Record<Instrument, Block> {
  return { orbitrap: make('orbitrap'), qtof: make('qtof'), unknown: make('unknown') };
}

/** The weights for the formula of a loss, or of a fragment's difference to the root. */
export interface LossBlocks {
  readonly elements: Block;
  readonly radical: Block;
  readonly traits: readonly Block[];
}

function lossBlocks(term: string): LossBlocks {
  return {
    elements: list(`${term}.elements`, 12),
    radical: list(`${term}.radical`, 1),
    traits: [
      curve(`${term}.unsaturation`, 15, -8, 20),
      curve(`${term}.heteroatoms`, 11, -12, 8),
      curve(`${term}.carbonBonds`, 12, -12, 10),
    ],
  };
}

export const GAIN = list('gain', 8);

export const FRAGMENT = {
  intensity: curve('peak.intensity', 7, -3, 0),
  overallIntensity: curve('peak.overallIntensity', 5, -4, 0),
  mass: curve('peak.mass', 7, 3.5, 6.5),
  crowding: curve('peak.crowding', 5, 0, 4.2),
  strongError: perInstrument((name) => curve(`massError.${name}.strong`, ERROR_KNOTS, 0, 4.5)),
  weakError: perInstrument((name) => curve(`massError.${name}.weak`, ERROR_KNOTS, 0, 4.5)),
  rating: curve('fragmentFormula.rating', RATING_KNOTS, LEAST_RATING, LEAST_RATING + (RATING_KNOTS - 1) * RATING_STEP),
  unsaturation: curve('fragmentFormula.unsaturation', 8, -5, 9),
  cation: list('fragmentFormula.cation', 13),
  anion: list('fragmentFormula.anion', 13),
};

export const LOSS = {
  ...lossBlocks('lossFormula'),
  size: curve('lossSize', 15, 0, 7),
  error: perInstrument((name) => curve(`lossMassError.${name}`, ERROR_KNOTS, 0, ERROR_KNOTS - 1)),
};
export const DIFFERENCE = lossBlocks('differenceFormula');

export const CANDIDATE = {
  rating: list('formulaPrior.rating', 3),
  elements: list('formulaPrior.elements', 18),
  openShell: list('formulaPrior.openShell', 2),
  error: perInstrument((name) => curve(`precursorMassError.${name}`, 8, 0, 3.5)),
  offset: perInstrument((name) => curve(`calibration.offset.${name}`, 8, 0, 4.5)),
  spread: perInstrument((name) => curve(`calibration.spread.${name}`, 8, 0, 3.5)),
  intensity: curve('coverage.intensity', 6, 0, 1),
  peaks: curve('coverage.peaks', 6, 0, 1),
  missed: curve('coverage.missed', 5, 0, 3),
  complete: list('coverage.complete', 2),
  chance: list('chance', 4),
  support: list('elementSupport', 24),
  isotopes: list('isotopes', 1),
};

/** The first version of the model has the blocks above. Those below are 0 in a whole model of that version. */
export const FIRST_VERSION_BLOCKS: readonly Block[] = [...blocks];

export const NOISE = {
  gain: list('gain.noise', 3),
  height: curve('peak.aboveNoise', 6, 0, 2.5),
};
export const PRIOR_TAIL = curve('formulaPrior.tail', 8, -32, -4);
export const FAR_ERROR = list('precursorMassError.far', 1);

/** Adducts that behave alike share weights. One adduct may belong to several families. */
export const FAMILIES = [
  'protonated',
  'deprotonated',
  'metal',
  'ammonium',
  'attachedAnion',
  'halide',
  'formate',
  'acetate',
  'loss',
  'cation',
  'anion',
  'multimer',
] as const;
export type Family = (typeof FAMILIES)[number];

export interface FamilyBlocks {
  readonly molecule: Block;
  readonly peaks: Block;
  readonly fragments: Block;
}

export const FAMILY = Object.fromEntries(
  FAMILIES.map((name) => [
    name,
    {
      molecule: list(`adductEvidence.${name}.molecule`, 13),
      peaks: list(`adductEvidence.${name}.peaks`, 8),
      fragments: list(`adductEvidence.${name}.fragments`, 4),
    },
  ]),
) as Record<Family, FamilyBlocks>;
/** A factor on the table of differences. */
export const CORE = list('adductEvidence.core', 1);
export const PARTNERS = list('adductEvidence.partners', 1);

export const BLOCKS: readonly Block[] = blocks;
export const BLOCK_WEIGHTS = blocks.reduce((sum, { size }) => sum + size, 0);

/** Per class of molecules: its weight and two numbers for the mass, three for each of N to I, two for the rings. */
export const CLASS_SIZE = 3 + 3 * 8 + 2;

/** How a kind of measurement distorts isotope patterns. The order is that of a model's lists. */
export const REGIME_KEYS = ['bias', 'spread', 'carry', 'laterBias', 'laterSpread', 'ppm', 'laterPpm'] as const;
export type Regime = Readonly<Record<(typeof REGIME_KEYS)[number], number>>;
export const REGIMES = ['precise', 'usual', 'saturated'] as const;

/** The network of the confidence: one hidden layer, and two outputs. */
export const DOUBT_INPUTS = 42;
export const DOUBT_UNITS = 16;
export const DOUBT_SIZE = (DOUBT_INPUTS + 1) * DOUBT_UNITS + 2 * (DOUBT_UNITS + 1);
