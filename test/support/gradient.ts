import assert from 'node:assert/strict';

const STEP = 1e-6;

/** Compares a gradient with central differences of `loss`, which reads `values`. Most of all, it must not be empty. */
export function assertGradient(loss, values, gradient, { tolerance = 1e-5, places = [...values.keys()] } = {}) {
  let slopes = 0;
  for (const at of places) {
    const value = values[at];
    const [above, below] = [STEP, -STEP].map((step) => {
      values[at] = value + step;
      return loss();
    });
    values[at] = value;
    const slope = (above - below) / (2 * STEP);
    assert.ok(
      Math.abs(slope - gradient[at]) <= tolerance * (1 + Math.abs(slope)),
      `${at}: ${gradient[at]} for ${slope}`,
    );
    slopes += Number(Math.abs(slope) > 10 * tolerance);
  }
  assert.ok(slopes >= 10, `Only ${slopes} slopes are not 0`);
}
