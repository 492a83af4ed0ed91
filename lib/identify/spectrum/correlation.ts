/** Fewer points correlate by chance. */
const LEAST_POINTS = 5;

/** Pearson's, of two ions' heights in the same scans. Undefined for too few scans, or if one does not change. */
export function correlation(a: readonly number[], b: readonly number[]): number | undefined {
  if (a.length < LEAST_POINTS) return undefined;
  const [meanA, meanB] = [a, b].map((values) => values.reduce((sum, value) => sum + value, 0) / values.length);
  let [both, first, second] = [0, 0, 0];
  for (let at = 0; at < a.length; at++) {
    both += (a[at] - meanA) * (b[at] - meanB);
    first += (a[at] - meanA) ** 2;
    second += (b[at] - meanB) ** 2;
  }
  const value = both / Math.sqrt(first * second);
  return Number.isFinite(value) ? value : undefined;
}
