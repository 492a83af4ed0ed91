import assert from 'node:assert/strict';
import fc from 'fast-check';
import { loadEngine } from '../../lib/engine/select.js';
import { bruteForce, smallGraphs } from '../support/graphs.js';

describe('loading a graph into an engine', () => {
  it('gives the same instance on both engines, with the optimum of the input', async () => {
    const [native, ts] = [await loadEngine('native'), await loadEngine('ts')];
    const property = fc.property(smallGraphs(), (graph) => {
      const instance = native.load(graph);
      const arrays = instance.arrays();
      instance.dispose();
      assert.deepEqual(ts.load(graph).arrays(), arrays);
      const from = arrays.head.map((_, edge) => arrays.firstOut.findLastIndex((first) => first <= edge));
      assert.ok(from.every((tail, edge) => tail < arrays.head[edge]));
      const loaded = { colors: arrays.color, from, to: arrays.head, weights: arrays.weight, root: 0 };
      assert.ok(Math.abs(bruteForce(loaded) - bruteForce(graph)) < 1e-9);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
