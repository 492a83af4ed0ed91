import assert from 'node:assert/strict';
import fc from 'fast-check';
import { addon } from '../../lib/engine/native/addon.js';
import { createGraph, generateGraph, readGraph, solve } from '../../lib/index.js';
import { bruteForce, randomGraph, seededRandom, smallGraphs } from '../support/graphs.js';
import { conflictGraph, withInstructionSet } from '../support/hard-graphs.js';
import { describeWithShared, ENGINES, sharedPath, sharedTable } from '../support/shared.js';

async function assertExact(graph, options, scale = 1) {
  const optimum = bruteForce(graph);
  const { status, weight, upperBound } = await solve(graph, options);
  const bruteForceError = 1e-14 * (scale + optimum);
  const tolerance = Math.max(1e-6 * Math.min(scale, 1), 1e-9 * optimum) + bruteForceError;
  assert.equal(status, 'optimal');
  assert.ok(Math.abs(weight - optimum) <= tolerance, `weight ${weight}, optimum ${optimum}`);
  assert.ok(upperBound >= optimum - bruteForceError, `bound ${upperBound}, optimum ${optimum}`);
  assert.ok(upperBound <= optimum + tolerance, `bound ${upperBound}, optimum ${optimum}`);
}

function reweighted(graph, change) {
  return { ...graph, weights: graph.weights.map(change) };
}

for (const engine of ENGINES) {
  describe(`the auto method on the ${engine} engine`, () => {
    for (const scale of [1, 1e-9, 1e-3, 1e6, 1e90]) {
      it(`equals brute force with weights scaled by ${scale}`, async () => {
        const property = fc.asyncProperty(smallGraphs({ vertices: 14, scale }), fc.boolean(), (graph, isReduced) =>
          assertExact(graph, { engine, reduce: isReduced ? undefined : 'none' }, scale),
        );
        await fc.assert(property, { seed: 2, numRuns: 500 });
      });
    }

    it('equals brute force where the relaxation is fractional, by branching', async () => {
      let nodes = 0;
      for (let seed = 0; seed < 150; seed++) {
        const graph = conflictGraph(seed, { choices: 5, clauses: 24 });
        await assertExact(graph, { engine }).catch((error) => assert.fail(`seed ${seed}: ${error.message}`));
        nodes += (await solve(graph, { engine })).stats.nodes;
      }
      assert.ok(nodes > 20, `only ${nodes} nodes`);
    });

    it('stays exact with a few enormous weights among ordinary ones', async () => {
      for (let seed = 0; seed < 200; seed++) {
        const random = seededRandom(seed);
        const extremes = [-1e30, -1e9, 1e9, 1e-12];
        const change = (weight) => (random() < 0.1 ? extremes[Math.floor(4 * random())] + weight : weight);
        await assertExact(reweighted(randomGraph(seed), change), { engine });
      }
    });

    it('stays exact where enormous weights cancel within the best tree', async () => {
      for (let seed = 0; seed < 25; seed++) {
        const { colors, from, to, weights, root, colorCount } = randomGraph(seed, { vertices: 8, scale: 0.01 });
        const [top, middle] = [colors.length, colors.length + 1];
        const graph = createGraph({
          colors: [...colors.with(root, colorCount), colorCount + 1, colorCount + 2],
          from: [...from, top, middle],
          to: [...to, middle, root],
          weights: [...weights, -1e15, 1e15],
          root: top,
        });
        const optimum = bruteForce({ colors, from, to, weights, root });
        for (const method of ['auto', 'cuts']) {
          const { status, weight } = await solve(graph, { engine, method });
          assert.equal(status, 'optimal');
          assert.ok(Math.abs(weight - optimum) < 1e-6, `seed ${seed}, ${method}: ${weight}, not ${optimum}`);
        }
      }
    });

    it('hands a maze of near ties to the linear program, rather than branch through it', async () => {
      let handedOver = 0;
      for (const seed of [2000574, 2001126, 2002158]) {
        const random = seededRandom(seed);
        random();
        const nearTies = (weight) => Math.round(weight) + 1e-5 * Math.floor(4 * random());
        const graph = reweighted(randomGraph(seed, { vertices: 70 }), nearTies);
        const { status, weight, stats } = await solve(graph, { engine, reduce: 'none' });
        assert.equal(status, 'optimal');
        assert.ok(Math.abs(weight - (await solve(graph, { engine, method: 'cuts' })).weight) < 1e-6);
        assert.ok(stats.nodes < 200, `${stats.nodes} nodes`);
        handedOver += Number(stats.stages.at(-1).name === 'cuts');
      }
      assert.ok(handedOver > 0);
    });

    it('answers with the root alone when every edge is negative', async () => {
      const graph = createGraph({ colors: [0, 1, 2], from: [0, 1], to: [1, 2], weights: [-1, -2] });
      const { status, weight, upperBound, edges } = await solve(graph, { engine });
      assert.deepEqual(
        { status, weight, upperBound, edges },
        { status: 'optimal', weight: 0, upperBound: 0, edges: [] },
      );
    });
  });
}

describe('the auto method across instruction sets and engines', () => {
  for (const name of addon().instructionSets()) {
    it(`tells apart trees 1e-5 apart under ${name}`, () =>
      withInstructionSet(name, async () => {
        for (let seed = 0; seed < 150; seed++) {
          const random = seededRandom(seed);
          const nearTies = (weight) => Math.round(weight) + 1e-5 * Math.floor(4 * random());
          await assertExact(reweighted(randomGraph(seed, { vertices: 14 }), nearTies), { engine: 'native' });
          await assertExact(reweighted(conflictGraph(seed, { choices: 4, clauses: 12 }), nearTies), {
            engine: 'native',
          });
        }
      }));
  }

  it('takes the same steps to the same tree everywhere', async () => {
    const outcome = async (graph, engine) => {
      const { edges, upperBound, stats } = await solve(graph, { engine });
      return { edges, upperBound, iterations: stats.iterations, nodes: stats.nodes, removed: stats.edgesRemoved };
    };
    for (let seed = 0; seed < 12; seed++) {
      const graph =
        seed < 6
          ? generateGraph({ seed, vertices: 250, colors: 50, bonus: seed % 3 })
          : conflictGraph(seed, { choices: 12, clauses: 60 });
      const expected = await outcome(graph, 'ts');
      for (const name of addon().instructionSets()) {
        assert.deepEqual(await withInstructionSet(name, () => outcome(graph, 'native')), expected, `${seed}, ${name}`);
      }
    }
  });

  it('agrees with the cutting planes where rows are long, and so shed prices and refuse colours', async () => {
    for (let seed = 0; seed < 4; seed++) {
      const graph = generateGraph({ seed, vertices: 300, colors: 100, edges: 6000, bonus: 2 });
      const expected = await solve(graph, { method: 'cuts' });
      const [native, twin] = [await solve(graph, { engine: 'native' }), await solve(graph, { engine: 'ts' })];
      assert.deepEqual([expected.status, native.status, native.stats.rounds], ['optimal', 'optimal', 0]);
      assert.ok(Math.abs(native.weight - expected.weight) < 1e-6, `seed ${seed}`);
      assert.deepEqual([twin.edges, twin.stats.iterations], [native.edges, native.stats.iterations], `seed ${seed}`);
    }
  });

  it('leaves no object behind in the addon', async () => {
    const before = addon().liveHandles();
    const graph = conflictGraph(1, { choices: 20, clauses: 120 });
    assert.ok((await solve(graph, { engine: 'native' })).stats.nodes > 0);
    for (let calls = 1; calls < 40; calls += 3) {
      let seen = 0;
      const onProgress = () => assert.ok(++seen < calls, 'thrown by the caller');
      await solve(graph, { engine: 'native', onProgress }).catch((error) => assert.match(error.message, /the caller/));
    }
    assert.equal(addon().liveHandles(), before);
  });
});

describeWithShared('the auto method on real graphs', () => {
  for (const set of ['paper', 'dense', 'small']) {
    it(`finds the known optima of ${set}, without a linear program`, async () => {
      for (const { file, optimum } of sharedTable('graphs', set, 'expected.tsv')) {
        const graph = await readGraph(sharedPath('graphs', set, file));
        for (const engine of ENGINES) {
          const { status, weight, stats } = await solve(graph, { engine });
          assert.deepEqual([status, stats.rounds], ['optimal', 0], file);
          assert.ok(Math.abs(weight - Number(optimum)) < 1e-6, `${file}: ${weight}`);
        }
      }
    });
  }
});
