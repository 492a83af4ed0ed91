import type { EngineName } from '../engine/engine.js';
import type { Edge } from '../graph/graph.js';

/**
 * - `optimal`: no tree is heavier by more than 1e-6 (1e-9 of the weight, above 1,000).
 * - `time-limit`: the time ran out first.
 * - `below-min-weight`: no tree reaches `minWeight`.
 * - `within-gap`: the bound is within `gap` of the tree.
 * - `heuristic`: the method `heuristic` ran, which claims nothing beyond its bound.
 */
export type SolveStatus = 'optimal' | 'time-limit' | 'below-min-weight' | 'within-gap' | 'heuristic';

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
  readonly weight: number;
  /** No tree weighs more, whatever the status. */
  readonly upperBound: number;
  /** In the caller's vertex numbers, parents first. */
  readonly edges: Edge[];
  readonly engine: EngineName;
  readonly stats: SolveStats;
}
