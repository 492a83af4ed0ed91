/** Makes the masses of H, C, N, O, P and S nearly integers. */
const BLOW_UP = 5963.337687;
const NEVER = 2_000_000_000;
const CACHED_TABLES = 4;

const tables = new Map<string, ResidueTable>();

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/**
 * The extended residue table of Böcker and Lipták's Round Robin algorithm, for masses scaled to integers.
 * Entry r of column i is the least integer congruent to r, modulo the first weight, that elements 0 … i can form.
 */
export class ResidueTable {
  readonly weights: Int32Array;
  /** A formula of mass m has an integer weight from m · leastScale to m · scale. */
  readonly scale: number;
  readonly leastScale: number;
  private readonly byDoublings: Int32Array[];

  static cached(masses: Float64Array): ResidueTable {
    const key = masses.join();
    const table = tables.get(key) ?? new ResidueTable(masses);
    tables.set(key, table);
    if (tables.size > CACHED_TABLES) tables.delete([...tables.keys()][0]);
    return table;
  }

  private constructor(masses: Float64Array) {
    this.scale = BLOW_UP / Math.floor(masses[0]);
    this.weights = Int32Array.from(masses, (mass) => mass * this.scale);
    this.leastScale = Math.min(this.scale, ...masses.map((mass, element) => this.weights[element] / mass));
    this.byDoublings = [new Int32Array(masses.length * this.weights[0]).fill(NEVER, 1)];
    for (let element = 1; element < masses.length; element++) this.addColumn(element);
  }

  /**
   * The columns for windows of 2^doublings integers: R is at least entry R mod weights[0] exactly if one of
   * R − 2^doublings + 1 … R can be formed.
   */
  columns(doublings: number): Int32Array {
    const modulus = this.weights[0];
    while (this.byDoublings.length <= doublings) {
      const shift = 1 << (this.byDoublings.length - 1);
      const narrow = this.byDoublings[this.byDoublings.length - 1];
      const wide = new Int32Array(narrow.length);
      for (let column = 0; column < narrow.length; column += modulus) {
        for (let residue = 0; residue < modulus; residue++) {
          const earlier = residue >= shift ? residue - shift : residue - shift + modulus;
          wide[column + residue] = Math.min(narrow[column + residue], narrow[column + earlier] + shift);
        }
      }
      this.byDoublings.push(wide);
    }
    return this.byDoublings[doublings];
  }

  /**
   * Adding the element's weight walks each class of residues in a cycle. Two laps pass the least entry of the cycle,
   * from which one lap settles all others. The cost is O(weights[0]).
   */
  private addColumn(element: number): void {
    const modulus = this.weights[0];
    const weight = this.weights[element];
    const [table] = this.byDoublings;
    const column = table
      .copyWithin(element * modulus, (element - 1) * modulus, element * modulus)
      .subarray(element * modulus);
    const classes = gcd(modulus, weight);
    for (let start = 0; start < classes; start++) {
      let residue = start;
      for (let step = 0; step < (2 * modulus) / classes; step++) {
        const next = (residue + weight) % modulus;
        column[next] = Math.min(column[next], column[residue] + weight);
        residue = next;
      }
    }
  }
}
