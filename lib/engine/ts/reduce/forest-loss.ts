/**
 * What every tree below a vertex must fall short of the forest bound, because the heaviest edges form no tree.
 * native/reduce/forest_loss.hpp has the argument. O(1) per gap.
 */
export class ForestLoss {
  private readonly gapsOfTail: Float64Array;
  // Per colour of the tails: their gaps, and the most that one tail saves, with its entry paid and without.
  private readonly gaps: Float64Array;
  private readonly mostSavedPaid: Float64Array;
  private readonly mostSavedFree: Float64Array;
  private readonly spent: Uint8Array;
  // The gaps so far.
  private readonly gapColor: Int32Array;
  private readonly gapTail: Int32Array;
  private count = 0;

  constructor(
    private readonly color: Int32Array,
    colorCount: number,
  ) {
    this.gapsOfTail = new Float64Array(color.length);
    this.gaps = new Float64Array(colorCount);
    this.mostSavedPaid = new Float64Array(colorCount);
    this.mostSavedFree = new Float64Array(colorCount);
    this.spent = new Uint8Array(colorCount);
    this.gapColor = new Int32Array(colorCount);
    this.gapTail = new Int32Array(colorCount);
  }

  /** Colours must come in rising order, and only those with a positive gap. */
  add(color: number, gap: number, tail: number, entry: number): void {
    this.gapColor[this.count] = color;
    this.gapTail[this.count++] = tail;
    const saved = this.gapsOfTail[tail] + gap;
    const tailColor = this.color[tail];
    this.gapsOfTail[tail] = saved;
    this.gaps[tailColor] += gap;
    if (saved - entry > this.mostSavedPaid[tailColor]) this.mostSavedPaid[tailColor] = saved - entry;
    if (saved > this.mostSavedFree[tailColor]) this.mostSavedFree[tailColor] = saved;
  }

  /** Returns the loss, and starts afresh. */
  settle(): number {
    const { color, gapColor, gapTail, spent, count } = this;
    for (let gap = 0; gap < count; gap++) spent[gapColor[gap]] = this.lossAt(color[gapTail[gap]]) > 0 ? 1 : 0;
    let total = 0;
    for (let gap = 0; gap < count; gap++) {
      const tailColor = color[gapTail[gap]];
      total += this.lossAt(tailColor);
      this.gaps[tailColor] = 0;
      this.mostSavedPaid[tailColor] = 0;
      this.mostSavedFree[tailColor] = 0;
      this.gapsOfTail[gapTail[gap]] = 0;
    }
    for (let gap = 0; gap < count; gap++) spent[gapColor[gap]] = 0;
    this.count = 0;
    return total;
  }

  private lossAt(color: number): number {
    return this.gaps[color] - (this.spent[color] === 0 ? this.mostSavedPaid[color] : this.mostSavedFree[color]);
  }
}
