/** The line through `size` values from `start` on, at 0, 1, 2 …, which is level beyond its ends. */
export function onCurve(knots: Float64Array, start: number, size: number, x: number): number {
  const capped = x < size - 1 ? x : size - 1;
  const place = capped > 0 ? capped : 0;
  const knot = Math.min(place | 0, size - 2);
  return knots[start + knot] + (place - knot) * (knots[start + knot + 1] - knots[start + knot]);
}
