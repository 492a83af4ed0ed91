import assert from 'node:assert/strict';
import { addon } from '../../lib/engine/native/addon.js';
import { loadEngine } from '../../lib/engine/select.js';
import { generateGraph } from '../../lib/index.js';
import { seededRandom } from '../support/graphs.js';

describe('the binding of instances and duals', () => {
  it('answers or throws, whatever it is given and in whatever order', async () => {
    const native = addon();
    const instance = (await loadEngine('native')).load(generateGraph({ vertices: 60, colors: 20, bonus: 2 }));
    const firstHandle = instance.handle;
    const duals = [native.startDual(instance.handle, Infinity)];
    const values = [0, 1, 1, 2, 7, 0.3, 1e308, 5e-324, -1, 2 ** 31, Infinity, Infinity, NaN, undefined, undefined, 'x'];
    values.push({}, new Int32Array(0), new Int32Array(1), Int32Array.of(5, -1), new Float64Array(2), instance.handle);
    const names = Object.keys(native).filter((name) => /dual|instance/i.test(name));
    const random = seededRandom(1);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const crew = native.dualCrew(2);
    const outcomes = new Float64Array(64);
    const anyOr = (value) => (random() < 0.97 ? value : pick(values));
    const decisions = () => pick([undefined, undefined, Int32Array.of(~0), Int32Array.of(0, 9, ~9), Int32Array.of(20)]);
    const extreme = () => pick([1, 1, 1, 0.3, 1e308, 5e-324]);
    const round = () =>
      [pick(duals), decisions(), 0, pick([-Infinity, 5, 1e9]), pick([0, 500]), extreme(), 2, extreme(), 3, 2].map(
        anyOr,
      );
    let answers = 0;
    let refusals = 0;
    let rounds = 0;
    for (let call = 0; call < 30_000; call++) {
      const name = pick(names);
      try {
        if (name === 'dualRounds') {
          native[name](anyOr(crew), Infinity, undefined, anyOr(outcomes), ...round(), ...(call % 2 ? round() : []));
          if (outcomes[0] !== 0) duals.push(outcomes[0]);
          if (call % 16 === 0) duals.push(native.startDual(instance.handle, Infinity));
          rounds++;
        } else {
          native[name](pick(random() < 0.9 ? duals : values), pick(values), pick(values), pick(values));
        }
        answers++;
      } catch (error) {
        assert.ok(error instanceof Error);
        refusals++;
      }
    }
    const lastHandle = native.startDual(instance.handle, Infinity);
    for (let handle = firstHandle; handle <= lastHandle; handle++) native.release(handle);
    assert.ok(answers > 1000 && refusals > 1000 && rounds > 500);
    assert.throws(() => native.dualEdgeCount(duals[0]), /live handle/);
  });
});
