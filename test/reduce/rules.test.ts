import assert from 'node:assert/strict';
import { loadEngine } from '../../lib/engine/select.js';
import { generateGraph } from '../../lib/graph/generate.js';
import { KERNEL_INFO, KERNELS } from '../../lib/reduce/commands.js';
import { reduce } from '../../lib/reduce/reduce.js';
import { reduceInstance } from '../../lib/reduce/run.js';
import { Stop } from '../../lib/support/stop.js';
import { ENGINES } from '../support/shared.js';
import { chain, edgesOf, graphOf } from './support.js';

for (const engine of ENGINES) {
  const run = (graph, script) => reduce(graph, { script, engine });

  async function deleted(graph, script) {
    const left = edgesOf((await run(graph, script)).graph);
    return edgesOf(graph).filter((edge) => !left.includes(edge));
  }

  describe(`each bound and rule (${engine})`, () => {
    it('gives the child, forest and strengthened forest bounds', async () => {
      // The two vertices of colour 1 each have the best edge into another colour.
      const rivals = graphOf([0, 1, 1, 2, 3], '0>1:1 0>2:1 1>3:5 1>4:1 2>3:1 2>4:4');
      assert.equal((await run(rivals, 'forest-bound')).upperBound, 10);
      assert.equal((await run(rivals, 'strong-forest-bound')).upperBound, 7);
      const diamond = graphOf([0, 1, 2, 3], '0>1:1 0>2:1 1>3:5 2>3:5');
      assert.equal((await run(diamond, 'child-bound')).upperBound, 12);
      assert.equal((await run(diamond, 'strong-forest-bound')).upperBound, 7);
      assert.equal((await run(diamond, 'unreachable-rule')).upperBound, Infinity);
    });

    it('deletes a branch that gains nothing, and then what hung below it', async () => {
      const graph = graphOf([0, 1, 2, 3], '0>1:-3 1>2:1 1>3:2 0>3:0.5');
      assert.deepEqual(await deleted(graph, 'upper-bound-rule'), ['0>1']);
      assert.deepEqual(await deleted(graph, 'r1'), ['0>1', '1>2', '1>3']);
    });

    it('slides to a sibling, or with anchors to a child of an ancestor, but never on a tie', async () => {
      const graph = graphOf([0, 1, 2, 2, 3, 3], '0>1:1 1>2:1 0>3:2 0>4:1 0>5:2');
      assert.deepEqual(await deleted(graph, 'plain-slide-rule'), ['0>4']);
      assert.deepEqual(await deleted(graph, 'slide-rule'), ['1>2', '0>4']);
      assert.deepEqual(await deleted(graphOf([0, 1, 1], '0>1:1 0>2:1'), 'r3'), []);
    });

    it('deletes an edge that a path dominates', async () => {
      const graph = graphOf([0, 1, 2], '0>1:-1 1>2:5 0>2:1');
      assert.deepEqual(await deleted(graph, 'slide-rule'), []);
      assert.deepEqual(await deleted(graph, 'dominating-path-rule'), ['0>2']);
    });

    it('deletes an edge whose branch could hang from above', async () => {
      const graph = graphOf([0, 1, 2], '0>1:-1 1>2:5 0>2:5');
      assert.deepEqual(await deleted(graph, 'r2'), []);
      assert.deepEqual(await deleted(graph, 'subtree-advantage-rule'), ['0>1']);
    });

    it('deletes an edge whose children need the same colour', async () => {
      const graph = graphOf([0, 1, 2, 3, 4, 4], '0>1:-3 1>2:-1 1>3:-1 2>4:3 3>5:3');
      assert.deepEqual(await deleted(graph, 'child-bound upper-bound-rule'), []);
      assert.deepEqual(await deleted(graph, 'child-bound implied-edge-rule'), ['0>1']);
    });

    it("combines feeders in the caller's numbers, and leaves the root out of it", async () => {
      const graph = graphOf([7, 5, 3, 7], '3>2:-2 3>0:-1 2>1:4 0>1:6', 3);
      const { graph: combined } = await run(graph, 'combine-colors r3');
      assert.deepEqual([...combined.colors], [7, 5, 7, 7]);
      assert.deepEqual(edgesOf(combined), ['3>0', '0>1']);
      assert.equal(combined.root, 3);
    });

    it('gets a tight bound once a huge edge out of reach is gone', async () => {
      const { upperBound } = await run(graphOf([0, 1, 2, 3], '0>1:0.1 2>3:1e30'), 'r1');
      assert.ok(upperBound >= 0.1 && upperBound < 0.1 + 1e-12, String(upperBound));
    });
  });

  describe(`reductions that cannot run (${engine})`, () => {
    it('step aside where the colours admit no order', async () => {
      const { graph, stats } = await run(graphOf([0, 1, 2, 1, 3], '0>1:1 1>2:1 2>3:1 0>4:-1'), 'r3');
      assert.deepEqual(edgesOf(graph), ['0>1', '1>2', '2>3']);
      assert.ok(stats.skipped.includes('slide-rule: the colours admit no order'));
      assert.ok(stats.rules.some(({ name }) => name === 'forest-bound'));
    });

    it('step aside where a table would pass the memory limit', async () => {
      const { graph, stats, upperBound } = await run(
        chain(100_000, (edge) => (edge < 99_990 ? 1 : -1)),
        'r3',
      );
      assert.equal(graph.from.length, 99_990);
      assert.equal(upperBound, 99_990);
      for (const name of ['forest-bound', 'strong-forest-bound', 'anchor-bounds', 'dominating-path-rule']) {
        assert.ok(stats.skipped.includes(`${name}: a table would take more than 256 MiB`), name);
      }
    });

    it('step aside where the implied colours would pass it', async () => {
      const { graph, stats } = await run(
        chain(20_000, (edge) => (edge < 19_999 ? -1 : 1e6)),
        'implied-edge-rule',
      );
      assert.equal(graph.from.length, 20_000);
      assert.ok(stats.skipped.includes('implied-edge-rule: a table would take more than 256 MiB'));
    });
  });

  describe(`a kernel that is stopped halfway (${engine})`, () => {
    const graph = generateGraph({ seed: 3, vertices: 700, colors: 30, bonus: 2 });
    const TABLES = KERNELS.filter((kernel) => KERNEL_INFO[kernel].kind === 'table');

    async function withReducer(work) {
      const kernels = await loadEngine(engine);
      const instance = kernels.load(graph);
      const reducer = kernels.createReducer(instance);
      try {
        for (const kernel of ['forest-bound', ...TABLES]) reducer.run(kernel, new Stop());
        return work(reducer, instance, kernels);
      } finally {
        reducer.dispose();
        instance.dispose();
      }
    }

    it('leaves no table behind for a rule to read', async () => {
      for (const table of TABLES) {
        const reader = KERNELS.find((kernel) => KERNEL_INFO[kernel].reads?.includes(table));
        await withReducer((reducer) => {
          assert.equal(reducer.run(table, new Stop(0)), 'stopped');
          assert.throws(() => reducer.run(reader, new Stop()), /has not been computed/);
        });
      }
    });

    it('deletes only edges that the whole run deletes', async () => {
      const cancelled = new Stop(Infinity, Int32Array.of(1));
      for (const rule of ['slide-rule', 'dominating-path-rule', 'implied-edge-rule']) {
        const leftAfter = (stop, outcome) =>
          withReducer((reducer, instance) => {
            assert.equal(reducer.run(rule, stop), outcome);
            return new Set(instance.arrays().inputEdge);
          });
        const [part, whole] = [await leftAfter(cancelled, 'stopped'), await leftAfter(new Stop(), 'done')];
        assert.ok(
          [...whole].every((edge) => part.has(edge)),
          rule,
        );
      }
    });

    it('has its tables dropped when someone else changes the graph', () =>
      withReducer((reducer, instance, kernels) => {
        assert.ok(reduceInstance(kernels, instance, 'r1', new Stop()).edgesRemoved > 0);
        assert.throws(() => reducer.run('slide-rule', new Stop()), /has not been computed/);
      }));
  });
}
