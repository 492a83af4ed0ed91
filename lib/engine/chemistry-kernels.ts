import type { Stop } from '../support/stop.js';

// The same constants as in native/chemistry/.

/** A formula is a row of this many bytes. These slots are fixed, and the caller fills the later ones. */
export const SLOTS = 16;
export const [H, C, N, O, P, S, F, CL, BR, I] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
export const MOST_ATOMS = 255;
export const MOST_ELEMENTS = 32;
export const LARGEST_MASS = 100_000;

export const NETWORK_INPUTS = 30;
export const FIRST_UNITS = 32;
export const SECOND_UNITS = 16;
export const NETWORK_SIZE = (NETWORK_INPUTS + 1) * FIRST_UNITS + (FIRST_UNITS + 1) * SECOND_UNITS + SECOND_UNITS;

/**
 * The tables that score a loss lie in one array: by the set of elements in it (a bit per slot), by the value of each
 * trait, and by its place among the listed losses, after one entry for all that are not listed.
 */
export const ELEMENT_SETS = 1 << 12;
export const TRAITS = 3;
export const TRAIT_VALUES = 48;
export const LEAST_TRAIT = -16;
export const ERROR_KNOTS = 10;
export const TRAITS_START = ELEMENT_SETS;
export const LISTED_START = TRAITS_START + TRAITS * TRAIT_VALUES + 1;

/** The formulas with a mass from `low` to `high`, and with least[i] to most[i] atoms of mass masses[i]. */
export interface MassQuery {
  /** The lightest first. */
  readonly masses: Float64Array;
  readonly least: Int32Array;
  readonly most: Int32Array;
  readonly low: number;
  readonly high: number;
  /** How many of the elements after the first four may occur together. */
  readonly mostKinds: number;
}

export interface ShortlistRules {
  /** Each slot's valence minus 2. */
  readonly bonds: Int32Array;
  /** Whether ions and radicals count as molecules. */
  readonly openShell: boolean;
  readonly size: number;
}

export interface Shortlist {
  readonly formulas: Uint8Array;
  readonly ratings: Float64Array;
  readonly complete: boolean;
}

export interface FragmentQuery {
  /** The ions that may be the precursor. */
  readonly roots: Uint8Array;
  /** Per slot. */
  readonly masses: Float64Array;
  readonly bonds: Int32Array;
  /** Per peak, the window for the mass of its atoms. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly limit: number;
}

export interface Fragments {
  readonly formulas: Uint8Array;
  /** Those of peak p are first[p] … first[p + 1] − 1. */
  readonly first: Int32Array;
}

/**
 * The vertices of all candidates' graphs. Peaks rise in mass, and the roots count as one more peak after them. An edge
 * weighs the gain of its head's peak times the sum of the head's score, the pair's score, the error curve and the
 * loss's tables. No fragment occurs twice, nor does a listed loss.
 */
export interface GraphInput extends Fragments {
  /** Per vertex: measured minus calculated mass. */
  readonly errors: Float64Array;
  readonly scores: Float64Array;
  /** Per vertex, TRAITS linear functions of its formula. A loss has the difference of its ends' traits. */
  readonly traits: Int32Array;
  /** Per fragment peak; positive. */
  readonly gains: Float64Array;
  /** Per parent peak: a loss with the mass error e lies at √|e · scale| on the error curve. */
  readonly errorScales: Float64Array;
  /** At parent peak · fragment peaks + child peak. */
  readonly pairScores: Float64Array;
  readonly listedLosses: Uint8Array;
  /** For peak p, from firstFitting[p] on: at least the listed losses that lead to it from another fragment, once each. */
  readonly firstFitting: Int32Array;
  readonly fittingLosses: Int32Array;
  readonly errorCurve: Float64Array;
  readonly lossTables: Float64Array;
  /** These score a fragment's difference to a root. They are no part of any edge. */
  readonly differenceTables: Float64Array;
  /** The error curve and the loss tables together give no loss that is not listed more. */
  readonly unlistedBound: number;
}

export interface Screening {
  /** Per root, as far as the time went: none of its trees weighs more. */
  readonly bounds: Float64Array;
  /** Per root and peak: the fragment whose edge from the root and difference to it score best together, or −1. */
  readonly choices: Int32Array;
  /** The score of that edge before the gain, or −∞. */
  readonly directScores: Float64Array;
  /** Per root: the scores of those differences, times the gains, summed. */
  readonly differenceScores: Float64Array;
}

export interface Subgraph {
  /** The roots that were asked for, then their fragments. Edges name places in this list. */
  readonly vertices: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weights: Float64Array;
}

/** Roots are counted from 0. Whoever creates the graph must dispose of it. */
export interface ScoredGraph {
  screen(stop: Stop): Screening;
  /** A tighter bound for one root. The work ends as soon as it is below `floor`. */
  refine(root: number, floor: number, stop: Stop): number;
  /** Leaves out the edges that one from the root can replace at no loss. Undefined past the limit or the stop. */
  extract(roots: Int32Array, mostEdges: number, stop: Stop): Subgraph | undefined;
  dispose(): void;
}

/** The hot loops of the chemistry layer. Both engines give the same results, to the last bit. */
export interface ChemistryKernels {
  /** One row of counts per formula, and at most `mostRows` of them. */
  decompose(query: MassQuery, mostRows: number): Int32Array;
  /** The best-rated molecules of a query over the slots, best first. */
  shortlist(query: MassQuery, rules: ShortlistRules, network: Float64Array, stop: Stop): Shortlist;
  rate(formulas: Uint8Array, bonds: Int32Array, network: Float64Array): Float64Array;
  /** Every subformula of a root that fits a peak and can be an ion, and a few more. Undefined past the limit or stop. */
  findFragments(query: FragmentQuery, stop: Stop): Fragments | undefined;
  createScoredGraph(input: GraphInput): ScoredGraph;
}
