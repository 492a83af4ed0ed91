export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

/** The value below which this share of the values lies: 0.5 gives the median. */
export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];
}

/** Three significant digits, or a whole number with commas. */
export function formatNumber(value: number): string {
  const isWhole = Number.isInteger(value) || Math.abs(value) >= 100;
  return value.toLocaleString('en-US', isWhole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

export function formatSeconds(seconds: number): string {
  if (seconds >= 1) return `${formatNumber(seconds)} s`;
  return seconds >= 1e-3 ? `${formatNumber(seconds * 1e3)} ms` : `${formatNumber(seconds * 1e6)} µs`;
}

export function formatRatio(ratio: number): string {
  return `${ratio >= 100 ? formatNumber(ratio) : ratio.toFixed(1)}×`;
}

export function formatPercent(share: number): string {
  return `${(100 * share).toFixed(1)} %`;
}

/** The time to a proof, or how long a solve ran without one. */
export function describeTime({ result, seconds }: { result: { status: string }; seconds: number }): string {
  return result.status === 'optimal' ? formatSeconds(seconds) : `open at ${formatSeconds(seconds)}`;
}
