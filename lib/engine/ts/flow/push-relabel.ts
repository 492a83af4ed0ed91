import type { Stop } from '../../../support/stop.js';

const NONE = -1;
/** Amounts up to this count as nothing. */
const DUST = 1e-12;
const DISCHARGES_PER_POLL = 4096;

/** Maximum flow from vertex 0 to a set of sinks. native/flow/push_relabel.hpp describes the method. */
export class PushRelabel {
  private readonly firstArc: Int32Array;
  private readonly arcHead: Int32Array;
  private readonly reverseArc: Int32Array;
  private readonly capacity: Float64Array;

  private sinks: readonly number[] = [];
  private readonly residual: Float64Array;
  private readonly excess: Float64Array;
  /** `vertexCount` for a vertex that is cut off. */
  private readonly label: Int32Array;
  private readonly labelCount: Int32Array;
  private readonly currentArc: Int32Array;
  /** Per label: a stack of the vertices with excess. */
  private readonly firstActive: Int32Array;
  private readonly nextActive: Int32Array;
  private readonly reached: Int32Array;
  private reachedCount = 0;
  private highest = 0;
  private relabellings = 0;

  constructor(
    private readonly vertexCount: number,
    from: Int32Array,
    to: Int32Array,
    capacity: Float64Array,
  ) {
    const firstArc = new Int32Array(vertexCount + 2);
    this.firstArc = firstArc;
    this.arcHead = new Int32Array(2 * from.length);
    this.reverseArc = new Int32Array(2 * from.length);
    this.capacity = new Float64Array(2 * from.length);
    this.residual = new Float64Array(2 * from.length);
    this.excess = new Float64Array(vertexCount);
    this.label = new Int32Array(vertexCount);
    this.labelCount = new Int32Array(vertexCount + 1);
    this.currentArc = new Int32Array(firstArc.length);
    this.firstActive = new Int32Array(vertexCount);
    this.nextActive = new Int32Array(vertexCount);
    this.reached = new Int32Array(vertexCount);

    for (const tail of from) firstArc[tail + 2]++;
    for (const head of to) firstArc[head + 2]++;
    for (let vertex = 1; vertex < firstArc.length; vertex++) firstArc[vertex] += firstArc[vertex - 1];
    for (let edge = 0; edge < from.length; edge++) {
      const forward = firstArc[from[edge] + 1]++;
      const backward = firstArc[to[edge] + 1]++;
      this.arcHead[forward] = to[edge];
      this.arcHead[backward] = from[edge];
      this.reverseArc[forward] = backward;
      this.reverseArc[backward] = forward;
      this.capacity[forward] = capacity[edge];
    }
  }

  /** The sinks must be distinct, and not the source. Undefined if stopped. */
  maxFlow(sinks: readonly number[], stop: Stop): number | undefined {
    const { firstArc, firstActive, residual, excess } = this;
    this.sinks = sinks;
    residual.set(this.capacity);
    excess.fill(0);
    for (let arc = firstArc[0]; arc < firstArc[1]; arc++) this.push(0, arc, residual[arc]);
    this.relabelGlobally();

    for (let step = 0; this.highest > 0; step++) {
      if (step % DISCHARGES_PER_POLL === 0 && stop.reached()) return undefined;
      const vertex = firstActive[this.highest];
      if (vertex === NONE) {
        this.highest--;
        continue;
      }
      firstActive[this.highest] = this.nextActive[vertex];
      this.discharge(vertex);
      if (this.relabellings > this.vertexCount) this.relabelGlobally();
    }
    return sinks.reduce((flow, sink) => flow + excess[sink], 0);
  }

  /** After maxFlow: the sinks, then the other vertices that reach them. */
  sinkSide(): Int32Array {
    this.labelByDistance();
    return this.reached.subarray(0, this.reachedCount);
  }

  private labelByDistance(): void {
    const { vertexCount, firstArc, arcHead, reverseArc, residual, label, reached } = this;
    label.fill(vertexCount);
    reached.set(this.sinks);
    for (const sink of this.sinks) label[sink] = 0;
    let count = this.sinks.length;
    for (let next = 0; next < count; next++) {
      const vertex = reached[next];
      for (let arc = firstArc[vertex]; arc < firstArc[vertex + 1]; arc++) {
        const neighbour = arcHead[arc];
        if (neighbour === 0 || label[neighbour] < vertexCount || residual[reverseArc[arc]] <= DUST) continue;
        label[neighbour] = label[vertex] + 1;
        reached[count++] = neighbour;
      }
    }
    this.reachedCount = count;
  }

  private relabelGlobally(): void {
    this.labelByDistance();
    this.labelCount.fill(0);
    this.firstActive.fill(NONE);
    this.currentArc.set(this.firstArc);
    this.highest = 0;
    this.relabellings = 0;
    for (let index = 0; index < this.reachedCount; index++) {
      const vertex = this.reached[index];
      this.labelCount[this.label[vertex]]++;
      if (this.excess[vertex] > DUST) this.activate(vertex);
    }
  }

  private activate(vertex: number): void {
    const label = this.label[vertex];
    this.nextActive[vertex] = this.firstActive[label];
    this.firstActive[label] = vertex;
    if (label > this.highest) this.highest = label;
  }

  private push(vertex: number, arc: number, amount: number): void {
    this.residual[arc] -= amount;
    this.residual[this.reverseArc[arc]] += amount;
    this.excess[vertex] -= amount;
    this.excess[this.arcHead[arc]] += amount;
  }

  private discharge(vertex: number): void {
    const { arcHead, residual, excess, label, currentArc } = this;
    for (let arc = currentArc[vertex], end = this.firstArc[vertex + 1]; arc < end; arc++) {
      const head = arcHead[arc];
      if (label[head] !== label[vertex] - 1 || residual[arc] <= DUST) continue;
      const wasActive = excess[head] > DUST;
      this.push(vertex, arc, Math.min(excess[vertex], residual[arc]));
      if (!wasActive) this.activate(head);
      currentArc[vertex] = arc;
      if (excess[vertex] <= DUST) return;
    }
    this.relabel(vertex);
  }

  private relabel(vertex: number): void {
    const { vertexCount, firstArc, arcHead, residual, label, labelCount } = this;
    this.relabellings++;
    if (--labelCount[label[vertex]] === 0) {
      this.cutOffFrom(label[vertex]);
      return;
    }
    let lowest = vertexCount - 1;
    for (let arc = firstArc[vertex]; arc < firstArc[vertex + 1]; arc++) {
      if (residual[arc] > DUST && arcHead[arc] !== vertex) lowest = Math.min(lowest, label[arcHead[arc]]);
    }
    label[vertex] = lowest + 1;
    labelCount[lowest + 1]++;
    this.currentArc[vertex] = firstArc[vertex];
    if (label[vertex] < vertexCount) this.activate(vertex);
  }

  /** The gap opens at the highest label with excess, so no vertex above it is on a stack. */
  private cutOffFrom(gap: number): void {
    const { vertexCount, label } = this;
    for (let index = 0; index < this.reachedCount; index++) {
      const vertex = this.reached[index];
      if (label[vertex] < gap || label[vertex] === vertexCount) continue;
      this.labelCount[label[vertex]] = 0;
      label[vertex] = vertexCount;
    }
  }
}
