import { formatFormula, parseFormula } from '../../chemistry/formula.js';
import { addTo, placeOf } from '../../support/lists.js';

/** A formula of a list, as a search needs it. It is plain data, so that it can travel with a spectrum. */
export interface KnownFormula {
  /** In Hill order. */
  readonly formula: string;
  /** What the list calls it. A list without names has the formula here. */
  readonly names: readonly string[];
  /** The prior probability that the list adds to it, among the molecules of its mass. */
  readonly share: number;
}

/** One formula of a list while it is read. */
export interface ListEntry {
  readonly mass: number;
  readonly names: string[];
  /** How many names did not fit. */
  moreNames: number;
}

/** Of one formula. Large databases have thousands. */
export const MOST_NAMES = 20;
/** The odds that a compound is on a list of this size. They grow with a power of the size. */
const LISTED = { size: 100_000, odds: 4, power: 0.3 };
/** In Da to either side: the formulas that count as being of one mass. */
const DENSITY_REACH = 25;

function joinEntries(formula: string, entries: readonly ListEntry[], share: number): KnownFormula {
  const all = [...new Set(entries.flatMap(({ names }) => names))];
  const names = all.length > 0 ? all.slice(0, MOST_NAMES) : [formula];
  const more = entries.reduce((sum, { moreNames }) => sum + moreNames, Math.max(all.length - MOST_NAMES, 0));
  return { formula, names: more > 0 ? [...names, `and ${more} more`] : names, share };
}

/** The formulas that a laboratory looks for, by mass. `readKnownList` makes one. */
export class KnownList {
  /** What the reader could not use. */
  readonly warnings: readonly string[];
  private readonly masses: Float64Array;
  private readonly entries: (readonly [spelling: string, entry: ListEntry])[];

  /** The keys are formulas that `parseFormula` reads. */
  constructor(entries: ReadonlyMap<string, ListEntry>, warnings: readonly string[] = []) {
    this.warnings = warnings;
    this.entries = [...entries].sort((a, b) => a[1].mass - b[1].mass);
    this.masses = Float64Array.from(this.entries, ([, { mass }]) => mass);
  }

  /** How many formulas it has. */
  get size(): number {
    return this.masses.length;
  }

  /**
   * The formulas with a mass from `low` to `high`. A compound is on the list with certain odds, and then is any of the
   * list's formulas of its mass: so each has a larger share in a short list, and where few have that mass.
   */
  between(low: number, high: number): KnownFormula[] {
    const found = new Map<string, ListEntry[]>();
    for (const [spelling, entry] of this.entries.slice(placeOf(this.masses, low), placeOf(this.masses, high))) {
      const formula = formatFormula(parseFormula(spelling) ?? {});
      addTo(found, formula, entry);
    }
    const odds = LISTED.odds * Math.min(this.size / LISTED.size, 1) ** LISTED.power;
    return [...found].map(([formula, entries]) =>
      joinEntries(formula, entries, odds / this.densityAt(entries[0].mass)),
    );
  }

  /** Formulas per Da. */
  private densityAt(mass: number): number {
    const centre = Math.round(mass);
    return (
      (placeOf(this.masses, centre + DENSITY_REACH) - placeOf(this.masses, centre - DENSITY_REACH)) /
      (2 * DENSITY_REACH)
    );
  }
}
