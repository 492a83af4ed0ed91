import fc from 'fast-check';

/**
 * Small acyclic graphs with everything that the solver must take: ties, zeros, parallel edges, edges within a colour,
 * unreachable vertices, unused colours, any numbering, and (half of the time) colours that admit no order.
 */
export function smallGraphs({ vertices = 11, scale = 1 } = {}) {
  return fc.integer().map((seed) => randomGraph(seed, { vertices, scale }));
}

/** A seeded stream of numbers in [0, 1). */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) ^ 0x5bd1e995;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d);
    const result = Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39);
    return ((result ^ (result >>> 15)) >>> 0) / 2 ** 32;
  };
}

export function randomGraph(seed, { vertices = 11, scale = 1, ordered = undefined } = {}) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const shuffled = (count) =>
    Array.from({ length: count }, (_, index) => [random(), index])
      .sort((a, b) => a[0] - b[0])
      .map(([, index]) => index);

  const vertexCount = Math.max(1 + below(vertices), 1 + below(vertices));
  const colorCount = 1 + Math.max(below(vertexCount), below(vertexCount));
  const levels = Array.from({ length: vertexCount }, () => below(colorCount));
  if (ordered ?? random() < 0.5) levels.sort((a, b) => a - b);
  const vertexName = shuffled(vertexCount);
  const colorName = shuffled(colorCount);
  const colors = new Int32Array(vertexCount);
  for (const [rank, level] of levels.entries()) colors[vertexName[rank]] = colorName[level];

  const density = 0.3 + 0.7 * random();
  const steps = [1, 2, 10, 1e6][below(4)];
  const lowest = -1 - 3 * random();
  const edges = [];
  for (let head = 1; head < vertexCount; head++) {
    for (let tail = 0; tail < head; tail++) {
      for (let chance = density; random() < chance; chance = 0.05) {
        const weight = (Math.round((lowest + 5 * random()) * steps) / steps) * scale;
        edges.splice(below(edges.length + 1), 0, [vertexName[tail], vertexName[head], weight]);
      }
    }
  }
  return {
    colors,
    from: Int32Array.from(edges, (edge) => edge[0]),
    to: Int32Array.from(edges, (edge) => edge[1]),
    weights: Float64Array.from(edges, (edge) => edge[2]),
    root: vertexName[random() < 0.9 ? 0 : below(vertexCount)],
    colorCount,
  };
}

/**
 * The optimum, by trying every choice of at most one vertex per colour: each takes its best chosen parent. A leaf that
 * has a colour to itself needs no trying: it is in if it pays.
 */
export function bruteForce({ colors, from, to, weights, root }) {
  const classes = new Map();
  for (const [vertex, color] of colors.entries()) {
    if (vertex !== root) classes.set(color, [...(classes.get(color) ?? []), vertex]);
  }
  const isFree = ([vertex, rival]) => rival === undefined && !from.includes(vertex);
  const freeLeaves = [...classes.values()].filter(isFree).flat();
  const groups = [...classes.values()].filter((group) => !isFree(group));
  const chosen = new Uint8Array(colors.length);
  chosen[root] = 1;
  const edgesInto = Array.from(colors, () => []);
  for (let edge = 0; edge < to.length; edge++) edgesInto[to[edge]].push(edge);

  function bestIn(vertex) {
    let best = -Infinity;
    for (const edge of edgesInto[vertex]) if (chosen[from[edge]] && weights[edge] > best) best = weights[edge];
    return best;
  }

  function weigh() {
    let sum = 0;
    for (const leaf of freeLeaves) sum += Math.max(0, bestIn(leaf));
    for (let vertex = 0; vertex < chosen.length && sum > -Infinity; vertex++) {
      if (chosen[vertex] && vertex !== root) sum += bestIn(vertex);
    }
    return sum;
  }

  function best(group) {
    if (group === groups.length) return weigh();
    let result = best(group + 1);
    for (const vertex of groups[group]) {
      chosen[vertex] = 1;
      result = Math.max(result, best(group + 1));
      chosen[vertex] = 0;
    }
    return result;
  }
  return best(0);
}
