import type { EdgeScorer } from './edge-scorer.js';

/** Takes the place of an edge's parent and its score, and returns the score that later edges must beat. */
export type EdgeVisitor = (parent: number, score: number) => number;

/** The fragments of one root, or of several, by peak. Each has a place, and places rise with the vertices. */
export class Members {
  size = 0;
  readonly vertices: Int32Array;
  /** The places of peak p are first[p] … first[p + 1] − 1. */
  readonly first: Int32Array;

  constructor(
    private readonly scorer: EdgeScorer,
    room: number,
  ) {
    this.vertices = new Int32Array(room);
    this.first = new Int32Array(scorer.peaks + 1);
  }

  /** Takes the first `size` of `vertices`, which must rise. */
  group(size: number): void {
    const { first, scorer } = this;
    this.size = size;
    first.fill(0);
    for (let place = 0; place < size; place++) first[scorer.peakOf[this.vertices[place]] + 1]++;
    for (let peak = 0; peak < scorer.peaks; peak++) first[peak + 1] += first[peak];
  }

  /** Visits the edges from other members into the one at `place` that beat the floor. Returns the last floor. */
  forEachEdgeInto(place: number, firstFloor: number, visit: EdgeVisitor): number {
    const { scorer, vertices, first } = this;
    const child = vertices[place];
    let floor = firstFloor;
    for (const pair of scorer.pairsInto[scorer.peakOf[child]]) {
      if (scorer.scores[child] + pair.bound <= floor) break;
      for (let above = first[pair.parent]; above < first[pair.parent + 1]; above++) {
        if (!scorer.contains(vertices[above], child)) continue;
        const score = scorer.edge(vertices[above], child, pair);
        if (score > floor) floor = visit(above, score);
      }
    }
    return floor;
  }
}
