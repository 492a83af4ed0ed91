/** Where `auto` and `heuristic` change course. Tests lower them, so that small graphs take every path. */
export interface Thresholds {
  /** The trend of a bound is judged over so many rounds, and over twice as many at the root. */
  readonly window: number;
  /** With no doubtful vertex to split on, a subproblem goes to the cutting planes after so many idle rounds. */
  readonly lastPatience: number;
  /** A root that keeps more edges looks for a better tree before it is split, since every branch would copy them. */
  readonly edgesPerColorToDive: number;
  /** The most memory for the copies that waiting branches start from. */
  readonly keptBytes: number;
  /** A sparse graph with so many colours, nearly one per vertex, goes straight to the cutting planes. */
  readonly sparseColors: number;
  /** With more edges or colours than this, a few rounds give no good tree, and `heuristic` does more. */
  readonly smallEdges: number;
  readonly smallColors: number;
}

export const THRESHOLDS: Thresholds = {
  window: 4,
  lastPatience: 100,
  edgesPerColorToDive: 500,
  keptBytes: 512 * 2 ** 20,
  sparseColors: 1500,
  smallEdges: 50_000,
  smallColors: 128,
};
