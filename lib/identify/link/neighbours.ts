// The ions whose spectra are most alike, in fragments and in losses. An index from masses to ions gives the cosines
// of all pairs that share a peak. A mass that many ions have is followed only to those nearest in precursor m/z, so the
// time is linear in the ions.
import { largest } from '../../support/largest.js';
import { addTo, placeOf } from '../../support/lists.js';
import type { Member } from './member.js';

const NEIGHBOURS = 10;
/** The sum of the cosines of fragments and of losses. */
const LEAST_LIKENESS = 0.2;
/** How many ions a mass is followed to, to either side. */
const REACH = 24;
/** In Da. */
const BIN = 0.005;
/** What keeps the keys of losses, and those of anions, apart. */
const KEYS = { losses: 2e6, anions: 4e6 };

export interface Neighbour {
  /** A place in the list. */
  readonly at: number;
  readonly likeness: number;
}

/** Calls `visitor` with the key and the height of each fragment and loss. Keys that differ by 1 are neighbouring masses. */
function eachFeature(
  { fingerprint = [], mz, isPositive }: Member,
  visitor: (key: number, height: number) => void,
): void {
  const base = isPositive ? 0 : KEYS.anions;
  for (let at = 0; at < fingerprint.length; at += 2) {
    visitor(base + Math.round(fingerprint[at] / BIN), fingerprint[at + 1]);
    visitor(base + KEYS.losses + Math.round((mz - fingerprint[at]) / BIN), fingerprint[at + 1]);
  }
}

/** For each member, the likest others of another precursor m/z, the likest first, and only one of each m/z. */
export function findNeighbours(members: readonly Member[]): Neighbour[][] {
  const order = [...members.keys()].sort((a, b) => members[a].mz - members[b].mz);
  const [ranks, heights] = [new Map<number, number[]>(), new Map<number, number[]>()];
  for (const [rank, at] of order.entries()) {
    eachFeature(members[at], (key, height) => {
      addTo(ranks, key, rank);
      addTo(heights, key, height);
    });
  }
  const masses = order.map((at) => members[at].mz);
  const sums = new Float64Array(members.length);
  return members.map((member) => {
    const [below, above] = [-2, 2].map((side) => placeOf(masses, member.mz + side * member.tolerance));
    const touched: number[] = [];
    eachFeature(member, (own, height) => {
      for (let key = own - 1; key <= own + 1; key++) {
        const [others, theirs] = [ranks.get(key), heights.get(key) as number[]];
        if (others === undefined) continue;
        const [gapStart, gapEnd] = [placeOf(others, below), placeOf(others, above)];
        const end = Math.min(gapEnd + REACH, others.length);
        for (let at = Math.max(gapStart - REACH, 0); at < end; at++) {
          if (at === gapStart) at = gapEnd;
          if (at >= end) break;
          if (sums[others[at]] === 0) touched.push(others[at]);
          sums[others[at]] += height * theirs[at];
        }
      }
    });
    const alike = touched.filter((rank) => sums[rank] >= LEAST_LIKENESS);
    const likest = largest(alike, 4 * NEIGHBOURS, (a, b) => sums[b] - sums[a] || a - b)
      .filter(
        (rank, at, all) => all.findIndex((other) => Math.abs(masses[other] - masses[rank]) <= member.tolerance) === at,
      )
      .slice(0, NEIGHBOURS)
      .map((rank) => ({ at: order[rank], likeness: Math.min(sums[rank], 1) }));
    for (const rank of touched) sums[rank] = 0;
    return likest;
  });
}
