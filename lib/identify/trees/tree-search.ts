import type { Choices, ScoredGraph } from '../../engine/chemistry-kernels.js';
import type { EngineChoice } from '../../engine/engine.js';
import type { Edge } from '../../graph/graph.js';
import type { SolveOptions } from '../../solve/options.js';
import type { SolveResult } from '../../solve/result.js';
import { solveUntil } from '../../solve/solve.js';
import { largest } from '../../support/largest.js';
import type { Stop } from '../../support/stop.js';
import type { Bounds } from '../bounds/bounds.js';
import { Tally } from '../scoring/tally.js';
import {
  type CandidateGraph,
  extractGraph,
  globalGraph,
  MOST_EDGES,
  toCandidateGraph,
  tooManyEdges,
} from './candidate-graphs.js';
import { boundOf, type Entry, type KnownTree, Proof, scoreOf } from './proof.js';

/** This many more candidates than are asked for set the first floor. */
const SPARE_STARTERS = 8;

function byScore(a: Entry, b: Entry): number {
  return scoreOf(b) - scoreOf(a) || a.candidate - b.candidate;
}

function offer(tree: KnownTree, links: ArrayLike<number>, weight: number): void {
  if (weight < tree.weight) return;
  tree.weight = weight;
  tree.links = links;
}

function offerEdges(tree: KnownTree, { vertices }: CandidateGraph, edges: readonly Edge[]): void {
  const weight = edges.reduce((sum, edge) => sum + edge.weight, 0);
  offer(
    tree,
    edges.flatMap(({ from, to }) => [vertices[from], vertices[to]]),
    weight,
  );
}

/**
 * Finds the best candidates of a spectrum. Any tree gives its candidate a score, so the k-th best score so far is a
 * floor for the final k-th best, and whatever is bounded below it is ruled out. Bounds come in steps, each tighter and
 * dearer than the last, and the solver sees only what is left when greedy trees have raised the floor.
 */
export class TreeSearch {
  readonly proof: Proof;
  graphsSolved = 0;
  edges = 0;
  private readonly entries: Entry[] = [];
  private readonly entryAt: (Entry | undefined)[];
  /** Per candidate without an entry: a bound on its score. */
  private readonly open: number[];
  /** Per root. Few of those with choices need a tree. */
  private readonly choices: (Choices | undefined)[];
  private readonly trees: (KnownTree | undefined)[];
  private readonly tally: Tally;
  private readonly best: Entry[] = [];
  private cutoff = -Infinity;

  constructor(
    readonly bounds: Bounds,
    readonly graph: ScoredGraph,
    private readonly engine: EngineChoice | undefined,
    private readonly stop: Stop,
  ) {
    this.proof = new Proof(bounds);
    this.open = bounds.own.map((own, candidate) => own + bounds.tree[candidate]);
    this.entryAt = new Array(this.open.length).fill(undefined);
    this.choices = new Array(bounds.scene.explained.peaks.length).fill(undefined);
    this.trees = new Array(this.choices.length).fill(undefined);
    this.tally = new Tally(bounds.scene.conditions.model.weights);
  }

  /** The `count` best so far, the best first, each with a verified tree. */
  ranking(count: number): Entry[] {
    const ranking = largest(this.entries, count, byScore);
    for (const { tree } of ranking) this.proof.verify(tree);
    return ranking;
  }

  /** No candidate that was seen and is not listed scores more. */
  boundBeside(listed: readonly Entry[]): number {
    const isListed = new Set(listed);
    return this.entryAt.reduce((bound, entry, candidate) => {
      if (entry === undefined) return Math.max(bound, this.open[candidate]);
      return isListed.has(entry) ? bound : Math.max(bound, boundOf(entry));
    }, -Infinity);
  }

  /** Gives a candidate its own score and a first tree. */
  examine(candidate: number): Entry {
    const known = this.entryAt[candidate];
    if (known !== undefined) return known;
    const choices = this.choicesOf(this.bounds.scene.candidates.rootOf[candidate]);
    return this.enter(candidate, this.cheapScore(candidate, choices) + this.costlyScore(candidate, choices));
  }

  /** Gives an entry a greedy tree, unless a closer bound shows that it scores less than `cutoff`. */
  grow(entry: Entry, cutoff = -Infinity): Entry {
    const { own, tree } = entry;
    if (tree.hasGrown || tree.bound < cutoff - own) return entry;
    tree.bound = Math.min(tree.bound, this.graph.refine(tree.root, cutoff - own, this.stop));
    if (tree.bound < cutoff - own) return entry;
    const greedy = this.graph.narrow(tree.root, cutoff - own, 0, this.stop);
    offer(tree, greedy.tree, greedy.weight);
    tree.hasGrown = true;
    return entry;
  }

  /** Sets the first floor for the best `count`. */
  growLikeliest(count: number, tried = count + SPARE_STARTERS): void {
    for (const candidate of this.likeliest(tried)) this.admit(this.grow(this.examine(candidate), this.cutoff), count);
  }

  /** One graph per candidate that might be among the best `count`. */
  async solveCandidates(count: number): Promise<void> {
    this.growLikeliest(count);
    // Most of these stay among the best, and their optimal trees give the others a higher floor than greedy ones.
    await this.solveFinalists(count);
    this.growRest(count);
    await this.solveFinalists(count);
  }

  /** The best candidate of each ion that the bounds so far do not rule out. There must be a candidate. */
  contenders(): Entry[] {
    const cutoff = (): number => this.proof.cutoff(scoreOf(largest(this.entries, 1, byScore)[0]));
    for (const candidate of this.likeliest(SPARE_STARTERS)) this.examine(candidate);
    const first = cutoff();
    for (const [candidate, bound] of this.open.entries()) if (bound >= first) this.examine(candidate);
    const [seen, last] = [new Set<KnownTree>(), cutoff()];
    return this.entries
      .toSorted(byScore)
      .filter((entry) => !seen.has(entry.tree) && seen.add(entry.tree) && boundOf(entry) >= last);
  }

  /** One graph for all contenders, which proves the best only. Greedy trees for the best `count` set the floor. */
  async solveGlobal(count: number): Promise<void> {
    this.growLikeliest(count);
    this.growRest(count);
    if (this.stop.reached()) return;
    const contenders = this.contenders();
    const subgraph = extractGraph(this.graph, contenders, this.stop);
    if (subgraph === undefined) return;
    const instance = globalGraph(this.bounds.scene, contenders, subgraph);
    const { edges, upperBound } = await this.solve(instance, {});
    const bound = upperBound + (instance.graph.rootScore as number);
    for (const { own, tree } of contenders) tree.bound = Math.min(tree.bound, bound - own);
    if (edges.length > 0) offerEdges(contenders[edges[0].to - 1].tree, instance, edges.slice(1));
  }

  /** Finds a candidate's best tree, or that none weighs `minWeight`. */
  async solveOne(entry: Entry, minWeight = -Infinity): Promise<void> {
    const { tree } = entry;
    if (this.proof.isOptimal(tree) || this.stop.reached()) return;
    const narrowed = this.graph.narrow(tree.root, minWeight, MOST_EDGES, this.stop);
    offer(tree, narrowed.tree, narrowed.weight);
    if (!narrowed.complete) {
      if (this.stop.reached()) return;
      throw tooManyEdges(1);
    }
    // Trees outside the narrowed graph weigh less than `minWeight`, or no more than the tree that came with it.
    const lower = (bound: number): void => {
      tree.bound = Math.min(tree.bound, Math.max(bound, minWeight, tree.weight));
    };
    lower(narrowed.graph === undefined ? -Infinity : narrowed.bound);
    if (narrowed.graph === undefined || narrowed.bound < minWeight || this.proof.isOptimal(tree)) return;
    const instance = toCandidateGraph(this.bounds.scene, entry, narrowed.graph);
    const { edges, upperBound } = await this.solve(instance, tree.weight < minWeight ? { minWeight } : {});
    offerEdges(tree, instance, edges);
    lower(upperBound);
  }

  private enter(candidate: number, own: number): Entry {
    const entry = { candidate, own, tree: this.treeOf(this.bounds.scene.candidates.rootOf[candidate]) };
    this.entryAt[candidate] = entry;
    this.entries.push(entry);
    return entry;
  }

  private choicesOf(root: number): Choices {
    this.choices[root] ??= this.graph.choose(root);
    return this.choices[root];
  }

  /** At first, every choice that pays hangs from the root. */
  private treeOf(root: number): KnownTree {
    const known = this.trees[root];
    if (known !== undefined) return known;
    const { emphasis, peakOf, firstRoot } = this.bounds.scene.vertices;
    const choices = this.choicesOf(root);
    const links: number[] = [];
    let weight = 0;
    for (let place = 0; place < choices.fragments.length; place++) {
      if (!(choices.edgeScores[place] > 0)) continue;
      links.push(firstRoot + root, choices.fragments[place]);
      weight += emphasis[peakOf[choices.fragments[place]]] * choices.edgeScores[place];
    }
    this.trees[root] = { root, choices, links, weight, bound: choices.treeBound, hasGrown: false };
    return this.trees[root];
  }

  /** A candidate's own score without the costly terms. */
  private cheapScore(candidate: number, choices: Choices): number {
    const { early, terms } = this.bounds;
    return early[candidate] + choices.differences + terms.sumLate(this.tally, candidate, choices.fragments, false);
  }

  private costlyScore(candidate: number, { fragments }: Choices): number {
    return this.bounds.terms.sumLate(this.tally, candidate, fragments, true);
  }

  private likeliest(count: number): number[] {
    const { estimates } = this.bounds;
    return largest([...estimates.keys()], count, (a, b) => estimates[b] - estimates[a]);
  }

  private async solveFinalists(count: number): Promise<void> {
    for (const entry of this.entries.filter((other) => boundOf(other) >= this.cutoff).sort(byScore)) {
      if (boundOf(entry) < this.cutoff) continue;
      await this.solveOne(entry, this.cutoff - entry.own);
      this.admit(entry, count);
    }
  }

  /** Gives a greedy tree to every other candidate that its bounds leave a chance, the likeliest first. */
  private growRest(count: number): void {
    const { open, stop } = this;
    const { estimates, early, late, scene, terms } = this.bounds;
    const rest = [...open.keys()].filter((candidate) => open[candidate] >= this.cutoff && !this.entryAt[candidate]);
    for (const candidate of rest.sort((a, b) => estimates[b] - estimates[a])) {
      if (open[candidate] < this.cutoff) continue;
      if (stop.reached()) return;
      // Each step is dearer than the last, and puts a value in the place of a bound.
      const root = scene.candidates.rootOf[candidate];
      const choices = this.choicesOf(root);
      const treeBound = this.trees[root]?.bound ?? choices.treeBound;
      open[candidate] = early[candidate] + late[candidate] + choices.differences + treeBound;
      if (open[candidate] < this.cutoff) continue;
      const cheap = this.cheapScore(candidate, choices);
      open[candidate] = cheap + terms.costlyBound(candidate, choices.fragments.length) + treeBound;
      if (open[candidate] < this.cutoff) continue;
      const own = cheap + this.costlyScore(candidate, choices);
      open[candidate] = own + treeBound;
      if (open[candidate] >= this.cutoff) this.admit(this.grow(this.enter(candidate, own), this.cutoff), count);
    }
  }

  private admit(entry: Entry, count: number): void {
    const { best } = this;
    if (scoreOf(entry) < this.cutoff) return;
    if (!best.includes(entry)) best.push(entry);
    best.sort(byScore);
    if (best.length > count) best.pop();
    if (best.length === count) this.cutoff = this.proof.cutoff(scoreOf(best[count - 1]));
  }

  private solve({ graph }: CandidateGraph, options: SolveOptions): Promise<SolveResult> {
    this.graphsSolved++;
    this.edges += graph.from.length;
    return solveUntil(graph, { ...options, engine: this.engine }, this.stop);
  }
}
