import type { Stop } from '../support/stop.js';
import type { SetKernels } from './set-network.js';

// The same constants as in native/chemistry/.

/** A formula is a row of this many bytes. These slots are fixed, and the caller fills the later ones. */
export const SLOTS = 16;
export const [H, C, N, O, P, S, F, CL, BR, I] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
export const MOST_ATOMS = 255;
export const CARBON_MASS = 12;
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

/**
 * The tables that score a fragment likewise: by its set of elements, by its first trait, the knots of the curve over
 * its rating, the scores of a radical and of phosphorus short of oxygen, a 0, and the listed fragments.
 */
export const RATING_KNOTS = 9;
export const LEAST_RATING = -24;
export const RATING_STEP = 4;
export const RATING_START = ELEMENT_SETS + TRAIT_VALUES;
export const FRAGMENT_LIST_START = RATING_START + RATING_KNOTS + 3;

/**
 * The tables of the prior have one entry per class in each row. Slot s has a row per count from FIRST_CLASS_ROW[s] on,
 * the last of which stands for all larger counts; then come the rings plus double bonds, rounded up. The bound of slot s
 * is the product of the largest entries of the rings and of the slots from N up to, but without, s.
 */
export const FIRST_CLASS_ROW = [0, 0, 0, 32, 128, 140, 152, 216, 232, 248, 256];
export const FIRST_OTHER_SLOT = I + 1;
export const FIRST_RING_ROW = FIRST_CLASS_ROW[FIRST_OTHER_SLOT];
export const RING_ROWS = 80;
export const FIRST_BOUND_ROW = FIRST_RING_ROW + RING_ROWS;
export const CLASS_ROWS = FIRST_BOUND_ROW + I + 2;
/** The classes are a multiple of this. */
export const CLASS_BLOCK = 8;

export function countRow(slot: number, count: number): number {
  return Math.min(FIRST_CLASS_ROW[slot] + count, FIRST_CLASS_ROW[slot + 1] - 1);
}

export function ringRow(unsaturation: number): number {
  return FIRST_RING_ROW + Math.min(Math.max(unsaturation + 1, 0) >> 1, RING_ROWS - 1);
}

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
  /** One bit per slot of a metal whose valence may be odd or even. */
  readonly anyValence: number;
  readonly size: number;
  /** Only formulas that rate higher are listed. */
  readonly floor: number;
}

/** A molecule's probability: over the classes, the sum of their shares times their entries for it. */
export interface ClassPrior {
  /** CLASS_ROWS rows. */
  readonly tables: Float64Array;
  readonly shares: Float64Array;
  /** Per slot after iodine, and per count up to MOST_ATOMS: a further factor of at most 1. */
  readonly otherFactors: Float64Array;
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
  /** Per peak, the window for the mass of its atoms, at most 4 Da wide. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly limit: number;
}

export interface Fragments {
  readonly formulas: Uint8Array;
  /** Those of peak p are first[p] … first[p + 1] − 1. */
  readonly first: Int32Array;
}

/** The vertices of all candidates' graphs. Peaks rise in mass, and the roots count as one more peak after them. */
export interface Ions extends Fragments {
  /** Per peak: the mass that its atoms were measured to have. */
  readonly peakMasses: Float64Array;
  /** Per slot. */
  readonly masses: Float64Array;
  readonly bonds: Int32Array;
}

export interface FragmentTables {
  /** Per fragment. */
  readonly ratings: Float64Array;
  /** Per fragment peak: a mass error e lies at √|e · scale| on the peak's own curve of ERROR_KNOTS knots. */
  readonly errorScales: Float64Array;
  readonly errorCurves: Float64Array;
  /** By rising mass. */
  readonly listed: Uint8Array;
  readonly listedMasses: Float64Array;
  readonly tables: Float64Array;
}

export interface FragmentScores {
  /** Per vertex: measured minus calculated mass. */
  readonly errors: Float64Array;
  /** Per vertex: the score of its formula as an explanation of its peak; 0 for the roots. */
  readonly scores: Float64Array;
}

/**
 * An edge weighs the emphasis of its head's peak times the sum of the head's score, the pair's score, the error curve and
 * the loss's tables. The traits of a formula are twice its unsaturation less 2, its N, O, P and S less its carbons,
 * and the first less its carbons.
 */
export interface GraphInput extends Ions, FragmentScores {
  /** Per fragment peak: a number below their count. A tree, and a root's choices, have each colour at most once. */
  readonly colors: Int32Array;
  /** Per fragment peak; positive. */
  readonly emphasis: Float64Array;
  /** Per fragment peak: what `screen` adds up. */
  readonly intensities: Float64Array;
  /** Per parent peak: a loss with the mass error e lies at √|e · scale| on the error curve. */
  readonly errorScales: Float64Array;
  /** At parent peak · fragment peaks + child peak. */
  readonly pairScores: Float64Array;
  /** By rising mass. */
  readonly listedLosses: Uint8Array;
  readonly listedMasses: Float64Array;
  readonly errorCurve: Float64Array;
  readonly lossTables: Float64Array;
  /** These score a fragment's difference to a root. They are no part of any edge. */
  readonly differenceTables: Float64Array;
  /** Per set of elements: no difference that is not listed, and is made of some of them, scores more. */
  readonly differenceBounds: Float64Array;
  /** The error curve and the loss tables together give no loss that is not listed more. */
  readonly unlistedBound: number;
}

/**
 * What `screen` gives per formula: for a root, bounds on its best tree and on its `differences`; the emphasis times the
 * best scores of its subformulas, where they are positive; how many colours have a subformula; and their intensity.
 */
export const [BOUND, DIFFERENCE_BOUND, VALUE, EXPLAINED, INTENSITY, SCREEN_VALUES] = [0, 1, 2, 3, 4, 5];

/** A root's choice for a peak is the subformula whose edge from the root and difference to it score best together. */
export interface Choices {
  /** By rising peak, for the peaks that have a subformula. */
  readonly fragments: readonly number[];
  /** Per choice: the score of its edge from the root, before the emphasis. */
  readonly edgeScores: readonly number[];
  /** The scores of their differences, times the emphasis. */
  readonly differences: number;
  /** On the root's trees, as far as it has been refined. */
  readonly treeBound: number;
}

export interface Subgraph {
  /** The roots that were asked for, then their fragments. Edges name places in this list. */
  readonly vertices: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weights: Float64Array;
}

export interface Narrowed {
  /** A good tree as pairs of parent and child, parents first, and its weight. */
  readonly tree: Int32Array;
  readonly weight: number;
  /** It holds an optimal tree, if one is better than that and reaches the floor. Absent if none does. */
  readonly graph?: Subgraph;
  /** On the trees of that graph. */
  readonly bound: number;
  /** False past the limit or the stop, when only the tree is of use. */
  readonly complete: boolean;
}

/** Roots are counted from 0. Whoever creates the graph must dispose of it. */
export interface ScoredGraph {
  /** For each formula in turn, as far as the time goes. */
  screen(formulas: Uint8Array, stop: Stop): Float64Array;
  choose(root: number): Choices;
  /** A tighter bound on a root's trees. The work ends as soon as it is below `floor`. */
  refine(root: number, floor: number, stop: Stop): number;
  narrow(root: number, floor: number, mostEdges: number, stop: Stop): Narrowed;
  /** Leaves out the edges that one from the root can replace at no loss. Undefined past the limit or the stop. */
  extract(roots: Int32Array, mostEdges: number, stop: Stop): Subgraph | undefined;
  dispose(): void;
}

/** The hot loops of the chemistry layer. Both engines give the same results, to the last bit. */
export interface ChemistryKernels extends SetKernels {
  /** One row of counts per formula, and at most `mostRows` of them. */
  decompose(query: MassQuery, mostRows: number): Int32Array;
  /** The best-rated molecules of a query over the slots, best first. */
  shortlist(query: MassQuery, rules: ShortlistRules, network: Float64Array, stop: Stop): Shortlist;
  /** The same by their probability, without a look at most. */
  sieve(query: MassQuery, rules: ShortlistRules, prior: ClassPrior, stop: Stop): Shortlist;
  rate(formulas: Uint8Array, bonds: Int32Array, network: Float64Array): Float64Array;
  /** Every subformula of a root that fits a peak and can be an ion, and a few more. Undefined past the limit or stop. */
  findFragments(query: FragmentQuery, stop: Stop): Fragments | undefined;
  scoreFragments(ions: Ions, tables: FragmentTables): FragmentScores;
  createScoredGraph(input: GraphInput): ScoredGraph;
}
