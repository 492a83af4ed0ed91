import type { Highs, IndexSelection } from 'highs';
import type { Support } from '../../engine/flow.js';
import { LimitError } from '../../support/errors.js';
import type { Stop } from '../../support/stop.js';
import { type Guard, runSimplex, scaleFor } from './highs.js';
import { colorClasses, type Network } from './network.js';
import { type Cut, type Decisions, type Fan, FORBIDDEN, FORCED, type Multiplier } from './safe-bound.js';
import { SparseLines } from './sparse.js';
import { checkStop } from './stopped.js';

/** An edge as a column. */
export interface Column {
  readonly tail: number;
  readonly head: number;
  readonly weight: number;
  readonly inputEdge: number;
}

export interface LpSolution {
  /** y per vertex. */
  readonly vertexValues: Float64Array;
  readonly support: Support;
  readonly multipliers: Multiplier[];
}

/** Costs are scaled so that the best conceivable tree weighs about 2 to this power. */
const COST_BITS = 12;
/** No cost is larger in size than this, and a stand-in edge costs just that. */
const LARGEST_COST = 4 * 2 ** COST_BITS;
/** The scale follows the weights once they are off by this factor. */
const SCALE_DRIFT = 2 ** 6;
const SMALLEST_VALUE = 1e-9;
/** HiGHS holds the matrix several times over, with its factors. */
const MOST_ENTRIES = 15_000_000;
const MOST_VERTICES = 200_000;

export function checkModelSize(network: Network): void {
  if (network.vertexCount() <= MOST_VERTICES) return;
  throw new LimitError(
    `The linear program would have ${network.vertexCount()} vertices, but the limit is ${MOST_VERTICES}`,
  );
}

function range(from: number, count: number): IndexSelection {
  return { kind: 'range', from, to: from + count - 1 };
}

/**
 * The linear relaxation, on one HiGHS model that keeps its basis from solve to solve.
 *
 * Columns: y per vertex; a stand-in edge from the root per vertex, which keeps the model feasible when that vertex is
 * forced and is 0 otherwise; then x per edge that was added. Rows: y = Σ x into each vertex; Σ y ≤ 1 per colour; then
 * the fans of the added edges, and the cuts. HiGHS minimises, so costs are negated weights.
 */
export class Relaxation {
  private columns: Column[] = [];
  private rows: (Cut | Fan)[] = [];
  private readonly firstColumn: number;
  private readonly firstRow: number;
  private readonly classes: number[][];
  private scale = 0;

  constructor(
    private readonly network: Network,
    private readonly guard: Guard,
    private readonly highs: Highs,
    private readonly stop: Stop,
  ) {
    const { color, colorCount } = network;
    this.classes = colorClasses(network);
    this.firstColumn = 2 * color.length;
    this.firstRow = color.length + colorCount;
    const lines = new SparseLines();
    for (let vertex = 0; vertex < color.length; vertex++) {
      lines.add(vertex, 1);
      lines.add(color.length + color[vertex], 1);
      lines.endLine();
    }
    for (let vertex = 0; vertex < color.length; vertex++) {
      lines.add(vertex, -1);
      lines.endLine();
    }
    guard((model) => {
      model.passModel({
        numCols: this.firstColumn,
        numRows: this.firstRow,
        colCost: lines.filled(0).fill(LARGEST_COST, color.length),
        colLower: lines.filled(0),
        colUpper: lines.filled(0),
        rowLower: new Float64Array(this.firstRow).fill(-Infinity, color.length),
        rowUpper: new Float64Array(this.firstRow).fill(1, color.length),
        matrix: lines.asColumns(this.firstRow),
      });
      // Presolve cannot be interrupted, and is of no use once there is a basis.
      model.options.set({ presolve: 'off', solver: 'simplex' });
    });
  }

  get edges(): readonly Column[] {
    return this.columns;
  }

  /** Sets the bounds for a node of the search, and fits the costs' scale to the weights that still matter there. */
  restrict(decisions: Decisions, magnitude: number): void {
    const lower = new Float64Array(this.firstColumn);
    const upper = new Float64Array(this.firstColumn);
    for (let vertex = 1; vertex < decisions.length; vertex++) {
      lower[vertex] = upper[decisions.length + vertex] = decisions[vertex] === FORCED ? 1 : 0;
      upper[vertex] = decisions[vertex] === FORBIDDEN ? 0 : 1;
    }
    this.guard((model) => model.changeColsBounds(range(0, this.firstColumn), lower, upper));

    const scale = scaleFor(magnitude, COST_BITS);
    if (scale >= this.scale && scale < this.scale * SCALE_DRIFT) return;
    this.scale = scale;
    if (this.columns.length === 0) return;
    this.guard((model) => model.changeColsCost(range(this.firstColumn, this.columns.length), this.costs(this.columns)));
  }

  /** Adds edges, with their entries in the cuts so far, and the fans that they need. */
  addEdges(edges: readonly Column[]): void {
    if (edges.length === 0) return;
    const { color, colorCount } = this.network;
    const fanRow = new Map<number, number>();
    const cutsAt = Array.from(color, (): number[] => []);
    for (const [index, row] of this.rows.entries()) {
      if ('tail' in row) fanRow.set(row.tail * colorCount + row.color, this.firstRow + index);
      else for (const vertex of this.verticesOf(row)) cutsAt[vertex].push(this.firstRow + index);
    }

    const fans = new SparseLines();
    const lines = new SparseLines();
    for (const { tail, head } of edges) {
      lines.add(head, -1);
      const key = tail * colorCount + color[head];
      if (tail > 0 && !fanRow.has(key)) {
        fanRow.set(key, this.firstRow + this.rows.push({ tail, color: color[head] }) - 1);
        fans.add(tail, -1);
        fans.endLine();
      }
      if (tail > 0) lines.add(fanRow.get(key) as number, 1);
      addCommon(cutsAt[tail], cutsAt[head], lines);
      lines.endLine();
      if (lines.lineCount % 4096 === 0) checkStop(this.stop);
    }
    this.addRows(fans);
    this.checkRoom(lines);
    const matrix = lines.asColumns(this.firstRow + this.rows.length);
    checkStop(this.stop);
    this.guard((model) =>
      model.addCols({ cost: this.costs(edges), lower: lines.filled(0), upper: lines.filled(1), matrix }),
    );
    this.columns = this.columns.concat(edges);
  }

  addCuts(cuts: readonly Cut[]): void {
    if (cuts.length === 0) return;
    const { columns, firstColumn } = this;
    const columnsFrom = Array.from(this.network.color, (): number[] => []);
    for (let index = 0; index < columns.length; index++) columnsFrom[columns[index].tail].push(index);
    const lines = new SparseLines();
    const lastCut = new Int32Array(columnsFrom.length).fill(-1);
    for (const [number, cut] of cuts.entries()) {
      checkStop(this.stop);
      const vertices = this.verticesOf(cut);
      for (const vertex of vertices) lastCut[vertex] = number;
      for (const member of cut.members) lines.add(member, -1);
      for (const tail of vertices) {
        for (const index of columnsFrom[tail])
          if (lastCut[columns[index].head] === number) lines.add(firstColumn + index, 1);
      }
      lines.endLine();
    }
    this.rows = this.rows.concat(cuts);
    this.addRows(lines);
  }

  /** Takes out the unwanted edges, and the rows that are slack or empty then, as far as the basis allows. */
  removeEdges(isWanted: (edge: Column) => boolean): void {
    const { colStatus, rowStatus } = this.guard((model) => model.getBasis());
    const { lower, basic } = this.highs.constants.basisStatus;
    const { color, colorCount } = this.network;
    const columnMask = new Uint8Array(colStatus.length);
    const rowMask = new Uint8Array(rowStatus.length);
    this.columns = this.columns.filter((edge, index) => {
      columnMask[this.firstColumn + index] = isWanted(edge) || colStatus[this.firstColumn + index] !== lower ? 0 : 1;
      return columnMask[this.firstColumn + index] === 0;
    });
    const usedFans = new Set(this.columns.map(({ tail, head }) => tail * colorCount + color[head]));
    this.rows = this.rows.filter((row, index) => {
      const isUsed = 'tail' in row && usedFans.has(row.tail * colorCount + row.color);
      rowMask[this.firstRow + index] = isUsed || rowStatus[this.firstRow + index] !== basic ? 0 : 1;
      return rowMask[this.firstRow + index] === 0;
    });
    this.guard((model) => {
      model.deleteCols({ kind: 'mask', mask: columnMask });
      model.deleteRows({ kind: 'mask', mask: rowMask });
    });
  }

  /** Whatever HiGHS ends with, optimal or not: the caller trusts none of it. */
  solve(): LpSolution {
    checkStop(this.stop);
    const { colValue, rowDual } = this.guard((model) => runSimplex(model, this.highs, this.stop));
    checkStop(this.stop);
    const multipliers: Multiplier[] = [];
    for (let index = 0; index < this.rows.length; index++) {
      const dual = rowDual[this.firstRow + index];
      if (dual < 0) multipliers.push({ row: this.rows[index], value: -dual / this.scale });
    }
    return { vertexValues: colValue.subarray(0, this.firstColumn / 2), support: this.supportOf(colValue), multipliers };
  }

  private supportOf(values: Float64Array): Support {
    const { color, colorCount } = this.network;
    const used: [tail: number, head: number, value: number][] = [];
    for (let index = color.length; index < values.length; index++) {
      if (!(values[index] > SMALLEST_VALUE)) continue;
      const { tail, head } = this.columns[index - this.firstColumn] ?? { tail: 0, head: index - color.length };
      used.push([tail, head, Math.min(1, values[index])]);
    }
    const from = Int32Array.from(used, (edge) => edge[0]);
    const to = Int32Array.from(used, (edge) => edge[1]);
    return { color, colorCount, from, to, capacity: Float64Array.from(used, (edge) => edge[2]) };
  }

  /** An edge past the largest cost is in no tree of interest at this node, so its true weight does not matter. */
  private costs(edges: readonly Column[]): Float64Array {
    return new Float64Array(
      edges.map(({ weight }) => Math.max(-LARGEST_COST, Math.min(LARGEST_COST, -weight * this.scale))),
    );
  }

  private verticesOf({ color, members }: Cut): number[] {
    return [...members, ...this.classes[color]];
  }

  private addRows(lines: SparseLines): void {
    if (lines.lineCount === 0) return;
    this.checkRoom(lines);
    const matrix = lines.asRows(this.firstColumn + this.columns.length);
    this.guard((model) => model.addRows({ lower: lines.filled(-Infinity), upper: lines.filled(0), matrix }));
  }

  private checkRoom({ entryCount }: SparseLines): void {
    if (this.guard((model) => model.getDimensions().numNonzeros) + entryCount <= MOST_ENTRIES) return;
    throw new LimitError(`The linear program has outgrown its limit of ${MOST_ENTRIES} non-zeros`);
  }
}

/** Adds a 1 for each row that is in both ascending lists. */
function addCommon(some: readonly number[], others: readonly number[], lines: SparseLines): void {
  let other = 0;
  for (const row of some) {
    while (other < others.length && others[other] < row) other++;
    if (other < others.length && others[other] === row) lines.add(row, 1);
  }
}
