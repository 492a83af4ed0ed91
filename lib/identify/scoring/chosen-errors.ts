import type { Vertices } from '../fragments/vertices.js';

/** The mass errors of a root's choices, in ppm and weighted by emphasis. One object serves for all roots in turn. */
export class ChosenErrors {
  /** Their mean, and their mean distance from it. */
  offset = Number.NaN;
  spread = Number.NaN;
  private chosen: readonly number[] | undefined;

  constructor(private readonly vertices: Vertices) {}

  /** There must be a choice. Several terms ask about the same ones, which are measured once. */
  of(chosen: readonly number[]): this {
    if (chosen === this.chosen) return this;
    const { emphasis, peakOf, ppm } = this.vertices;
    let total = 0;
    let offset = 0;
    let spread = 0;
    for (let at = 0; at < chosen.length; at++) {
      const factor = emphasis[peakOf[chosen[at]]];
      total += factor;
      offset += factor * ppm[chosen[at]];
    }
    offset /= total;
    for (let at = 0; at < chosen.length; at++)
      spread += emphasis[peakOf[chosen[at]]] * Math.abs(ppm[chosen[at]] - offset);
    this.chosen = chosen;
    this.offset = offset;
    this.spread = spread / total;
    return this;
  }
}
