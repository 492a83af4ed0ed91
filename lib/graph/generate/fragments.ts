import type { Random } from './random.js';

/** Counts of C, H, N, O, P and S. */
export type Counts = readonly number[];

export const ELEMENT_MASSES: Counts = [12, 1.0078, 14.0031, 15.9949, 30.9738, 31.9721];

export const COMMON_LOSSES: readonly Counts[] = [
  [0, 2, 0, 1, 0, 0],
  [1, 0, 0, 1, 0, 0],
  [0, 3, 1, 0, 0, 0],
  [2, 4, 0, 0, 0, 0],
  [2, 2, 0, 0, 0, 0],
  [1, 0, 0, 2, 0, 0],
  [1, 1, 1, 0, 0, 0],
  [1, 2, 0, 1, 0, 0],
  [1, 4, 0, 0, 0, 0],
  [3, 6, 0, 0, 0, 0],
  [2, 2, 0, 1, 0, 0],
  [4, 8, 0, 0, 0, 0],
  [6, 6, 0, 0, 0, 0],
  [0, 2, 0, 0, 0, 1],
  [0, 1, 0, 3, 1, 0],
];

/** One explanation of a peak. */
export interface Fragment {
  readonly counts: Counts;
  readonly mass: number;
  /** What every edge into it gains: the peak's intensity, less a penalty for the mass error. */
  readonly score: number;
  /** The fragment that it really came from, unless it is a decoy. */
  readonly parent?: Fragment;
}

export function massOf(counts: Counts): number {
  return counts.reduce((mass, count, element) => mass + count * ELEMENT_MASSES[element], 0);
}

function precursor(random: Random, peakCount: number): Fragment {
  const carbons = 12 + Math.round(Math.sqrt(peakCount)) + random.below(4);
  const share = (least: number, range: number): number => Math.round(carbons * (least + range * random.uniform()));
  const counts = [carbons, share(1.6, 0.4), share(0.2, 0.2), share(0.25, 0.2), 1, 1 + random.below(2)];
  return { counts, mass: massOf(counts), score: 0 };
}

/** A random part of `whole` that weighs about `mass`: carbon and hydrogen make up what the other elements leave. */
function randomPart(random: Random, whole: Fragment, mass: number): Counts {
  const share = mass / whole.mass;
  const clamp = (count: number, element: number): number => Math.max(0, Math.min(whole.counts[element], count));
  const counts = whole.counts.map((count, element) =>
    clamp(Math.round(count * share + 1.6 * Math.sqrt(count * share * (1 - share)) * random.normal()), element),
  );
  for (const element of [0, 1]) {
    counts[element] = clamp(counts[element] + Math.round((mass - massOf(counts)) / ELEMENT_MASSES[element]), element);
  }
  return counts;
}

/** One fragment per peak, heaviest first. Most come from an earlier one by a common loss; the others are noise. */
function plantTree(random: Random, peakCount: number): Fragment[] {
  const planted = [precursor(random, peakCount)];
  const known = new Set<string>();
  while (planted.length < peakCount) {
    const parent = planted[random.below(planted.length)];
    const loss = COMMON_LOSSES[random.below(COMMON_LOSSES.length)];
    const rest = parent.counts.map((count, element) => count - loss[element]);
    const isReal = random.uniform() < 0.8 && rest.every((count) => count >= 0) && !known.has(rest.join());
    const counts = isReal ? rest : randomPart(random, planted[0], planted[0].mass * (0.1 + 0.8 * random.uniform()));
    known.add(counts.join());
    const intensity = -Math.log(random.uniform()) * (isReal ? 0.9 : 0.6);
    planted.push({ counts, mass: massOf(counts), score: intensity, parent: isReal ? parent : undefined });
  }
  return planted.sort((a, b) => b.mass - a.mass);
}

/** The explanations of each peak, the precursor's first. Heavy peaks have more decoys, as they have more formulas. */
export function explainPeaks(random: Random, peakCount: number, fragmentCount: number): Fragment[][] {
  const peaks = plantTree(random, peakCount).map((fragment) => [fragment]);
  const [root] = peaks[0];
  for (let count = peakCount; count < fragmentCount; count++) {
    const peak = peaks[1 + Math.floor((peakCount - 1) * random.uniform() ** 1.3)];
    const counts = randomPart(random, root, peak[0].mass);
    peak.push({ counts, mass: massOf(counts), score: peak[0].score - 2.5 * random.uniform() ** 2 });
  }
  return peaks;
}
