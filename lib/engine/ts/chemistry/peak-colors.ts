/** Which peaks share a colour: those that stand for one measured peak, at different charges. */
export class PeakColors {
  /** Each colour's peaks, rising; the colours by their lightest peak. */
  readonly groups: number[][] = [];
  readonly groupOf: number[][] = [];

  constructor(colors: Int32Array) {
    const byColor: number[][] = [];
    for (const [peak, color] of colors.entries()) {
      byColor[color] ??= this.groups[this.groups.push([]) - 1];
      byColor[color].push(peak);
      this.groupOf.push(byColor[color]);
    }
  }

  areDistinct(): boolean {
    return this.groups.length === this.groupOf.length;
  }

  /** Over the peaks of this one's colour: the largest product of the two. */
  largest(peak: number, emphasis: Float64Array, scores: Float64Array): number {
    let most = -Infinity;
    for (const other of this.groupOf[peak]) most = Math.max(most, emphasis[other] * scores[other]);
    return most;
  }
}
