import { bestTreesUntil } from '../../lib/solve/best/best-trees.js';
import { THRESHOLDS } from '../../lib/solve/dual/thresholds.js';
import { solveWithThresholds } from '../../lib/solve/solve.js';
import { Stop } from '../../lib/support/stop.js';
import { randomGraph, seededRandom } from './graphs.js';
import { conflictGraph } from './hard-graphs.js';

/** Thresholds that send small graphs down the paths of large ones. A window of 0 splits after every round. */
export const FORCED = {
  'as shipped': {},
  'early splits': { window: 0 },
  'a dive before the first split': { window: 0, edgesPerColorToDive: 0 },
  'little memory': { window: 0, keptBytes: 30_000 },
  'no memory': { window: 1, keptBytes: 0 },
  'stuck subproblems': { window: 0, lastPatience: 0 },
  'the route of sparse graphs': { sparseColors: 0 },
  'the heuristic of large graphs': { smallEdges: 0 },
};

export function solveForced(graph, options, forced, stop = new Stop()) {
  return solveWithThresholds(graph, options, stop, { ...THRESHOLDS, ...forced });
}

export function rankForced(graph, options, forced, stop = new Stop()) {
  return bestTreesUntil(graph, options, stop, { ...THRESHOLDS, ...forced });
}

/** Runs out after so many looks at the clock, and so at the same step on every machine. */
export class CountingStop extends Stop {
  constructor(polls) {
    super();
    this.polls = polls;
  }

  secondsLeft() {
    return --this.polls > 0 ? Infinity : 0;
  }
}

const WEIGHTS = [
  (weight) => weight,
  (weight) => Math.round(3 * weight),
  (weight, random) => Math.round(weight) + 1e-5 * Math.floor(4 * random()),
  (weight) => 1e6 * weight,
  (weight) => 2 ** 40 * Math.round(weight) + 1,
];

/** A graph that brute force can solve: random or full of conflicts, with real, whole, nearly tied or huge weights. */
export function variedGraph(seed, conflicts = { choices: 5, clauses: 30 }) {
  const random = seededRandom(seed + 1);
  const graph = random() < 0.5 ? randomGraph(seed, { vertices: 14 }) : conflictGraph(seed, conflicts);
  const change = WEIGHTS[Math.floor(WEIGHTS.length * random())];
  return { ...graph, weights: graph.weights.map((weight) => change(weight, random)) };
}

/** The same, with so few trees that all can be listed. */
export function listableGraph(seed) {
  return variedGraph(seed, { choices: 3, clauses: 7 });
}

/** What is wrong with a result, given the optimum; undefined if nothing is. */
export function faultOf({ status, weight, upperBound }, optimum, method = 'auto') {
  const noise = 1e-14 * (1 + optimum);
  const tolerance = Math.max(1e-6, 1e-9 * optimum) + noise;
  if (weight > optimum + noise || upperBound < optimum - noise) return `${optimum} is not in ${weight}..${upperBound}`;
  if (method === 'heuristic') return undefined;
  if (status !== 'optimal') return `the status is ${status}`;
  return upperBound - weight > tolerance ? `${weight}..${upperBound} is called optimal` : undefined;
}

/** All of a result that must not depend on the engine, the instruction set or the threads. */
export function stepsOf({ edges, trees, upperBound, stats: { iterations, nodes, edgesRemoved } }) {
  return { edges, trees, upperBound, iterations, nodes, edgesRemoved };
}
