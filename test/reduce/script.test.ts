import assert from 'node:assert/strict';
import { generateGraph } from '../../lib/graph/generate.js';
import { reduce } from '../../lib/reduce/reduce.js';
import { parseScript } from '../../lib/reduce/script.js';

const graph = generateGraph({ seed: 5, bonus: 1 });

async function callsOf(script) {
  const { stats } = await reduce(graph, { script });
  return Object.fromEntries(stats.rules.map(({ name, calls }) => [name, calls]));
}

describe('the script language', () => {
  it('takes counts, stars and groups, with or without spaces', async () => {
    assert.deepEqual(parseScript('2(child-bound *slide-rule)'), parseScript(' 2 (\n child-bound\t* slide-rule ) '));
    assert.deepEqual(await callsOf('3 ( 2 child-bound forest-bound ) 0 slide-rule'), {
      'child-bound': 6,
      'forest-bound': 3,
    });
    assert.deepEqual(await callsOf('child-bound * upper-bound-rule'), { 'child-bound': 1, 'upper-bound-rule': 2 });
    assert.deepEqual(await callsOf(''), {});
  });

  it('computes missing tables, once for each state of the graph', async () => {
    const calls = await callsOf('slide-rule');
    assert.deepEqual(Object.keys(calls), [
      'anchor-bounds',
      'forest-bound',
      'child-bound',
      'color-anchor-bounds',
      'slide-bounds',
      'slide-rule',
    ]);
    const repeated = await callsOf('* slide-rule slide-rule');
    assert.equal(repeated['anchor-bounds'], repeated['slide-rule'] - 1);
  });

  it("runs the authors' three scripts as written", async () => {
    const loop = '* ( seb-vertex-ubs tim-vertex-ubs reduce-vub reduce-unreach )';
    const scripts = {
      r1: `read renumber-verts ${loop} unrenumber-verts write`,
      r2: `read renumber-verts enable-seb-vub-strength ${loop} unrenumber-verts write`,
      r3: `read renumber-verts enable-seb-vub-strength * ( ${loop} DEBUG-calc-anchor-lbs reduce-colsubtree-adv
        reduce-unreach calc-anc-col-lbs calc-rec-slide-lbs DEBUG-calc-anchor-lbs reduce-slide-strong
        reduce-unreach reduce-dompath2 calc-implied-edges ) reduce-combcol unrenumber-verts write`,
    };
    const sizes = [];
    for (const [name, script] of Object.entries(scripts)) {
      const { graph: reduced } = await reduce(graph, { script });
      assert.deepEqual(reduced, (await reduce(graph, { script: name })).graph);
      sizes.push(reduced.from.length);
    }
    assert.ok(sizes[0] > sizes[1] && sizes[1] > sizes[2], String(sizes));
  });

  it('points at the faulty token', () => {
    const refuses = (script, message) => assert.throws(() => parseScript(script), { name: 'OptionError', message });
    refuses('r1 slid-rule', /character 4: unknown command 'slid-rule'\n {2}r1 slid-rule\n {5}\^{9}\n.*slide-rule/);
    refuses('r1 ( r2', /character 4: '\(' is never closed/);
    refuses('r1 ) r2', /character 4: '\)' closes no group/);
    refuses('r1 *', /character 4: '\*' must be followed by a command or a group/);
    refuses('2 3 r1', /character 1: '2' must be followed/);
    refuses('-1 r1', /unknown command '-1'/);
    refuses('constructor', /unknown command/);
    refuses('reduce-uncoloured', /unknown command/);
    refuses('('.repeat(1e6), /character 101: groups are nested more than 100 deep/);
    refuses('x'.repeat(1e6), /^[\s\S]{0,700}$/);
    refuses(3, /Expected a schedule or a script/);
  });

  it('ends a huge count once nothing changes', async () => {
    const { status, graph: reduced } = await reduce(graph, { script: `${'9'.repeat(400)} r1` });
    assert.equal(status, 'done');
    assert.deepEqual(reduced, (await reduce(graph)).graph);
  });

  it('obeys the time limit in a script without end', async () => {
    for (const body of ['', 'nop', 'r3']) {
      const script = `${'99 ( '.repeat(100)}${body}${' )'.repeat(100)}`;
      assert.equal((await reduce(graph, { script, timeLimit: 0.02 })).status, 'time-limit');
    }
  });
});
