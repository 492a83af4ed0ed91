// How a term declares its weights. Each block is one list in a model file, under its name.
import { INSTRUMENTS, type Instrument } from '../spectrum/instrument.js';

/** The evenly spaced knots of a piecewise linear curve, which is level beyond its ends. */
export interface Grid {
  readonly knots: number;
  readonly from: number;
  readonly to: number;
}

/** What fitting must respect. */
export interface Limits {
  readonly direction?: 'rising' | 'falling';
  /** No weight is made positive. */
  readonly isPenalty?: boolean;
  /** The weights from this place on stay as they start. */
  readonly fixedFrom?: number;
  /** The largest size of a weight, in a model file too. */
  readonly largest?: number;
}

export const FIXED: Limits = { fixedFrom: 0 };

export interface Block extends Limits {
  readonly name: string;
  /** Where its weights lie in memory. No file depends on that. */
  readonly offset: number;
  /** Where fitting starts from, and the values for as long as the shipped model has none. */
  readonly start: readonly number[];
  readonly grid?: Grid;
}

export interface Curve extends Block {
  readonly grid: Grid;
}

export interface List<Name extends string> extends Block {
  /** The place in memory of each weight. */
  readonly at: Readonly<Record<Name, number>>;
}

let declared = 0;

function reserve(size: number): number {
  declared += size;
  return declared - size;
}

/** With the same keys, blocks have one hidden class, which keeps the rules that read them fast. */
function allOf({ direction, isPenalty, fixedFrom, largest }: Limits): Limits {
  return { direction, isPenalty, fixedFrom, largest };
}

export function curve(name: string, grid: Grid, shape = (_x: number): number => 0, limits: Limits = {}): Curve {
  const { knots, from, to } = grid;
  const start = Array.from({ length: knots }, (_, knot) => shape(from + ((to - from) * knot) / (knots - 1)));
  return { name, offset: reserve(knots), start, grid, ...allOf(limits) };
}

/** `names` spell out the list as a model file stores it, so they never change places. Unnamed weights start at 0. */
export function list<const Name extends string>(
  name: string,
  names: readonly Name[],
  start: Partial<Record<NoInfer<Name>, number>> = {},
  limits: Limits = {},
): List<Name> {
  const offset = reserve(names.length);
  const at = Object.fromEntries(names.map((key, place) => [key, offset + place])) as Record<Name, number>;
  return { name, offset, start: names.map((key) => start[key] ?? 0), at, ...allOf(limits) };
}

export function perInstrument<T>(make: (instrument: Instrument) => T): Record<Instrument, T> {
  return Object.fromEntries(INSTRUMENTS.map((name) => [name, make(name)])) as Record<Instrument, T>;
}

/** The largest weight of a block, which no point of its curve exceeds. */
export function largestIn(weights: Float64Array, { offset, start }: Block): number {
  return Math.max(...weights.subarray(offset, offset + start.length));
}

const DEVIATION_PPM = { orbitrap: 2.5, qtof: 5, unknown: 4 };

/** Where curves of mass errors start: the logarithm of Student's density with four degrees of freedom, beside its peak. */
export function errorShape(ppm: number, instrument: Instrument): number {
  return -2.5 * Math.log1p((ppm / DEVIATION_PPM[instrument]) ** 2 / 4);
}
