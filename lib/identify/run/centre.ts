/** A mass error in ppm, and how much it counts. */
export interface Vote {
  readonly ppm: number;
  readonly weight: number;
}

export interface Centre {
  readonly ppm: number;
  /** Its standard error. */
  readonly uncertainty: number;
  /** The weight of the votes within reach of it. */
  readonly support: number;
}

/** A normal sample's median has this standard error, per median deviation and root of the count. */
const MEDIAN_ERROR = 1.2533 * 1.4826;
/** In ppm: a few votes may agree by chance, but no instrument is more precise. */
const LEAST_DEVIATION = 0.5;
const ROUNDS = 8;

export function totalWeight(votes: readonly Vote[]): number {
  return votes.reduce((sum, { weight }) => sum + weight, 0);
}

function median(votes: readonly Vote[]): number {
  let rest = totalWeight(votes) / 2;
  for (const { ppm, weight } of votes.toSorted((a, b) => a.ppm - b.ppm)) {
    rest -= weight;
    if (rest <= 0) return ppm;
  }
  return NaN;
}

/** The whole ppm with the most weight around it, under a triangular kernel. */
function densest(votes: readonly Vote[], reach: number): number {
  const density = new Map<number, number>();
  for (const { ppm, weight } of votes) {
    for (let at = Math.ceil(ppm - reach); at < ppm + reach; at++) {
      density.set(at, (density.get(at) ?? 0) + weight * (reach - Math.abs(at - ppm)));
    }
  }
  return [...density].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

/**
 * Where the votes of right formulas gather, among those of wrong ones, which scatter. From the densest place, it moves
 * to the median of the votes within `reach` until that stays put. A plain median would be drawn to the middle of the
 * range that was searched. O(n log n).
 */
export function findCentre(votes: readonly Vote[], reach: number): Centre | undefined {
  if (votes.length === 0) return undefined;
  const around = (middle: number): Vote[] => votes.filter(({ ppm }) => Math.abs(ppm - middle) <= reach);
  let ppm = densest(votes, reach);
  for (let round = 0, before = NaN; round < ROUNDS && ppm !== before; round++) {
    before = ppm;
    ppm = median(around(ppm));
  }
  const near = around(ppm);
  const deviation = median(near.map((vote) => ({ ppm: Math.abs(vote.ppm - ppm), weight: vote.weight })));
  const support = totalWeight(near);
  return { ppm, support, uncertainty: (MEDIAN_ERROR * Math.max(deviation, LEAST_DEVIATION)) / Math.sqrt(support) };
}
