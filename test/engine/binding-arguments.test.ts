import assert from 'node:assert/strict';
import { addon } from '../../lib/engine/native/addon.js';
import { seededRandom } from '../support/graphs.js';

const ints = (...values) => Int32Array.from(values);

function detached() {
  const array = ints(0, 1);
  structuredClone(array, { transfer: [array.buffer] });
  return array;
}

const GOOD_CALLS = {
  readGraphRows: [Buffer.from('0 0\n1 1\n0 1 2.5\n'), 2, 1, 2],
  separateCuts: [ints(0, 1, 2), 3, ints(0, 1), ints(1, 2), Float64Array.of(0.5, 1), 1e-6, Infinity, ints(0)],
};

const WRONG_TYPES = [null, '1', {}, [0, 1], true, 1n, NaN, Float32Array.of(1, 1), new ArrayBuffer(8)];
const ODD_VALUES = [
  ...[undefined, -1, 0, 1, 3, 1.5, 2 ** 31, -(2 ** 31), Infinity, -Infinity],
  ...[ints(), ints(0), ints(-1, 0), ints(0, 3), ints(2, 2), ints(1, 1, 1), ints(0, 2 ** 31 - 1, 1), detached()],
  ...[new Float64Array(0), Float64Array.of(NaN, 1), Float64Array.of(-1, Infinity), Float64Array.of(1, 1, 1)],
  ...[new Uint8Array(0), Buffer.from('0 0\n9 9\n'), Buffer.from('0 0 1 1')],
];

describe('the parser and flow bindings', () => {
  for (const [name, good] of Object.entries(GOOD_CALLS)) {
    it(`${name} refuses every wrong type, and missing arguments`, () => {
      assert.ok(addon()[name](...good));
      for (const position of good.keys()) {
        for (const wrong of WRONG_TYPES) assert.throws(() => addon()[name](...good.with(position, wrong)), TypeError);
      }
      assert.throws(() => addon()[name](), TypeError);
    });

    it(`${name} answers or throws for any mix of odd arguments`, () => {
      const random = seededRandom(1);
      const outcomes = new Set();
      for (let call = 0; call < 5000; call++) {
        const mixed = good.map((value) =>
          random() < 0.2 ? ODD_VALUES[Math.floor(random() * ODD_VALUES.length)] : value,
        );
        try {
          outcomes.add(typeof addon()[name](...mixed));
        } catch (error) {
          assert.match(error.message, /Expected|range|length/);
          outcomes.add('error');
        }
      }
      assert.deepEqual([...outcomes].sort(), ['error', 'object']);
    });
  }

  it('separateCuts names wrong lengths, indices and capacities', () => {
    const call = (position, value) => () => addon().separateCuts(...GOOD_CALLS.separateCuts.with(position, value));
    assert.throws(call(3, ints(1)), /differ in length/);
    assert.throws(call(3, ints(1, 3)), /out of range/);
    assert.throws(call(2, ints(-1, 1)), /out of range/);
    assert.throws(call(1, 2), /out of range/);
    assert.throws(call(4, Float64Array.of(NaN, 1)), /capacity/);
  });
});
