import { ERROR_KNOTS } from '../../engine/chemistry-kernels.js';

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
  strongError: perInstrument((name) => curve(`massError.${name}.strong`, 10, 0, 4.5)),
  weakError: perInstrument((name) => curve(`massError.${name}.weak`, 10, 0, 4.5)),
  rating: curve('fragmentFormula.rating', 9, -24, 8),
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

export const BLOCKS: readonly Block[] = blocks;
export const BLOCK_WEIGHTS = blocks.reduce((sum, { size }) => sum + size, 0);
