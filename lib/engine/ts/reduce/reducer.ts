import { type ArrayInstance, NONE } from '../../array-instance.js';
import { Grid } from './grid.js';
import { type InEdges, inEdges, type LiveGraph, liveGraph } from './live-graph.js';
import type { SlideTable } from './slide-table.js';
import { Cells } from './table.js';

/** The tables that bounds and rules keep about an instance. */
export class TsReducer {
  /** U: no tree that starts at v weighs more than upper[v], in rounded weights. It outlives the deletion of edges. */
  readonly upper: Float64Array;
  // L, A and S, by live vertex. Each is set only once it is complete, and dropped when the graph changes.
  anchors: Float64Array | undefined;
  colorAnchors: Float64Array | undefined;
  slides: SlideTable | undefined;

  readonly anchorCells = new Cells();
  readonly colorAnchorCells = new Cells();
  /** For a table that lives no longer than one kernel. */
  readonly scratch = new Cells();

  // Edges and colours only ever get fewer, so these two counts tell whether the graph has changed.
  private edgeCount = NONE;
  private colorCount = NONE;
  private readonly weightCells = new Cells();
  private presentGrid: Grid | undefined;
  private rounded: Float64Array | undefined;
  private liveGraph: LiveGraph | undefined;
  private liveInEdges: InEdges | undefined;

  constructor(readonly graph: ArrayInstance) {
    this.upper = new Float64Array(graph.vertexCount());
    this.dropStaleTables();
  }

  grid(): Grid {
    if (this.presentGrid === undefined) {
      this.presentGrid = new Grid(this.graph);
      const { upper } = this;
      const { treeBound } = this.presentGrid;
      for (let vertex = 0; vertex < upper.length; vertex++) upper[vertex] = Math.min(upper[vertex], treeBound);
    }
    return this.presentGrid;
  }

  roundedWeights(): Float64Array {
    this.rounded ??= this.grid().raiseAll(this.graph.weight, this.weightCells.take(this.graph.edgeCount()));
    return this.rounded;
  }

  live(): LiveGraph {
    this.liveGraph ??= liveGraph(this.graph, this.roundedWeights());
    return this.liveGraph;
  }

  inEdges(): InEdges {
    this.liveInEdges ??= inEdges(this.live());
    return this.liveInEdges;
  }

  dropStaleTables(): void {
    const renumbered = this.colorCount !== this.graph.colorCount;
    if (!renumbered && this.edgeCount === this.graph.edgeCount()) return;
    if (renumbered) this.upper.fill(Infinity);
    this.edgeCount = this.graph.edgeCount();
    this.colorCount = this.graph.colorCount;
    this.anchors = undefined;
    this.colorAnchors = undefined;
    this.slides = undefined;
    this.liveInEdges = undefined;
    this.liveGraph = undefined;
    this.rounded = undefined;
    this.presentGrid = undefined;
  }
}

export function required<T>(table: T | undefined): T {
  if (table === undefined) throw new Error('A table has not been computed for the present graph');
  return table;
}
