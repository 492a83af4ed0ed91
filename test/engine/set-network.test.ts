import assert from 'node:assert/strict';
import { chemistryEngine } from '../../lib/engine/chemistry.js';
import { addon } from '../../lib/engine/native/addon.js';
import { placesOf } from '../../lib/engine/set-network.js';
import { Random } from '../../lib/graph/generate/random.js';
import { assertGradient } from '../support/gradient.js';
import { ENGINES } from '../support/shared.js';
import { assertNear } from '../support/spectra.js';

const SHAPE = { wholeInputs: 5, rowInputs: 3, firstUnits: 32, secondUnits: 16, lastUnits: 48 };
const SIZE = placesOf(SHAPE).end;
const ROWS = 7;
const random = new Random(1);
const normals = (count, scale) => new Float64Array(count).map(() => scale * random.normal());
const WEIGHTS = normals(2 * SIZE, 0.4);
const [FIRST, SECOND] = [WEIGHTS.slice(0, SIZE), WEIGHTS.slice(SIZE)];
const INPUTS = normals(5 + 3 * ROWS, 1);

/** The formulas of lib/engine/set-network.ts, as they stand there. */
function plainOutput(weights, rows) {
  const rest = [...weights];
  const matrix = (inputs, units) => Array.from({ length: inputs }, () => rest.splice(0, units));
  const layer = (inputs, factors) =>
    factors[0].map((_, unit) =>
      Math.max(
        0,
        [1, ...inputs].reduce((sum, x, at) => sum + x * factors[at][unit], 0),
      ),
    );
  const [first, second, last] = [matrix(9, 32), matrix(33, 16), matrix(22, 48)];
  const whole = [...INPUTS.subarray(0, 5)];
  let pooled = new Array(16).fill(0);
  for (let row = 0; row < rows; row++) {
    const inputs = [...INPUTS.subarray(5 + 3 * row, 8 + 3 * row)];
    const units = layer(layer([...whole, ...inputs], first), second);
    pooled = pooled.map((sum, unit) => sum + inputs[0] * units[unit]);
  }
  return layer([...whole, ...pooled], last).reduce((sum, x, unit) => sum + x * rest[unit], 0);
}

function gradientOf(kernels, rows) {
  const gradient = new Float64Array(SIZE);
  kernels.addSetGradient(SHAPE, FIRST, INPUTS, rows, 1, gradient);
  return gradient;
}

describe('the network for sets', () => {
  for (const engine of ENGINES) {
    const kernels = chemistryEngine(engine);

    it(`gives the mean of its members, for any number of rows (${engine})`, () => {
      for (let rows = 0; rows <= ROWS; rows++) {
        assertNear(
          kernels.judgeSet(SHAPE, WEIGHTS, INPUTS, rows),
          (plainOutput(FIRST, rows) + plainOutput(SECOND, rows)) / 2,
          1e-10,
        );
      }
    });

    it(`has the gradient that differences give (${engine})`, () => {
      assertGradient(() => kernels.judgeSet(SHAPE, FIRST, INPUTS, ROWS), FIRST, gradientOf(kernels, ROWS));
    });
  }

  it('gives the bits of its twin, with every instruction set', () => {
    const run = (kernels) =>
      [0, 1, ROWS].map((rows) => [kernels.judgeSet(SHAPE, WEIGHTS, INPUTS, rows), gradientOf(kernels, rows)]);
    for (const name of addon().instructionSets()) {
      addon().useInstructionSet(name);
      assert.deepEqual(run(chemistryEngine('native')), run(chemistryEngine('ts')), name);
    }
  });

  it('refuses arrays that do not fit', () => {
    const { judgeSet, addSetGradient } = chemistryEngine('native');
    assert.throws(() => judgeSet({ ...SHAPE, firstUnits: 24 }, FIRST, INPUTS, 1), TypeError);
    assert.throws(() => judgeSet({ ...SHAPE, rowInputs: 0 }, FIRST, INPUTS, 1), TypeError);
    assert.throws(() => judgeSet(SHAPE, FIRST.subarray(1), INPUTS, 1), TypeError);
    assert.throws(() => judgeSet(SHAPE, FIRST, INPUTS, ROWS + 1), TypeError);
    assert.throws(() => addSetGradient(SHAPE, FIRST, INPUTS, 1, 1, new Float64Array(SIZE - 1)), TypeError);
  });
});
