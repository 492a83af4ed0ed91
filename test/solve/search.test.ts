import assert from 'node:assert/strict';
import { addon } from '../../lib/engine/native/addon.js';
import { AbortError, createGraph, generateGraph, solve } from '../../lib/index.js';
import { solveUntil } from '../../lib/solve/solve.js';
import { Stop } from '../../lib/support/stop.js';
import { endlessGraph } from '../service/support/inputs.js';
import { CountingStop, FORCED, faultOf, solveForced, stepsOf, variedGraph } from '../support/forced-paths.js';
import { bruteForce, seededRandom } from '../support/graphs.js';
import { conflictGraph } from '../support/hard-graphs.js';
import { ENGINES } from '../support/shared.js';

const stagesOf = ({ stats }) => stats.stages.map(({ name }) => name).join();

/** Sparse, with a colour for each vertex, and prizes behind edges that cost. */
function steinerGraph(seed, vertices) {
  const random = seededRandom(seed);
  const input = { colors: Array.from({ length: vertices }, (_, vertex) => vertex), from: [], to: [], weights: [] };
  for (let head = 1; head < vertices; head++) {
    const prize = random() < 0.3 ? 12 : 0;
    for (let parent = 0; parent < 3; parent++) {
      input.from.push(Math.floor(head * random()));
      input.to.push(head);
      input.weights.push(prize - 1 - 6 * random());
    }
  }
  return createGraph(input);
}

describe('the paths of large graphs, forced on small ones', () => {
  const REACHED = {
    'early splits': ({ stats }) => stats.nodes > 4,
    'a dive before the first split': ({ stats }) => stats.nodes > 4,
    'little memory': ({ stats }) => stats.nodes > 4,
    'no memory': ({ stats }) => stats.nodes > 4,
    'stuck subproblems': (result) => stagesOf(result) === 'load,dual,branch,cuts',
    'the route of sparse graphs': (result) => stagesOf(result) === 'load,cuts',
  };
  for (const [name, isReached] of Object.entries(REACHED)) {
    it(`equal brute force, by the same steps on all engines: ${name}`, async () => {
      const handles = addon().liveHandles();
      let reached = 0;
      for (let seed = 0; seed < 150; seed++) {
        const graph = variedGraph(seed);
        const results = [];
        for (const engine of ENGINES) results.push(await solveForced(graph, { engine, threads: 3 }, FORCED[name]));
        assert.equal(faultOf(results[0], bruteForce(graph)), undefined, `seed ${seed}`);
        assert.deepEqual(stepsOf(results.at(-1)), stepsOf(results[0]), `seed ${seed}`);
        reached += Number(isReached(results[0]));
      }
      assert.ok(reached >= 3, `reached ${reached} times`);
      assert.equal(addon().liveHandles(), handles);
    });
  }

  it('bracket the optimum with the heuristic, whose further steps find better trees', async () => {
    let better = 0;
    for (let seed = 0; seed < 60; seed++) {
      const graph = conflictGraph(seed, { choices: 7, clauses: 90 });
      const results = [];
      for (const engine of ENGINES) {
        results.push(
          await solveForced(graph, { engine, method: 'heuristic' }, FORCED['the heuristic of large graphs']),
        );
      }
      assert.equal(faultOf(results[0], bruteForce(graph), 'heuristic'), undefined, `seed ${seed}`);
      assert.deepEqual(stepsOf(results.at(-1)), stepsOf(results[0]), `seed ${seed}`);
      better += Number(results[0].weight > (await solve(graph, { method: 'heuristic' })).weight);
    }
    assert.ok(better > 0);
  });

  it('end where the weights that matter are far larger than the typical one', async () => {
    const graph = variedGraph(199);
    assert.equal(faultOf(await solveForced(graph, {}, FORCED['early splits']), bruteForce(graph)), undefined);
  });

  it('take the same steps through near ties and HiGHS, however the clock jumps, unless a time limit cuts in', async () => {
    const graph = variedGraph(60070);
    const run = (engine, stop) => solveForced(graph, { engine }, {}, stop);
    const expected = stepsOf(await run(ENGINES[0]));
    const { now } = performance;
    let paused = 0;
    performance.now = () => now.call(performance) + 61_000 * paused++;
    try {
      assert.deepEqual(stepsOf(await run('ts', new CountingStop(1e6))), expected);
      const late = await run('ts', new Stop(60));
      assert.equal(late.status, 'time-limit');
      assert.equal(faultOf(late, bruteForce(graph), 'heuristic'), undefined);
    } finally {
      performance.now = now;
    }
  });

  it('keep a valid bound wherever they are stopped', async () => {
    let stopped = 0;
    for (let seed = 0; seed < 120; seed++) {
      const graph = conflictGraph(seed, { choices: 6, clauses: 60 });
      const stop = new CountingStop(1 + seed);
      const forced = FORCED[seed % 4 < 2 ? 'little memory' : 'stuck subproblems'];
      const result = await solveForced(
        graph,
        { engine: ENGINES[seed % 3 === 0 ? ENGINES.length - 1 : 0] },
        forced,
        stop,
      );
      const method = result.status === 'optimal' ? 'auto' : 'heuristic';
      assert.equal(faultOf(result, bruteForce(graph), method), undefined, `seed ${seed}`);
      stopped += Number(result.status === 'time-limit' && result.stats.nodes > 0);
    }
    assert.ok(stopped > 5, `${stopped} were stopped while branching`);
  });
});

for (const engine of ENGINES) {
  describe(`the search on the ${engine} engine`, () => {
    it('lowers its bound step by step while it branches', async () => {
      const bounds = [];
      const onProgress = ({ upperBound }) => bounds.push(upperBound);
      const { weight, stats } = await solve(conflictGraph(1, { choices: 20, clauses: 120 }), { engine, onProgress });
      const rootBound = stats.stages.find(({ name }) => name === 'dual').upperBound;
      assert.ok(new Set(bounds.filter((bound) => bound < rootBound && bound > weight + 1e-3)).size >= 5);
    });

    it('rounds the bound down where all weights are whole, and so needs fewer nodes', async () => {
      const nodes = { whole: 0, scaled: 0 };
      for (let seed = 0; seed < 12; seed += 2) {
        const graph = conflictGraph(seed, { choices: 12, clauses: 60 });
        const onProgress = ({ upperBound }) => assert.ok(Number.isInteger(upperBound));
        const whole = await solve(graph, { engine, onProgress });
        const scaled = await solve({ ...graph, weights: graph.weights.map((weight) => weight / 64) }, { engine });
        assert.deepEqual([whole.weight, whole.upperBound], [64 * scaled.weight, 64 * scaled.weight]);
        nodes.whole += whole.stats.nodes;
        nodes.scaled += scaled.stats.nodes;
      }
      assert.ok(nodes.whole < nodes.scaled, JSON.stringify(nodes));
    });

    it('keeps to minWeight and gap where all weights are whole', async () => {
      for (let seed = 0; seed < 40; seed += 2) {
        const graph = conflictGraph(seed, { choices: 5, clauses: 24 });
        const optimum = bruteForce(graph);
        for (const minWeight of [optimum - 0.5, optimum, optimum + 1e-4, optimum + 0.9999, optimum + 1]) {
          const { status, weight } = await solve(graph, { engine, minWeight });
          if (minWeight <= optimum) assert.deepEqual([status, weight], ['optimal', optimum]);
          else assert.equal(status, 'below-min-weight');
        }
        const { weight, upperBound } = await solve(graph, { engine, gap: 0.05 });
        assert.ok(upperBound >= optimum && upperBound <= 1.05 * weight);
      }
    });

    it('sends a large sparse graph with a colour per vertex to the cutting planes', async () => {
      const graph = steinerGraph(1, 3000);
      const result = await solve(graph, { engine });
      assert.deepEqual([result.status, stagesOf(result)], ['optimal', 'load,cuts']);
      const rough = await solve(graph, { engine, method: 'heuristic' });
      assert.ok(rough.weight > 0.95 * result.weight && rough.upperBound >= result.weight);
    });

    it('finds, with the heuristic, a prize at the end of a long path', async () => {
      const length = 20_000;
      const input = {
        colors: Array.from({ length: length + 1 }, (_, vertex) => vertex),
        from: [],
        to: [],
        weights: [],
      };
      for (let head = 1; head <= length; head++) {
        for (let tail = Math.max(0, head - 3); tail < head; tail++) {
          input.from.push(tail);
          input.to.push(head);
          input.weights.push((head === length ? 2 * length : 0) - (head - tail) ** 2);
        }
      }
      assert.equal((await solve(createGraph(input), { engine, method: 'heuristic' })).weight, length);
    });
  });
}

describe('threads within one solve', () => {
  it('change no step', async () => {
    const graphs = [
      generateGraph({ seed: 1, vertices: 900, colors: 80, edges: 100_000, bonus: 2 }),
      conflictGraph(1, { choices: 20, clauses: 120 }),
    ];
    for (const graph of graphs) {
      const expected = stepsOf(await solve(graph));
      for (const threads of [2, 7]) assert.deepEqual(stepsOf(await solve(graph, { threads })), expected);
    }
  });

  it('stop at the time limit', async () => {
    const { status, weight, upperBound } = await solve(endlessGraph(), { threads: 3, timeLimit: 0.1 });
    assert.equal(status, 'time-limit');
    assert.ok(weight < upperBound);
  });

  it('stop once cancelled', async () => {
    const hard = conflictGraph(1, { choices: 60, clauses: 500 });
    const cancel = new Int32Array(new SharedArrayBuffer(4));
    let reports = 0;
    const onProgress = () => Atomics.store(cancel, 0, Number(++reports > 25));
    await assert.rejects(solveUntil(hard, { threads: 3, onProgress }, new Stop(Infinity, cancel)), AbortError);
  });
});
