import assert from 'node:assert/strict';
import { Stop } from '../../lib/support/stop.js';
import { FLOW_KERNELS } from '../solve/lp/support.js';
import { seededRandom } from '../support/graphs.js';

/** Any digraph, cycles and parallel edges included. Every other seed has capacities that add up exactly. */
function randomSupport(seed) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const vertexCount = 2 + below(seed % 10 === 0 ? 120 : 16);
  const colorCount = 2 + below(vertexCount);
  const edges = { length: below(4 * vertexCount) };
  return {
    colorCount,
    color: Int32Array.from({ length: vertexCount }, (_, vertex) => (vertex === 0 ? 0 : 1 + below(colorCount - 1))),
    from: Int32Array.from(edges, () => (random() < 0.15 ? 0 : below(vertexCount))),
    to: Int32Array.from(edges, () => below(vertexCount)),
    capacity: Float64Array.from(edges, () => (seed % 2 ? random() : below(9) / 8)),
  };
}

/** Shortest augmenting paths, searched from the sinks. Returns the flow and the vertices that still reach a sink. */
function augmentingPaths({ color, from, to, capacity }, target) {
  const residual = Array.from(color, () => new Float64Array(color.length));
  for (const [edge, amount] of capacity.entries()) residual[from[edge]][to[edge]] += amount;
  for (let flow = 0; ; ) {
    const next = new Map([...color.keys()].filter((vertex) => color[vertex] === target).map((sink) => [sink, -1]));
    for (const head of next.keys()) {
      for (const tail of color.keys()) if (!next.has(tail) && residual[tail][head] > 1e-12) next.set(tail, head);
    }
    if (!next.has(0)) return { flow, members: [...next.keys()].filter((vertex) => color[vertex] !== target) };
    const path = [];
    for (let tail = 0; next.get(tail) >= 0; tail = next.get(tail)) path.push([tail, next.get(tail)]);
    const amount = Math.min(...path.map(([tail, head]) => residual[tail][head]));
    for (const [tail, head] of path) {
      residual[tail][head] -= amount;
      residual[head][tail] += amount;
    }
    flow += amount;
  }
}

for (const [engine, { separateCuts }] of Object.entries(FLOW_KERNELS)) {
  describe(`push-relabel (${engine})`, () => {
    it('finds the flows and the smallest sink sides that augmenting paths find', () => {
      let cuts = 0;
      for (let seed = 0; seed < 300; seed++) {
        const support = randomSupport(seed);
        const { color, from, to, capacity } = support;
        const { flow, first, members } = separateCuts(support, 1e-6, new Stop());
        for (let target = 1; target < support.colorCount; target++) {
          const oracle = augmentingPaths(support, target);
          assert.ok(Math.abs(flow[target] - oracle.flow) < 1e-9, `seed ${seed}, colour ${target}`);
          const enters = (edge) => color[to[edge]] === target && color[from[edge]] !== target;
          const demand = capacity.reduce((sum, amount, edge) => (enters(edge) ? sum + amount : sum), 0);
          const expected = oracle.flow < demand - 1e-6 ? oracle.members : [];
          assert.deepEqual(members.slice(first[target], first[target + 1]).sort(), Int32Array.from(expected).sort());
          if (expected.length > 0) cuts++;
        }
      }
      assert.ok(cuts > 300);
    });

    it('gives up when stopped', () => {
      const length = 30_000;
      const path = Int32Array.from({ length }, (_, vertex) => vertex);
      const capacity = new Float64Array(length - 1).fill(1);
      const support = { color: path, colorCount: length, from: path.subarray(0, -1), to: path.subarray(1), capacity };
      assert.equal(separateCuts(support, 1e-6, new Stop(0)).flow.at(-1), 0);
    });
  });
}
