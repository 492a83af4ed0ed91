export const BLOCK = 8;

/** Adds up eight partial sums, one per lane of a block, in the order of the native engine: the two agree to the bit. */
export function sumOfBlock(lane: Float64Array): number {
  return lane[0] + lane[4] + (lane[2] + lane[6]) + (lane[1] + lane[5] + (lane[3] + lane[7]));
}

/** Several times faster than `fill` on so short an array. */
export function clearBlock(lane: Float64Array): void {
  lane[0] = lane[1] = lane[2] = lane[3] = lane[4] = lane[5] = lane[6] = lane[7] = 0;
}
