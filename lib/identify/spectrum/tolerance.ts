/** Below this m/z, errors stop shrinking with the mass. */
const LEAST_MZ = 200;

/** What one ppm is at this m/z, in Da. */
export function onePpm(mz: number): number {
  return Math.max(mz, LEAST_MZ) * 1e-6;
}
