import { type Shortlist, type ShortlistRules, SLOTS } from '../../chemistry-kernels.js';

export function isAllowed(
  { openShell, anyValence }: ShortlistRules,
  counts: Int32Array,
  unsaturation: number,
): boolean {
  if (unsaturation >= 0 && unsaturation % 2 === 0) return true;
  if (unsaturation < -1) return false;
  return openShell || (anyValence !== 0 && counts.some((count, slot) => count > 0 && (anyValence >> slot) & 1));
}

/** Keeps the best-rated formulas in O(size) memory. Of two that tie, the earlier one is the better. */
export class BestFormulas {
  /** What a formula must beat. It is brought up to date only now and then. */
  floor: number;
  private readonly size: number;
  private readonly kept: { readonly counts: number[]; readonly rating: number }[] = [];

  constructor({ size, floor }: ShortlistRules) {
    this.size = size;
    this.floor = floor;
  }

  offer(row: Int32Array, rating: number): void {
    if (!(rating > this.floor)) return;
    const counts: number[] = [];
    for (let slot = 0; slot < SLOTS; slot++) counts.push(row[slot]);
    if (this.kept.push({ counts, rating }) <= this.size + (this.size >> 2)) return;
    this.trim();
    this.floor = this.kept[this.size - 1].rating;
  }

  take(complete: boolean): Shortlist {
    this.trim();
    const formulas = new Uint8Array(this.kept.length * SLOTS);
    for (const [row, { counts }] of this.kept.entries()) formulas.set(counts, row * SLOTS);
    return { formulas, ratings: Float64Array.from(this.kept, ({ rating }) => rating), complete };
  }

  private trim(): void {
    this.kept.sort((a, b) => b.rating - a.rating).length = Math.min(this.kept.length, this.size);
  }
}
