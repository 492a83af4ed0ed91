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

/** Random weights on a dense graph of many colours: no method proves its optimum within the life of a test. */
export function endlessGraph() {
  const random = seededRandom(1);
  const colors = Array.from({ length: 1201 }, (_, vertex) => Math.ceil(vertex / 12));
  const edges = { from: [], to: [], weights: [] };
  for (let head = 1; head < colors.length; head++) {
    for (let tail = 0; colors[tail] < colors[head]; tail++) {
      if (random() > 0.03 && tail > 0) continue;
      edges.from.push(tail);
      edges.to.push(head);
      edges.weights.push(tail === 0 ? 0 : random());
    }
  }
  return createGraph({ colors, ...edges });
}

/** A result without what depends on the clock. */
export function withoutTimes({ stats, seconds, ...rest }) {
  return rest;
}
