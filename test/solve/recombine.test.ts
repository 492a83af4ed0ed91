import assert from 'node:assert/strict';
import { verifyTree } from '../../lib/graph/verify-tree.js';
import { Recombiner } from '../../lib/solve/recombine.js';
import { randomGraph, seededRandom } from '../support/graphs.js';

function randomTree({ colors, from, to, root }, random) {
  const [held, used, tree] = [new Set([root]), new Set(), []];
  for (let tries = 0; tries < 3 * to.length; tries++) {
    const edge = Math.floor(to.length * random());
    if (!held.has(from[edge]) || to[edge] === root || used.has(colors[to[edge]])) continue;
    held.add(to[edge]);
    used.add(colors[to[edge]]);
    tree.push(edge);
  }
  return tree;
}

describe('recombining two trees', () => {
  it('gives a colourful tree that is as heavy as both, and often heavier', () => {
    let heavier = 0;
    for (let seed = 0; seed < 500; seed++) {
      const [graph, random] = [randomGraph(seed, { vertices: 20 }), seededRandom(seed)];
      const recombiner = new Recombiner(graph);
      for (let pair = 0; pair < 2; pair++) {
        const trees = [randomTree(graph, random), randomTree(graph, random)];
        const best = Math.max(...trees.map((tree) => verifyTree(graph, tree).weight));
        const { weight } = verifyTree(graph, recombiner.combine(...trees));
        assert.ok(weight >= best - 1e-9, `seed ${seed}`);
        heavier += Number(weight > best + 1e-9);
      }
    }
    assert.ok(heavier > 50, `${heavier} were heavier`);
  });
});
