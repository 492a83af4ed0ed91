import { createGraph } from '../../../lib/graph/create-graph.js';
import { seededRandom } from '../../support/graphs.js';

/** Synthetic: calculated masses of caffeine's well-known fragments. */
export const CAFFEINE = {
  id: 'caffeine',
  precursorMz: 195.0877,
  adduct: '[M+H]+',
  peaks: [69.0447, 83.0604, 110.0713, 123.0427, 138.0662, 195.0877].map((mz) => ({ mz, intensity: mz })),
};

export function toMgf({ id, precursorMz, adduct, peaks }) {
  const head = [`TITLE=${id}`, `PEPMASS=${precursorMz}`, ...(adduct ? [`ADDUCT=${adduct}`] : [])];
  return ['BEGIN IONS', ...head, ...peaks.map(({ mz, intensity }) => `${mz} ${intensity}`), 'END IONS\n'].join('\n');
}

/** Distinct compounds: caffeine, with up to five more CH2. Every tenth has an adduct that does not exist. */
export function manySpectra(count) {
  return Array.from({ length: count }, (_, index) => ({
    id: `compound-${index}`,
    precursorMz: CAFFEINE.precursorMz + 14.01565 * (index % 6),
    adduct: index % 10 === 7 ? '[M+Xyz]+' : '[M+H]+',
    peaks: CAFFEINE.peaks.map(({ mz }, peak) => ({ mz, intensity: 100 + ((index * (peak + 3)) % 97) })),
  }));
}

/** Noise under a heavy precursor, with options under which ranking it takes very long. */
export function slowSpectrum() {
  const random = seededRandom(3);
  const peaks = Array.from({ length: 300 }, () => ({ mz: 60 + 800 * random(), intensity: 50 + 50 * random() }));
  return { id: 'slow', precursorMz: 900.4, adduct: '[M+H]+', peaks };
}
export const SLOW_OPTIONS = { top: 1000, ppm: 20, maxPeaks: 150, timeLimit: 600 };
export const SLOW_FLAGS = ['--top', '1000', '--ppm', '20', '--max-peaks', '150', '--time-limit', '600'];

/**
 * Random MAX-3-SAT, which no method proves within the life of a test. A colour holds the two literals of a variable, or
 * one clause, worth 1. Half of every literal satisfies all clauses, so bounds are useless until deep in the search.
 */
export function endlessGraph() {
  const random = seededRandom(1);
  const [literals, clauses] = [300, 1500];
  const edges = [];
  const colors = [0];
  for (let literal = 1; literal <= literals; literal++) {
    colors.push(Math.ceil(literal / 2));
    edges.push([0, literal, 0]);
  }
  for (let clause = 1; clause <= clauses; clause++) {
    colors.push(literals / 2 + clause);
    for (let place = 0; place < 3; place++) edges.push([1 + Math.floor(random() * literals), literals + clause, 1]);
  }
  const [from, to, weights] = [0, 1, 2].map((field) => edges.map((edge) => edge[field]));
  return createGraph({ colors, from, to, weights });
}

/** A result without what depends on the clock. */
export function withoutTimes({ stats, seconds, ...rest }) {
  return rest;
}
