/** To how many decimals, if two or fewer, a value was rounded; perhaps on its way through a 32-bit float. */
export function roundedDecimals(value: number): number | undefined {
  const rounded = Math.round(value * 100) / 100;
  if (value !== rounded) {
    const gap = Math.abs(value - Math.fround(rounded));
    // The float may have been printed with as few as five decimals.
    if (gap > 1e-6 && !(gap <= 5e-6 && Number(value.toFixed(5)) === value)) return undefined;
  }
  return [0, 1].find((digits) => Number(rounded.toFixed(digits)) === rounded) ?? 2;
}
