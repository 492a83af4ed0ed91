import assert from 'node:assert/strict';
import { Worker } from 'node:worker_threads';
import { loadInstance } from '../../../lib/engine/ts/graph/load.js';
import { readGraph } from '../../../lib/formats/graph/read-graph.js';
import { generateGraph } from '../../../lib/graph/generate.js';
import { withModel } from '../../../lib/solve/lp/highs.js';
import { reachablePart } from '../../../lib/solve/lp/network.js';
import { SafeBound } from '../../../lib/solve/lp/safe-bound.js';
import { Search } from '../../../lib/solve/search.js';
import { Stop } from '../../../lib/support/stop.js';
import { bruteForce, randomGraph, seededRandom } from '../../support/graphs.js';
import { describeWithShared, sharedPath, sharedTable } from '../../support/shared.js';
import { assertOptimal, coverGraph, endlessGraph, FLOW_KERNELS, graphOf, run, SOLVERS } from './support.js';

/** Takes no tree, and is settled as soon as the root is split, so that nothing cuts the root's LP short. */
class RootOnly extends Search {
  offer() {
    return false;
  }
  isSettled() {
    return this.stats.nodes > 0;
  }
}

async function rootBound(graph, kernels) {
  return (await run('cuts', graph, { search: new RootOnly(graph, {}, new Stop()), kernels })).stats.lpBound;
}

const NO_CUTS = { separateCuts: ({ colorCount }) => ({ first: new Int32Array(colorCount + 1) }) };

describe('the cuts', () => {
  // Half a unit enters vertex 1, splits over 2 and 3, and joins at 4 as a whole unit.
  const diamond = graphOf(
    [0, 1, 2, 3, 4],
    [
      [0, 1, -4],
      [1, 2, 0],
      [1, 3, 0],
      [2, 4, 5],
      [3, 4, 5],
    ],
  );

  for (const [engine, kernels] of Object.entries(FLOW_KERNELS)) {
    it(`make the LP strictly tighter where a flow splits and joins (${engine})`, async () => {
      assert.ok(Math.abs((await rootBound(diamond, NO_CUTS)) - 3) < 1e-9);
      assert.ok(Math.abs((await rootBound(diamond, kernels)) - 1) < 1e-9);
    });
  }

  it('are not needed for a right answer', async () => {
    for (let seed = 0; seed < 30; seed++) {
      const graph = coverGraph(seed);
      assertOptimal(await run('cuts', graph, { kernels: NO_CUTS }), bruteForce(graph));
    }
  });
});

describeWithShared('the root LP on real graphs', () => {
  const wanted = { paper: /C22H40N7O12|C27H43N6O5PS/, dense: /0033|0345/ };
  for (const [folder, pattern] of Object.entries(wanted)) {
    it(`reaches cut_lp_bound in ${folder}/`, async () => {
      const rows = sharedTable('graphs', folder, 'expected.tsv').filter(({ file }) => pattern.test(file));
      assert.equal(rows.length, 2);
      for (const row of rows) {
        const bound = await rootBound(await readGraph(sharedPath('graphs', folder, row.file)));
        assert.ok(Math.abs(bound - Number(row.cut_lp_bound)) < 2e-6, `${row.file}: ${bound}`);
      }
    });
  }
});

describe('the safe bound', () => {
  it('holds for any multipliers', () => {
    for (let seed = 0; seed < 400; seed++) {
      const graph = randomGraph(seed);
      const random = seededRandom(seed + 1);
      const network = reachablePart(loadInstance(graph), new Stop());
      const vertices = [...network.color.keys()].slice(1);
      const multipliers = vertices.flatMap((tail) => {
        const color = 1 + Math.floor(random() * (network.colorCount - 1));
        const members = vertices.filter((vertex) => network.color[vertex] !== color && random() < 0.4);
        const value = () => [random(), random(), 0.1 * random(), -1, NaN, Infinity][Math.floor(6 * random())];
        return [
          { row: { color, members }, value: value() },
          { row: { color, tail }, value: value() },
        ];
      });
      const bound = new SafeBound(network, new Stop()).evaluate(multipliers, new Uint8Array(network.color.length));
      assert.ok(bound >= bruteForce(graph), `seed ${seed}`);
    }
  });
});

describe('stopping', () => {
  const hard = endlessGraph();

  function assertStopped(search) {
    assert.equal(search.status(), 'time-limit');
    assert.ok(search.weight > 0.3 * search.upperBound, `${search.weight} of ${search.upperBound}`);
  }

  /** Counts polls instead of time, so that every place where a solver can stop gets its turn. */
  class StopAfter extends Stop {
    constructor(public polls) {
      super();
    }
    reached() {
      return this.polls-- <= 0;
    }
  }

  it('leaves a valid bound, wherever it strikes', async () => {
    for (let seed = 0; seed < 6; seed++) {
      const graph = coverGraph(seed);
      const optimum = bruteForce(graph);
      for (let polls = 0; polls < 40; polls++) {
        const search = await run(polls % 2 ? 'cuts' : 'priced', graph, { stop: new StopAfter(polls) });
        assert.ok(search.upperBound >= optimum);
        if (search.status() === 'optimal') assertOptimal(search, optimum);
      }
    }
  });

  for (const solver of Object.keys(SOLVERS)) {
    it(`${solver} returns a tree and a bound at its time limit`, async () => {
      assertStopped(await run(solver, hard, { stop: new Stop(0.4) }));
    });

    it(`${solver} is cancelled from another thread`, async () => {
      const cancel = new Int32Array(new SharedArrayBuffer(4));
      const code = "setTimeout(() => Atomics.store(require('worker_threads').workerData, 0, 1), 300)";
      new Worker(code, { eval: true, workerData: cancel, execArgv: [] });
      assertStopped(await run(solver, hard, { stop: new Stop(Infinity, cancel) }));
    });
  }
});

describe('HiGHS', () => {
  it('is not given a classic model that cannot fit', async () => {
    const graph = generateGraph({ vertices: 1200, colors: 100, bonus: 3 });
    await assert.rejects(run('classic', graph), { name: 'LimitError', message: /non-zeros/ });
  });

  it('is kept from solve to solve, and its models are disposed of', async () => {
    const [first, model] = await withModel((guard, highs) => [highs, guard((model) => model)]);
    assert.ok(model.disposed);
    assert.equal(await withModel((_, highs) => highs), first);
  });

  it('is loaded anew after a trap, even for a solve that was already waiting', async () => {
    let broken = {};
    const trapped = withModel((guard, highs) => {
      broken = highs;
      guard(() => {
        throw new WebAssembly.RuntimeError('unreachable');
      });
    });
    const waiting = withModel((_, highs) => highs);
    await assert.rejects(trapped, { code: 'internal' });
    assert.notEqual(await waiting, broken);
    assertOptimal(await run('cuts', coverGraph(1)), bruteForce(coverGraph(1)));
  });
});
