import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createGraph } from '../../lib/graph/create-graph.js';
import { findCycle } from '../../lib/graph/find-cycle.js';
import { generateGraph } from '../../lib/graph/generate.js';
import { smallGraphs } from '../support/graphs.js';

const GOOD = { colors: [0, 1, 7], from: [0, 1], to: [1, 2], weights: [1.5, -2] };

describe('createGraph', () => {
  it('copies plain and typed arrays alike', () => {
    const weights = Float64Array.from(GOOD.weights);
    const graph = createGraph({ ...GOOD, colors: Uint8Array.from(GOOD.colors), weights });
    weights[0] = 9;
    assert.deepEqual(graph, createGraph(GOOD));
    assert.deepEqual([graph.root, graph.colorCount, graph.weights[0]], [0, 8, 1.5]);
  });

  const faults = [
    [{ weights: [1, NaN] }, 'InputError', /weights\[1\], but received NaN/],
    [{ weights: [-Infinity, 1] }, 'InputError', /weights\[0\]/],
    [{ weights: ['1', 1] }, 'InputError', /weights\[0\]/],
    [{ to: [1, 3] }, 'InputError', /vertex from 0 to 2 for to\[1\], but received 3/],
    [{ from: [0.5, 1] }, 'InputError', /from\[0\]/],
    [{ from: [2 ** 32, 1] }, 'InputError', /from\[0\]/],
    [{ colors: [0, -1, 1] }, 'InputError', /colors\[1\]/],
    [{ root: 3 }, 'InputError', /root/],
    [{ to: [1] }, 'InputError', /lengths are 2, 1 and 2/],
    [{ colors: [] }, 'InputError', /no vertices/],
    [{ from: [2, 1] }, 'InputError', /cycle: 1 → 2 → 1/],
    [{ from: [0, 2] }, 'InputError', /cycle: 2 → 2/],
    [{ colors: '012' }, 'OptionError', /array/],
    [{ from: undefined }, 'OptionError', /from/],
    [{ from: new Array(2 ** 30) }, 'LimitError', /limit is 20000000/],
  ];
  for (const [change, name, message] of faults) {
    it(`refuses with ${message}`, () => assert.throws(() => createGraph({ ...GOOD, ...change }), { name, message }));
  }

  it('finds a real cycle once an edge is doubled backwards, and none before', () => {
    const property = fc.property(smallGraphs(), fc.nat(), (graph, pick) => {
      assert.equal(findCycle(graph.colors.length, graph), undefined);
      if (graph.from.length === 0) return;
      const from = Int32Array.of(...graph.from, graph.to[pick % graph.to.length]);
      const to = Int32Array.of(...graph.to, graph.from[pick % graph.to.length]);
      const cycle = findCycle(graph.colors.length, { from, to });
      for (const [step, edge] of cycle.entries()) assert.equal(to[edge], from[cycle[(step + 1) % cycle.length]]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('generateGraph', () => {
  const positiveShare = ({ weights }) => weights.filter((weight) => weight > 0).length / weights.length;

  it('depends on the seed alone', () => {
    assert.deepEqual(generateGraph({ seed: 5 }), generateGraph({ seed: 5 }));
    assert.notDeepEqual(generateGraph({ seed: 5 }).weights, generateGraph({ seed: 6 }).weights);
  });

  it('makes valid graphs of the size asked for', () => {
    for (const [vertices, colors] of [
      [2, 2],
      [30, 2],
      [30, 30],
      [2000, 100],
    ]) {
      const graph = generateGraph({ vertices, colors, edges: 30_000 });
      assert.deepEqual(createGraph(graph), graph);
      assert.deepEqual([graph.colors.length, new Set(graph.colors).size], [vertices, colors]);
      if (vertices === 2000) assert.ok(Math.abs(graph.from.length - 30_000) < 1500);
    }
  });

  it('gives few positive weights, and more with a bonus', () => {
    assert.ok(positiveShare(generateGraph()) > 0 && positiveShare(generateGraph()) < 0.03);
    assert.ok(positiveShare(generateGraph({ bonus: 4 })) > 0.1);
  });

  it('refuses sizes that make no sense', () => {
    for (const options of [{ vertices: 1 }, { vertices: 5, colors: 6 }, { edges: 1e9 }, { seed: 0.5 }, null]) {
      assert.throws(() => generateGraph(options), { name: 'OptionError' });
    }
  });
});
