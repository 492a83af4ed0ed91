import { formatFormula, parseFormula } from '../../chemistry/formula.js';
import { groupBy, placeOf } from '../../support/lists.js';
import type { ListRows } from './list-rows.js';

/** A formula of a list, as a search needs it. It is plain data, so that it can travel with a spectrum. */
export interface KnownFormula {
  /** In Hill order. */
  readonly formula: string;
  /** What the list calls it. A list without names has the formula here. */
  readonly names: readonly string[];
  /** The prior probability that the list adds to it, among the molecules of its mass. */
  readonly share: number;
}

/** Of one formula. Large databases have thousands. */
const MOST_NAMES = 20;
/** The odds that a compound is on a list of this size. They grow with a power of the size. */
const LISTED = { size: 100_000, odds: 4, power: 0.3 };
/** In Da to either side: the formulas that count as being of one mass. */
const DENSITY_REACH = 25;
/** In Da. Two spellings of a formula add up their atoms in another order. */
const ROUNDING = 1e-9;

function shownNames(formula: string, given: readonly string[]): string[] {
  const all = [...new Set(given)].filter((name) => name !== '');
  if (all.length > MOST_NAMES) return [...all.slice(0, MOST_NAMES), `and ${all.length - MOST_NAMES} more`];
  return all.length > 0 ? all : [formula];
}

/** The formulas that a laboratory looks for, by mass. `readKnownList` makes one. */
export class KnownList {
  /** What the reader could not use. */
  readonly warnings: readonly string[];
  /** Each once, rising. */
  private readonly masses: Float64Array;
  /** The rows of one mass form a chain, which ends with -1. */
  private readonly firstRows: Int32Array;
  private readonly nextRows: Int32Array;
  /** By the place of their mass. Few of a long list are ever asked for. */
  private readonly described = new Map<number, KnownFormula[]>();

  constructor(
    private readonly rows: ListRows,
    warnings: readonly string[] = [],
  ) {
    this.warnings = warnings;
    const all = new Float64Array(rows.masses).sort();
    this.masses = all.filter((mass, at) => at === all.length - 1 || all[at + 1] - mass > ROUNDING);
    this.firstRows = new Int32Array(this.masses.length).fill(-1);
    this.nextRows = new Int32Array(all.length);
    for (let row = all.length - 1; row >= 0; row--) {
      const place = placeOf(this.masses, rows.masses[row]);
      this.nextRows[row] = this.firstRows[place];
      this.firstRows[place] = row;
    }
  }

  /** How many formulas it has. */
  get size(): number {
    return this.masses.length;
  }

  /** The formulas with a mass from `low` to `high`. */
  between(low: number, high: number): KnownFormula[] {
    const found: KnownFormula[] = [];
    for (let place = placeOf(this.masses, low); this.masses[place] < high; place++) {
      const formulas = this.described.get(place) ?? this.describe(place);
      this.described.set(place, formulas);
      found.push(...formulas);
    }
    return found;
  }

  /**
   * A compound is on the list with certain odds, and then is any of the list's formulas of its mass: so each has a
   * larger share in a short list, and where few have that mass.
   */
  private describe(place: number): KnownFormula[] {
    const rows: [spelling: string, name: string][] = [];
    for (let row = this.firstRows[place]; row >= 0; row = this.nextRows[row]) rows.push(this.rows.at(row));
    const odds = LISTED.odds * Math.min(this.size / LISTED.size, 1) ** LISTED.power;
    const share = odds / this.densityAt(this.masses[place]);
    return Array.from(
      groupBy(rows, ([spelling]) => formatFormula(parseFormula(spelling) ?? {})),
      ([formula, own]) => ({
        formula,
        names: shownNames(
          formula,
          own.map(([, name]) => name),
        ),
        share,
      }),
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
