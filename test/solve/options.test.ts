import assert from 'node:assert/strict';
import fc from 'fast-check';
import { AbortError, createGraph, generateGraph, OptionError, solve } from '../../lib/index.js';
import { solveUntil } from '../../lib/solve/solve.js';
import { Stop } from '../../lib/support/stop.js';
import { bruteForce, smallGraphs } from '../support/graphs.js';
import { conflictGraph } from '../support/hard-graphs.js';
import { ENGINES } from '../support/shared.js';

const anyGraph = fc.oneof(
  smallGraphs({ vertices: 13 }),
  fc.nat().map((seed) => conflictGraph(seed, { choices: 5, clauses: 24 })),
);

function assertBrackets({ weight, upperBound }, optimum) {
  assert.ok(weight <= optimum + 1e-9 && upperBound >= optimum - 1e-9, `${weight} ≤ ${optimum} ≤ ${upperBound}`);
  assert.ok(Number.isFinite(upperBound));
}

/** A deadline that passes at a given poll, so that every place of interruption is tried without a clock. */
class StopAtPoll extends Stop {
  constructor(private polls) {
    super();
  }

  secondsLeft() {
    return this.polls-- > 0 ? Infinity : 0;
  }
}

for (const engine of ENGINES) {
  describe(`options of solve on the ${engine} engine`, () => {
    it('minWeight gives the optimum if that reaches it, and otherwise a bound below it', async () => {
      const offsets = fc.constantFrom(-5, -1e-5, -1e-9, 1e-5, 0.3, 50);
      const property = fc.asyncProperty(anyGraph, offsets, async (graph, offset) => {
        const optimum = bruteForce(graph);
        const result = await solve(graph, { engine, minWeight: optimum + offset });
        assertBrackets(result, optimum);
        assert.equal(result.status, offset > 0 ? 'below-min-weight' : 'optimal');
        assert.ok(offset > 0 ? result.upperBound < optimum + offset : result.weight > optimum - 1e-6);
      });
      await fc.assert(property, { seed: 3, numRuns: 500 });
    });

    it('minWeight and gap save work', async () => {
      const graph = generateGraph({ seed: 2, vertices: 400, colors: 70, bonus: 2 });
      const full = await solve(graph, { engine });
      for (const [options, status] of [
        [{ minWeight: 1.1 * full.weight }, 'below-min-weight'],
        [{ gap: 0.1 }, 'within-gap'],
      ]) {
        const result = await solve(graph, { engine, ...options });
        assert.equal(result.status, status);
        assert.ok(result.stats.iterations < full.stats.iterations);
      }
    });

    it('gap keeps its promise, and claims optimality only with a proof', async () => {
      const property = fc.asyncProperty(anyGraph, fc.constantFrom(0.01, 0.2, 2), async (graph, gap) => {
        const result = await solve(graph, { engine, gap });
        assertBrackets(result, bruteForce(graph));
        assert.ok(result.upperBound <= result.weight * (1 + gap) + 1e-6);
        assert.equal(result.status, result.upperBound - result.weight <= 1e-6 ? 'optimal' : 'within-gap');
      });
      await fc.assert(property, { seed: 4, numRuns: 300 });
    });

    it('the heuristic brackets the optimum, and comes close on a fragmentation-like graph', async () => {
      const property = fc.asyncProperty(anyGraph, async (graph) => {
        const result = await solve(graph, { engine, method: 'heuristic' });
        assert.equal(result.status, 'heuristic');
        assertBrackets(result, bruteForce(graph));
      });
      await fc.assert(property, { seed: 5, numRuns: 300 });
      const graph = generateGraph({ seed: 3, vertices: 400, colors: 70, bonus: 1 });
      const { weight } = await solve(graph, { engine });
      assert.ok((await solve(graph, { engine, method: 'heuristic' })).weight > 0.95 * weight);
    });

    it('has a valid tree and bound wherever the time runs out', async () => {
      let interrupted = 0;
      for (let seed = 0; seed < 12; seed++) {
        const graph = conflictGraph(seed, { choices: 6, clauses: 40 });
        const optimum = bruteForce(graph);
        for (let polls = 0, status; status !== 'optimal'; polls += 1 + (polls >> 3)) {
          const result = await solveUntil(graph, { engine }, new StopAtPoll(polls));
          assertBrackets(result, optimum);
          status = result.status;
          if (status === 'optimal') assert.ok(result.weight > optimum - 1e-6);
          else assert.equal(status, 'time-limit');
          interrupted += Number(status === 'time-limit' && result.stats.nodes > 0);
        }
      }
      assert.ok(interrupted > 0, 'no run was interrupted while branching');
    });

    it('reports progress that only ever improves, up to the result', async () => {
      const reports = [];
      const graph = conflictGraph(1, { choices: 20, clauses: 120 });
      const result = await solve(graph, { engine, onProgress: (progress) => reports.push(progress) });
      assert.ok(reports.length > 3);
      for (const [index, report] of reports.entries()) {
        assertBrackets(report, result.weight);
        const before = reports[index - 1] ?? report;
        assert.ok(report.weight >= before.weight && report.upperBound <= before.upperBound + 1e-6);
      }
      assert.ok(reports.at(-1).upperBound - reports.at(-1).weight <= 1e-6);
      assert.deepEqual(
        result.stats.stages.map(({ name }) => name),
        ['load', 'dual', 'branch'],
      );
    });

    it('throws an AbortError once cancelled', async () => {
      const cancel = new Int32Array(new SharedArrayBuffer(4));
      const onProgress = () => Atomics.store(cancel, 0, 1);
      const graph = conflictGraph(1, { choices: 20, clauses: 120 });
      await assert.rejects(solveUntil(graph, { engine, onProgress }, new Stop(Infinity, cancel)), AbortError);
    });

    it('needs no table of vertices × colours', async () => {
      const leaves = Array.from({ length: 7000 }, (_, index) => index + 1);
      const weights = leaves.map((leaf) => (leaf % 3) + 0.5);
      const graph = createGraph({ colors: [0, ...leaves], from: leaves.map(() => 0), to: leaves, weights });
      for (const method of ['auto', 'heuristic']) {
        const { weight, upperBound, stats } = await solve(graph, { engine, method });
        assert.deepEqual([weight, stats.skipped, stats.rounds], [weights.reduce((sum, each) => sum + each), [], 0]);
        assert.ok(upperBound < weight + 1e-3);
      }
    });
  });
}

describe('wrong calls of solve', () => {
  const graph = generateGraph({ vertices: 10 });
  for (const options of [
    { method: 'fast' },
    { timeLimit: -1 },
    { gap: '1' },
    { minWeight: NaN },
    { onProgress: 1 },
    { threads: 0 },
    { threads: 1.5 },
  ]) {
    it(`names the option in ${JSON.stringify(options)}`, () =>
      assert.rejects(solve(graph, options), { name: OptionError.name, message: new RegExp(Object.keys(options)[0]) }));
  }

  it('points to createGraph when given plain arrays', () =>
    assert.rejects(solve({ colors: [0], from: [], to: [], weights: [] }), /createGraph/));

  for (const engine of ENGINES) {
    it(`refuses a graph that was damaged after its check, on the ${engine} engine`, async () => {
      await assert.rejects(solve({ ...graph, to: graph.to.with(0, 99) }, { engine }), /out of range/);
      await assert.rejects(solve({ ...graph, weights: graph.weights.with(0, NaN) }, { engine }), /out of range/);
    });
  }
});
