// The ions whose spectra are most alike, in fragments and in losses. An index from masses to ions gives the cosines
// of all pairs that share a peak. A mass that many ions have is followed only to those nearest in precursor m/z, so the
// time is linear in the ions.
import { largest } from '../../support/largest.js';
import { placeOf } from '../../support/lists.js';
import type { Member } from './member.js';

const NEIGHBOURS = 10;
/** The sum of the cosines of fragments and of losses. */
const LEAST_LIKENESS = 0.2;
/** How many ions a mass is followed to, to either side. */
const REACH = 24;
/** In Da. Heavier fragments and losses are not compared. */
const BINS = { width: 0.005, heaviest: 1500 };
/** Of each kind: fragments and losses, of cations and of anions. */
const KEYS = BINS.heaviest / BINS.width + 2;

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
  for (let at = 0; at < fingerprint.length; at += 2) {
    for (let kind = 0; kind < 2; kind++) {
      const mass = kind === 0 ? fingerprint[at] : mz - fingerprint[at];
      const first = (isPositive ? kind : kind + 2) * KEYS;
      if (mass > 1 && mass < BINS.heaviest) visitor(first + Math.round(mass / BINS.width), fingerprint[at + 1]);
    }
  }
}

/** For each key, from `starts[key]` on: the places of the members that have it, rising, and their heights. */
function indexFeatures(members: readonly Member[]): { starts: Int32Array; places: Int32Array; heights: Float32Array } {
  const starts = new Int32Array(4 * KEYS + 2);
  for (const member of members) eachFeature(member, (key) => starts[key + 2]++);
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const [places, heights] = [new Int32Array(starts[starts.length - 1]), new Float32Array(starts[starts.length - 1])];
  for (const [place, member] of members.entries()) {
    eachFeature(member, (key, height) => {
      places[starts[key + 1]] = place;
      heights[starts[key + 1]++] = height;
    });
  }
  return { starts, places, heights };
}

/** For each member, the likest others of another precursor m/z, the likest first, and only one of each m/z. */
export function findNeighbours(members: readonly Member[]): Neighbour[][] {
  const order = [...members.keys()].sort((a, b) => members[a].mz - members[b].mz);
  const { starts, places, heights } = indexFeatures(order.map((at) => members[at]));
  const masses = order.map((at) => members[at].mz);
  const sums = new Float64Array(members.length);
  const touched: number[] = [];
  function follow(from: number, to: number, height: number): void {
    for (let at = from; at < to; at++) {
      if (sums[places[at]] === 0) touched.push(places[at]);
      sums[places[at]] += height * heights[at];
    }
  }
  return members.map((member) => {
    const [below, above] = [-2, 2].map((side) => placeOf(masses, member.mz + side * member.tolerance));
    eachFeature(member, (own, height) => {
      for (let key = own - 1; key <= own + 1; key++) {
        const [first, end] = [starts[key], starts[key + 1]];
        const [lighter, heavier] = [placeOf(places, below, first, end), placeOf(places, above, first, end)];
        follow(Math.max(lighter - REACH, first), lighter, height);
        follow(heavier, Math.min(heavier + REACH, end), height);
      }
    });
    const alike = touched.filter((place) => sums[place] >= LEAST_LIKENESS);
    const found: Neighbour[] = [];
    for (const place of largest(alike, 3 * NEIGHBOURS, (a, b) => sums[b] - sums[a] || a - b)) {
      const isNew = found.every(({ at }) => Math.abs(members[at].mz - masses[place]) > member.tolerance);
      if (isNew && found.length < NEIGHBOURS) found.push({ at: order[place], likeness: Math.min(sums[place], 1) });
    }
    for (const place of touched) sums[place] = 0;
    touched.length = 0;
    return found;
  });
}
