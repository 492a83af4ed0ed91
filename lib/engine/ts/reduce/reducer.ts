import { NONE, type TsInstance } from '../graph/instance.js';
import { type RoundedWeights, roundWeights } from './rounded-weights.js';
import { Cells } from './table.js';

/** The tables that bounds and rules keep about an instance. */
export class TsReducer {
  /** U: no tree that starts at v weighs more than upper[v], in rounded weights. It outlives the deletion of edges. */
  readonly upper: Float64Array;
  /** For a table that lives no longer than one kernel. */
  readonly scratch = new Cells();

  // Edges and colours only ever get fewer, so these two counts tell whether the graph has changed.
  private edgeCount = NONE;
  private colorCount = NONE;
  private readonly weightCells = new Cells();
  private roundedWeights: RoundedWeights | undefined;

  constructor(readonly graph: TsInstance) {
    this.upper = new Float64Array(graph.vertexCount());
    this.dropStaleTables();
  }

  rounded(): RoundedWeights {
    if (this.roundedWeights === undefined) {
      this.roundedWeights = roundWeights(this.graph, this.weightCells);
      const { upper } = this;
      const { ceiling } = this.roundedWeights;
      for (let vertex = 0; vertex < upper.length; vertex++) upper[vertex] = Math.min(upper[vertex], ceiling);
    }
    return this.roundedWeights;
  }

  dropStaleTables(): void {
    const renumbered = this.colorCount !== this.graph.colorCount;
    if (!renumbered && this.edgeCount === this.graph.edgeCount()) return;
    if (renumbered) this.upper.fill(Infinity);
    this.edgeCount = this.graph.edgeCount();
    this.colorCount = this.graph.colorCount;
    this.roundedWeights = undefined;
  }
}
