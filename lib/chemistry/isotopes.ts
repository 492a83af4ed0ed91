import { element } from './elements.js';
import type { Formula } from './formula.js';

export interface IsotopePeak {
  /** Above the monoisotopic mass. */
  readonly shift: number;
  readonly abundance: number;
}

/** Per nominal mass from `start` on: the probability, and the probability times the mean shift. */
interface Distribution {
  readonly start: number;
  readonly shares: Float64Array;
  readonly moments: Float64Array;
}

/** Nominal masses kept on either side of the monoisotopic one; only elements such as B and Fe have lighter isotopes. */
const REACH = 10;
export const MOST_ISOTOPE_PEAKS = REACH;
const ONE: Distribution = { start: 0, shares: Float64Array.of(1), moments: Float64Array.of(0) };

function convolve(a: Distribution, b: Distribution): Distribution {
  const start = Math.max(a.start + b.start, -REACH);
  const size = Math.min(a.start + a.shares.length + b.start + b.shares.length - 1, REACH) - start;
  const shares = new Float64Array(size);
  const moments = new Float64Array(size);
  for (let i = 0; i < a.shares.length; i++) {
    for (let j = 0; j < b.shares.length; j++) {
      const at = a.start + i + b.start + j - start;
      if (at < 0 || at >= size) continue;
      shares[at] += a.shares[i] * b.shares[j];
      moments[at] += a.moments[i] * b.shares[j] + a.shares[i] * b.moments[j];
    }
  }
  return { start, shares, moments };
}

function oneAtom(symbol: string): Distribution {
  const { mass, isotopes } = element(symbol);
  const steps = isotopes.map((isotope) => Math.round(isotope.mass - mass));
  const start = Math.min(...steps);
  const shares = new Float64Array(Math.max(...steps) - start + 1);
  const moments = shares.slice();
  for (const [place, isotope] of isotopes.entries()) {
    shares[steps[place] - start] = isotope.abundance;
    moments[steps[place] - start] = isotope.abundance * (isotope.mass - mass);
  }
  return { start, shares, moments };
}

/** Per element, the distributions of 0, 1, 2 … atoms, as far as they were needed. */
const powers = new Map<string, Distribution[]>();

function powersOf(symbol: string): Distribution[] {
  const known = powers.get(symbol) ?? [ONE, oneAtom(symbol)];
  powers.set(symbol, known);
  return known;
}

function atoms(symbol: string, count: number): Distribution {
  const known = powersOf(symbol);
  while (known.length <= count) known.push(convolve(known[known.length - 1], known[1]));
  return known[count];
}

/** The first peaks of a formula's isotope pattern, one per nominal mass, from the monoisotopic one up. */
export function isotopePattern(formula: Formula, peaks: number): IsotopePeak[] {
  const { start, shares, moments } = Object.entries(formula).reduce(
    (sum, [symbol, count]) => convolve(sum, atoms(symbol, count)),
    ONE,
  );
  return Array.from({ length: peaks }, (_, step) => {
    const abundance = shares[step - start] ?? 0;
    return { shift: abundance > 0 ? moments[step - start] / abundance : step, abundance };
  });
}

/** The same for many formulas over the same elements, in O(elements · peaks²) each and without taking memory. */
export class PatternSimulator {
  /** How many places precede the monoisotopic peak's. */
  private readonly lead: number;
  private readonly shares: Float64Array;
  private readonly moments: Float64Array;
  private readonly spareShares: Float64Array;
  private readonly spareMoments: Float64Array;
  private readonly powers: Distribution[][];

  constructor(
    private readonly symbols: readonly string[],
    peaks: number,
  ) {
    this.powers = symbols.map(powersOf);
    this.lead = this.powers.some(([, one]) => one.start < 0) ? REACH : 0;
    const size = this.lead + Math.max(peaks, this.lead);
    [this.shares, this.moments, this.spareShares, this.spareMoments] = [0, 1, 2, 3].map(() => new Float64Array(size));
  }

  /** The counts of the formula start at `first`, in the order of the symbols. */
  simulate(counts: Uint8Array, first: number): void {
    const { shares, moments, spareShares, spareMoments } = this;
    const size = shares.length;
    for (let at = 0; at < size; at++) shares[at] = moments[at] = 0;
    shares[this.lead] = 1;
    for (let place = 0; place < this.symbols.length; place++) {
      const count = counts[first + place];
      if (count === 0) continue;
      const more = this.powers[place][count] ?? atoms(this.symbols[place], count);
      for (let at = 0; at < size; at++) {
        spareShares[at] = shares[at];
        spareMoments[at] = moments[at];
        shares[at] = moments[at] = 0;
      }
      for (let j = 0; j < more.shares.length; j++) {
        const step = more.start + j;
        for (let i = Math.max(0, -step); i < Math.min(size, size - step); i++) {
          shares[i + step] += spareShares[i] * more.shares[j];
          moments[i + step] += spareMoments[i] * more.shares[j] + spareShares[i] * more.moments[j];
        }
      }
    }
  }

  /** The height of the peak so many nominal masses above the monoisotopic one, beside that. */
  ratio(step: number): number {
    return (this.shares[this.lead + step] ?? 0) / this.shares[this.lead];
  }

  shift(step: number): number {
    const share = this.shares[this.lead + step] ?? 0;
    return share > 0 ? this.moments[this.lead + step] / share : step;
  }
}
