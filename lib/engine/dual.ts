import type { Stop } from '../support/stop.js';
import type { Instance } from './instance.js';

/** Neither the prices nor the flows of one dual hold more numbers than this. The same as in native/dual/prices.hpp. */
export const MOST_DUAL_ENTRIES = 2 ** 24;

/** Of the part of a graph that the root reaches. */
export interface Shape {
  readonly vertices: number;
  readonly colors: number;
  /** The scale on which the edges into a colour typically compete. */
  readonly unit: number;
}

/** An input vertex that the fractional tree holds in part. */
export interface Doubt {
  readonly vertex: number;
  readonly share: number;
  /** How much hangs on it, by the flows through it and its prices: at least 1. */
  readonly load: number;
}

/** Bounds on the trees of a subproblem that hold an input vertex, and on those that do not. */
export interface Prospect {
  readonly vertex: number;
  readonly within: number;
  readonly without: number;
}

/**
 * An upper bound that needs no linear program, on a private copy of an instance: a price per vertex and colour, and a
 * fractional tree that steers the prices. native/dual/dual.hpp has the proof. Its maker must dispose of it.
 */
export interface Dual<I extends Instance = Instance> {
  edgeCount(): number;
  shape(): Shape;
  /** The vertices whose decision promises most, best first; none if the fractional tree has no doubt. */
  doubts(most: number): Doubt[];
  /** Of each vertex that the root reaches, but itself. The last round must have ended with a finite bound. */
  prospects(): Prospect[];
  /** A copy of the edges that are left. */
  instance(): I;
  dispose(): void;
}

/** One round of work on a subproblem. Its steps run in the order of these fields. */
export interface Round<I extends Instance = Instance> {
  readonly dual: Dual<I>;
  /**
   * If there are any, the round works on a new dual, whose trees hold each input vertex v that is listed as v, and none
   * that is listed as ~v. It inherits the prices and flows, and `dual` stays as it is.
   */
  readonly decisions?: Int32Array;
  /** Only heavier trees are of interest. A round whose bound is no higher ends after the pricing. */
  readonly cutoff: number;
  /** The edges go that, by the last round's pricing, no lean tree heavier than this has. −Infinity keeps all. */
  readonly deleteUpTo: number;
  /** If that leaves fewer edges than this, the vertices and colours that have fallen out of reach go too. */
  readonly compactBelow: number;
  /** How far a unit of excess demand moves a colour's price. */
  readonly step: number;
  /** Each improves the prices, looking at the working edges only. */
  readonly sweeps: number;
  /** The pricing of all edges only estimates those that are further below their colour's price. */
  readonly reach: number;
  /** The most steps of local search for a tree near the fractional one; −1 for no tree. */
  readonly moves: number;
  /** So many of each colour's most promising edges join those with a share in the next working set. */
  readonly perColor: number;
}

export interface Outcome<I extends Instance = Instance> {
  /** The round's own, or after decisions a new one for the caller to dispose of. */
  readonly dual: Dual<I>;
  /** Rounding errors included; Infinity if stopped, and −Infinity if there is no tree. */
  readonly bound: number;
  /** As input edges; empty if none was looked for. */
  readonly tree: ArrayLike<number>;
  /** How far the price of a colour is at most above its best gain: the way that it must fall before any edge has a share. */
  readonly lag: number;
  /** What the sweeps cost, in stored prices read. */
  readonly work: number;
  /** The size of the dual: its stored prices, its edges, and roughly its memory. */
  readonly prices: number;
  readonly edges: number;
  readonly bytes: number;
}

/** The threads of one solve. Their number changes no outcome. */
export interface Crew<I extends Instance = Instance> {
  /** A dual may be in several of the rounds only if all of those have decisions. */
  run(rounds: readonly Round<I>[], stop: Stop): Outcome<I>[];
  dispose(): void;
}

export interface DualKernels<I extends Instance> {
  /** Undefined if stopped. If it `keepsAllTrees`, no tree above a cutoff loses an edge, whether it is lean or not. */
  startDual(instance: I, stop: Stop, keepsAllTrees?: boolean): Dual<I> | undefined;
  /** `threads` is asked before each run. The TypeScript engine works on the calling thread, whatever it says. */
  startCrew(threads: () => number): Crew<I>;
}
