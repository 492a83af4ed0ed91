import type { EngineChoice } from '../../engine/engine.js';
import type { Edge } from '../../graph/graph.js';
import type { SolveOptions } from '../../solve/options.js';
import type { SolveResult } from '../../solve/result.js';
import { solveUntil } from '../../solve/solve.js';
import type { Stop } from '../../support/stop.js';
import {
  type CandidateGraph,
  globalGraph,
  MOST_EDGES,
  toCandidateGraph,
  tooManyEdges,
} from '../graph/candidate-graphs.js';
import { ceilingOf, type Entry, type RootState, type ScoredCandidates, scoreOf } from './scored-candidates.js';

/** A candidate is ruled out only if it misses by more than the solver's tolerance and all rounding. */
const MARGIN = 1e-5;
/** A tree this close to its bound is optimal: well within the solver's own tolerance. */
const TIGHT = 1e-8;
/** This many more candidates than are asked for set the first floor. */
const SPARE_STARTERS = 8;

function byScore(a: Entry, b: Entry): number {
  return scoreOf(b) - scoreOf(a) || a.hypothesis - b.hypothesis;
}

function offer(state: RootState, links: ArrayLike<number>, weight: number): void {
  if (weight < state.weight) return;
  state.weight = weight;
  state.links = links;
}

function offerEdges(state: RootState, { vertices }: CandidateGraph, edges: readonly Edge[]): void {
  const links = edges.flatMap(({ from, to }) => [vertices[from], vertices[to]]);
  offer(
    state,
    links,
    edges.reduce((sum, edge) => sum + edge.weight, 0),
  );
}

/** The places of the `count` largest values above −∞, the largest first. */
function largest(values: readonly number[], count: number): number[] {
  const best: number[] = [];
  for (let place = 0; place < values.length; place++) {
    let at = best.length;
    while (at > 0 && values[best[at - 1]] < values[place]) at--;
    if (at >= count || values[place] === -Infinity) continue;
    best.splice(at, 0, place);
    if (best.length > count) best.pop();
  }
  return best;
}

/**
 * Finds the best candidates of a spectrum. Any tree gives its candidate a score, so the k-th best score so far is a
 * floor for the final k-th best, and whatever is bounded below it is ruled out. Bounds come in stages, each tighter and
 * dearer than the last, and the solver sees only what is left when greedy trees have raised the floor.
 */
export class Ranker {
  graphsSolved = 0;
  edges = 0;
  private readonly entries: Entry[] = [];
  private readonly examined: (Entry | undefined)[];
  private readonly best: Entry[] = [];
  private floor = -Infinity;

  constructor(
    private readonly scored: ScoredCandidates,
    private readonly engine: EngineChoice | undefined,
    private readonly stop: Stop,
  ) {
    this.examined = new Array(scored.ceilings.length).fill(undefined);
  }

  /** The `count` best so far, the best first. */
  ranking(count: number): Entry[] {
    return largest(this.entries.map(scoreOf), count)
      .map((place) => this.entries[place])
      .sort(byScore);
  }

  /** No candidate but those listed scores more than `bound`. `isProven` is whether these are the best, in this order. */
  judge(listed: readonly Entry[]): { bound: number; isProven: boolean } {
    const { ceilings, complete } = this.scored;
    const isListed = new Set(listed);
    let bound = -Infinity;
    let open = -Infinity;
    for (let hypothesis = 0; hypothesis < ceilings.length; hypothesis++) {
      const entry = this.examined[hypothesis];
      if (entry !== undefined && isListed.has(entry)) continue;
      const ceiling = entry === undefined ? ceilings[hypothesis] : ceilingOf(entry);
      bound = Math.max(bound, ceiling);
      if (!entry?.state.optimal) open = Math.max(open, ceiling);
    }
    const floor = listed.length > 0 ? scoreOf(listed[listed.length - 1]) : -Infinity;
    return { bound, isProven: complete && open <= floor + MARGIN / 10 && listed.every(({ state }) => state.optimal) };
  }

  entryOf(hypothesis: number): Entry {
    let entry = this.examined[hypothesis];
    if (entry === undefined) {
      entry = this.scored.examine(hypothesis);
      this.examined[hypothesis] = entry;
      this.entries.push(entry);
    }
    return entry;
  }

  /** One graph per candidate that might be among the best `count`. */
  async solveCandidates(count: number): Promise<void> {
    this.growStarters(count);
    // Most of these stay among the best, and their optimal trees give the others a higher floor than greedy ones.
    await this.solveFinalists(count);
    this.growRest(count);
    await this.solveFinalists(count);
  }

  private async solveFinalists(count: number): Promise<void> {
    const finalists = this.entries.filter((entry) => ceilingOf(entry) >= this.floor - MARGIN).sort(byScore);
    for (const entry of finalists) {
      if (ceilingOf(entry) < this.floor - MARGIN) continue;
      if (!entry.state.optimal) {
        if (this.stop.reached()) return;
        await this.solveOne(entry, this.floor - entry.own - MARGIN);
      }
      this.admit(entry, count);
    }
  }

  /** The best hypothesis of each ion that the bounds so far do not rule out. */
  contenders(): Entry[] {
    const { estimates, ceilings } = this.scored;
    for (const hypothesis of largest(estimates, SPARE_STARTERS)) this.entryOf(hypothesis);
    const floor = scoreOf(this.ranking(1)[0]) - MARGIN;
    for (const [hypothesis, ceiling] of ceilings.entries()) if (ceiling >= floor) this.entryOf(hypothesis);
    const ranking = this.entries.toSorted(byScore);
    const seen = new Set<RootState>();
    return ranking.filter(
      (entry) => !seen.has(entry.state) && seen.add(entry.state) && ceilingOf(entry) >= scoreOf(ranking[0]) - MARGIN,
    );
  }

  /** One graph for all contenders, which proves the best only. Greedy trees for the best `rivals` set the floor. */
  async solveGlobal(rivals: number): Promise<void> {
    this.growStarters(rivals);
    this.growRest(rivals);
    if (this.stop.reached()) return;
    const contenders = this.contenders();
    const instance = globalGraph(this.scored, contenders, this.stop);
    if (instance === undefined) return;
    const { edges, upperBound, status } = await this.solve(instance, {});
    const bound = upperBound + (instance.graph.rootScore as number);
    for (const { own, state } of contenders) state.upperBound = Math.min(state.upperBound, bound - own);
    if (edges.length === 0) return;
    const { state } = contenders[edges[0].to - 1];
    offerEdges(state, instance, edges.slice(1));
    if (status !== 'optimal') return;
    state.optimal = true;
    // A candidate that ties with the winner may lead the ranking.
    this.ranking(1)[0].state.optimal = true;
  }

  /** Proves a candidate's best tree, or that none weighs `minWeight`. */
  async solveOne(entry: Entry, minWeight = -Infinity): Promise<void> {
    const { state } = entry;
    const narrowed = this.scored.graph.narrow(state.root, minWeight, MOST_EDGES, this.stop);
    offer(state, narrowed.tree, narrowed.weight);
    if (!narrowed.complete) {
      if (this.stop.reached()) return;
      throw tooManyEdges(1);
    }
    let bound = narrowed.graph === undefined ? -Infinity : narrowed.bound;
    let isSettled = bound < minWeight || bound <= state.weight + TIGHT;
    if (narrowed.graph !== undefined && !isSettled) {
      const instance = toCandidateGraph(this.scored, entry, narrowed.graph);
      const { edges, upperBound, status } = await this.solve(instance, state.weight < minWeight ? { minWeight } : {});
      offerEdges(state, instance, edges);
      bound = Math.min(bound, upperBound);
      isSettled = status !== 'time-limit';
    }
    // Trees outside the narrowed graph weigh less than `minWeight`, or no more than the tree that came with it.
    state.upperBound = Math.min(state.upperBound, Math.max(bound, minWeight, state.weight));
    state.optimal = isSettled && state.weight >= minWeight;
  }

  private growStarters(count: number): void {
    for (const hypothesis of largest(this.scored.estimates, count + SPARE_STARTERS)) this.consider(hypothesis, count);
  }

  /** Gives a greedy tree to every other candidate that its bounds leave a chance, the likeliest first. */
  private growRest(count: number): void {
    const { estimates, ceilings } = this.scored;
    const rest: number[] = [];
    for (let hypothesis = 0; hypothesis < ceilings.length; hypothesis++) {
      const hasChance = ceilings[hypothesis] >= this.floor - MARGIN && ceilings[hypothesis] > -Infinity;
      if (hasChance && this.examined[hypothesis] === undefined) rest.push(hypothesis);
    }
    rest.sort((a, b) => estimates[b] - estimates[a]);
    for (const hypothesis of rest) {
      if (ceilings[hypothesis] < this.floor - MARGIN) continue;
      if (this.stop.reached()) return;
      if (this.scored.refine(hypothesis, this.floor - MARGIN, this.stop) >= this.floor - MARGIN)
        this.consider(hypothesis, count);
    }
  }

  private consider(hypothesis: number, count: number): void {
    const entry = this.entryOf(hypothesis);
    const { own, state } = entry;
    const { graph } = this.scored;
    const minWeight = this.floor - own - MARGIN;
    if (state.upperBound < minWeight) return;
    if (!state.hasGreedyTree) {
      state.upperBound = Math.min(state.upperBound, graph.refine(state.root, minWeight, this.stop));
      if (state.upperBound < minWeight) return;
      const { tree, weight } = graph.narrow(state.root, minWeight, 0, this.stop);
      offer(state, tree, weight);
      state.hasGreedyTree = true;
      state.optimal ||= state.upperBound <= state.weight + TIGHT;
    }
    this.admit(entry, count);
  }

  private admit(entry: Entry, count: number): void {
    const { best } = this;
    if (scoreOf(entry) < this.floor) return;
    if (!best.includes(entry)) best.push(entry);
    best.sort(byScore);
    if (best.length > count) best.pop();
    if (best.length === count) this.floor = scoreOf(best[count - 1]);
  }

  private solve({ graph }: CandidateGraph, options: SolveOptions): Promise<SolveResult> {
    this.graphsSolved++;
    this.edges += graph.from.length;
    return solveUntil(graph, { ...options, engine: this.engine }, this.stop);
  }
}
