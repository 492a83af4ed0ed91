import type { EngineChoice } from '../../engine/engine.js';
import type { Edge } from '../../graph/graph.js';
import type { SolveOptions } from '../../solve/options.js';
import type { SolveResult } from '../../solve/result.js';
import { solveUntil } from '../../solve/solve.js';
import type { Stop } from '../../support/stop.js';
import { type CandidateGraph, candidateGraph, globalGraph } from '../graph/candidate-graphs.js';
import { type Entry, type RootState, type ScoredCandidates, scoreOf } from './scored-candidates.js';

/** A candidate is ruled out only if it misses by more than the solver's tolerance and all rounding. */
const MARGIN = 1e-5;

function offer(state: RootState, { vertices }: CandidateGraph, edges: readonly Edge[]): void {
  const weight = edges.reduce((sum, edge) => sum + edge.weight, 0);
  if (weight < state.weight) return;
  state.weight = weight;
  state.links = edges.map(({ from, to }) => [vertices[from], vertices[to]]);
}

/**
 * Finds the best candidates of a problem. Each starts with a tree (every peak hung from the root) and a bound. The
 * k-th best score so far is therefore a floor for the final k-th best, and whatever is bounded below it is ruled out.
 */
export class Ranker {
  graphsSolved = 0;
  edges = 0;
  /** By the score that each starts with. This order also breaks ties. */
  private readonly entries: readonly Entry[];

  constructor(
    private readonly scored: ScoredCandidates,
    private readonly engine: EngineChoice | undefined,
    private readonly stop: Stop,
  ) {
    this.entries = scored.entries.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  }

  /** All entries, the best so far first. */
  ranking(): Entry[] {
    return this.entries.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  }

  /** Whether the first `count` of the ranking are proven. */
  isProven(count: number): boolean {
    const ranking = this.ranking();
    const floor = ranking.length > count ? scoreOf(ranking[count - 1]) : -Infinity;
    const isSettled = ({ own, state }: Entry, place: number): boolean =>
      state.optimal || (place >= count && own + state.upperBound <= floor + MARGIN / 10);
    return this.scored.complete && ranking.every(isSettled);
  }

  /** One graph per candidate that might be among the best `count`. */
  async solveCandidates(count: number): Promise<void> {
    const best = this.entries.slice(0, count);
    for (const entry of this.entries) {
      const { own, state } = entry;
      const minWeight = (best.length < count ? -Infinity : scoreOf(best[count - 1])) - own - MARGIN;
      if (state.upperBound < minWeight) continue;
      if (!state.optimal) {
        if (this.stop.reached()) return;
        if (state.weight < minWeight) state.upperBound = this.scored.graph.refine(state.root, minWeight, this.stop);
        if (state.upperBound < minWeight) continue;
        await this.solveOne(entry, state.weight < minWeight ? { minWeight } : {});
      }
      if (!best.includes(entry)) best.push(entry);
      best.sort((a, b) => scoreOf(b) - scoreOf(a)).length = Math.min(best.length, count);
    }
  }

  /** The best hypothesis of each ion that its first bound does not rule out. */
  contenders(): Entry[] {
    const floor = scoreOf(this.ranking()[0]) - MARGIN;
    const seen = new Set<RootState>();
    return this.entries.filter(
      ({ own, state }) => !seen.has(state) && seen.add(state) && own + state.upperBound >= floor,
    );
  }

  /** One graph for all contenders, which proves the best only. Quick trees for `rivals` of them set the floor. */
  async solveGlobal(rivals: number): Promise<void> {
    for (const entry of this.entries.slice(0, rivals)) await this.solveOne(entry, { method: 'heuristic' });
    const contenders = this.contenders();
    const instance = globalGraph(this.scored, contenders, this.stop);
    if (instance === undefined) return;
    const { edges, upperBound, status } = await this.solve(instance, {});
    const bound = upperBound + (instance.graph.rootScore as number);
    for (const { own, state } of contenders) state.upperBound = Math.min(state.upperBound, bound - own);
    if (edges.length === 0) return;
    const { state } = contenders[edges[0].to - 1];
    offer(state, instance, edges.slice(1));
    state.optimal = status === 'optimal';
    // A candidate that ties with the winner may lead the ranking.
    const leader = this.ranking()[0];
    leader.state.optimal = state.optimal;
  }

  async solveOne(entry: Entry, options: SolveOptions = {}): Promise<void> {
    const instance = candidateGraph(this.scored, entry, this.stop);
    if (instance === undefined) return;
    const { edges, upperBound, status } = await this.solve(instance, options);
    offer(entry.state, instance, edges);
    entry.state.upperBound = Math.min(entry.state.upperBound, upperBound);
    entry.state.optimal = status === 'optimal';
  }

  private solve({ graph }: CandidateGraph, options: SolveOptions): Promise<SolveResult> {
    this.graphsSolved++;
    this.edges += graph.from.length;
    return solveUntil(graph, { ...options, engine: this.engine }, this.stop);
  }
}
