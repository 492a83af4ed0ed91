import type { EngineName } from '../engine/engine.js';
import type { Edge } from '../graph/graph.js';

/**
 * - `optimal`: no tree is heavier by more than 1e-6 (1e-9 of the weight, above 1,000).
 * - `time-limit`: the time ran out first.
 * - `below-min-weight`: no tree reaches `minWeight`.
 * - `within-gap`: the bound is within `gap` of the tree.
 * - `heuristic`: the method `heuristic` ran, which claims nothing beyond its bound.
 * - `infeasible`: no tree keeps to `require` and `exclude`.
 */
export type SolveStatus = 'optimal' | 'time-limit' | 'below-min-weight' | 'within-gap' | 'heuristic' | 'infeasible';

export interface StageStats {
  readonly name: string;
  readonly seconds: number;
  /** The state when the stage ended. */
  readonly edgesLeft: number;
  readonly weight: number;
  readonly upperBound: number;
}

export interface SolveStats {
  /** Where the time went, in the order of the work. */
  stages: StageStats[];
  /** Edges deleted by reductions and by slack. */
  edgesRemoved: number;
  /** Sweeps of the dual bound. */
  iterations: number;
  /** Linear programs solved in the cutting-plane loop. */
  rounds: number;
  cuts: number;
  /** Branch-and-bound nodes below the root. */
  nodes: number;
  /** The bound of the root's linear program after its last round, if one was solved. */
  lpBound?: number;
  /** Steps that stood aside, each with its reason. */
  skipped: string[];
}

export interface SolveResult {
  readonly status: SolveStatus;
  /** −Infinity, with no edges, if no tree that keeps to `require` and `exclude` was found. */
  readonly weight: number;
  /** No tree weighs more, whatever the status. */
  readonly upperBound: number;
  /** In the caller's vertex numbers, parents first. */
  readonly edges: Edge[];
  readonly engine: EngineName;
  readonly stats: SolveStats;
}

export interface Tree {
  readonly weight: number;
  /** In the caller's vertex numbers, parents first. */
  readonly edges: Edge[];
}

export interface BestTreesResult {
  /** `optimal` says that no other tree beats the last; or, with fewer trees than `count`, that there is no other. */
  readonly status: SolveStatus;
  /** Heaviest first. No two have the same vertices. */
  readonly trees: Tree[];
  /** No tree on any other set of vertices weighs more; −Infinity if there is none. */
  readonly upperBound: number;
  readonly engine: EngineName;
  readonly stats: SolveStats;
}

/** A result whose tree, if it has one, is edge numbers that have yet to be verified. */
export interface Found extends Pick<SolveResult, 'status' | 'upperBound' | 'stats'> {
  readonly tree: Int32Array | undefined;
}

export function emptyStats(): SolveStats {
  return { stages: [], edgesRemoved: 0, iterations: 0, rounds: 0, cuts: 0, nodes: 0, skipped: [] };
}

/** Adds the work of a further solve of one graph. */
export function addStats(total: SolveStats, more: SolveStats): void {
  total.stages.push(...more.stages);
  total.skipped = [...new Set([...total.skipped, ...more.skipped])];
  total.edgesRemoved = more.edgesRemoved;
  for (const count of ['iterations', 'rounds', 'cuts', 'nodes'] as const) total[count] += more[count];
}
