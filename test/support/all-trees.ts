import { seededRandom } from './graphs.js';

const keyOf = (vertices) => [...vertices].sort((a, b) => a - b).join();

/** Every set of vertices that a colourful tree spans, with the weight of its heaviest tree; heaviest first. */
export function allTrees({ colors, from, to, weights, root }, { require = [], exclude = [] } = {}) {
  const others = [...colors.keys()].filter((vertex) => vertex !== root);
  const groups = [...new Set(others.map((vertex) => colors[vertex]))].map((color) =>
    others.filter((vertex) => colors[vertex] === color),
  );
  const edgesInto = Array.from(colors, (_, vertex) => [...to.keys()].filter((edge) => to[edge] === vertex));
  const isChosen = new Uint8Array(colors.length);
  const chosen = [];
  const trees = [];
  isChosen[root] = 1;

  function weigh() {
    if (require.some((vertex) => !isChosen[vertex]) || exclude.some((vertex) => isChosen[vertex])) return;
    let weight = 0;
    for (const vertex of chosen) {
      let best = -Infinity;
      for (const edge of edgesInto[vertex]) if (isChosen[from[edge]] && weights[edge] > best) best = weights[edge];
      if (best === -Infinity) return;
      weight += best;
    }
    trees.push({ vertices: [...chosen], weight });
  }

  function choose(group) {
    if (group === groups.length) return weigh();
    choose(group + 1);
    for (const vertex of groups[group]) {
      isChosen[vertex] = 1;
      chosen.push(vertex);
      choose(group + 1);
      chosen.pop();
      isChosen[vertex] = 0;
    }
  }
  choose(0);
  return trees.sort((a, b) => b.weight - a.weight);
}

/** Up to three required and two excluded vertices, which may repeat, clash or be the root. */
export function randomConstraints(seed, { colors }) {
  const random = seededRandom(seed + 77);
  const some = (most) =>
    Array.from({ length: Math.floor((most + 1) * random()) }, () => Math.floor(colors.length * random()));
  return { require: some(3), exclude: some(2) };
}

/** The rounding errors of the plain sums above, which may cancel. */
function noiseOf({ weights }) {
  return 1e-14 * (1 + weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0));
}

const toleranceOf = (weight) => Math.max(1e-6, 1e-9 * Math.abs(weight));

/** What is wrong with a result of `bestTrees`, given all trees; undefined if nothing is. It need not be finished. */
export function faultOfRanking(graph, { status, trees, upperBound }, all, count) {
  const noise = noiseOf(graph);
  const keys = trees.map(({ edges }) => keyOf(edges.map(({ to }) => to)));
  if (new Set(keys).size < keys.length || keys.length > count) return 'a set repeats, or there are too many';
  if (trees.some(({ weight }, rank) => weight > trees[rank - 1]?.weight + noise)) return 'the trees are out of order';
  const lightest = Math.min(upperBound, trees.at(-1)?.weight ?? Infinity) - 2 * noise;
  const weightOf = new Map(all.filter(({ weight }) => weight >= lightest).map((t) => [keyOf(t.vertices), t.weight]));
  for (const [rank, key] of keys.entries()) {
    if (!(Math.abs(weightOf.get(key) - trees[rank].weight) <= noise)) return `tree ${rank} is not the best on its set`;
    weightOf.delete(key);
  }
  const [missed = -Infinity] = weightOf.values();
  if (missed > upperBound + noise) return `a tree of ${missed} is above the bound ${upperBound}`;
  if (status === 'time-limit') return undefined;
  if (status !== (all.length === 0 ? 'infeasible' : 'optimal')) return `the status is ${status}`;
  if (trees.length !== Math.min(count, all.length)) return `${trees.length} trees of ${all.length}`;
  const last = trees.length < count ? -Infinity : trees.at(-1).weight + toleranceOf(trees.at(-1).weight);
  return upperBound > last + noise ? `the bound ${upperBound} is called optimal` : undefined;
}

/** The same for a result of `solve` under constraints, whose bound holds for its own tree too. */
export function faultOfConstrained(graph, { status, weight, upperBound }, all) {
  const noise = noiseOf(graph);
  const optimum = all[0]?.weight ?? -Infinity;
  if (weight > optimum + noise || upperBound < optimum - noise) return `${optimum} is not in ${weight}..${upperBound}`;
  if (status === 'time-limit') return undefined;
  if (status !== (all.length === 0 ? 'infeasible' : 'optimal')) return `the status is ${status}`;
  return upperBound > weight + toleranceOf(weight) + noise ? `${weight}..${upperBound} is called optimal` : undefined;
}
