import type { Doubt } from '../../engine/dual.js';
import type { Branch } from './frontier.js';

/** What deciding the vertex should take off the bound, before any experience and up to a factor. */
function guess({ share, load }: Doubt, holdsVertex: boolean): number {
  return (holdsVertex ? 1 - share : share) * Math.sqrt(load);
}

class Experience {
  drop = 0;
  guess = 0;
  count = 0;
}

/** Chooses the vertex to split on, and learns how far each decision lowers the bound compared with the guess. */
export class PseudoCosts {
  private readonly byDecision = new Map<number, Experience>();
  /** Of all decisions against a vertex, and of all for one. */
  private readonly overall = [new Experience(), new Experience()];

  learn({ doubt, decision }: Branch, drop: number): void {
    if (doubt === undefined) return;
    const own = this.byDecision.get(decision) ?? new Experience();
    this.byDecision.set(decision, own);
    for (const experience of [own, this.overall[Number(decision >= 0)]]) {
      experience.drop += Math.max(drop, 0);
      experience.guess += guess(doubt, decision >= 0);
      experience.count++;
    }
  }

  /** By the product of the two drops, since a split is only as good as its weaker branch. */
  choose(doubts: readonly Doubt[]): Doubt {
    const scores = doubts.map((doubt) => this.expected(doubt, true) * this.expected(doubt, false));
    return doubts[scores.reduce((best, score, index) => (score > scores[best] ? index : best), 0)];
  }

  /** The guess counts as one experience. */
  private expected(doubt: Doubt, holdsVertex: boolean): number {
    const overall = this.overall[Number(holdsVertex)];
    const own = this.byDecision.get(holdsVertex ? doubt.vertex : ~doubt.vertex);
    if (own === undefined || !(overall.drop > 0)) return guess(doubt, holdsVertex);
    const merit = own.drop / own.guess / (overall.drop / overall.guess);
    return (guess(doubt, holdsVertex) * (1 + own.count * merit)) / (1 + own.count);
  }
}
