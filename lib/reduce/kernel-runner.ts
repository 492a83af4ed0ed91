import type { Instance } from '../engine/instance.js';
import {
  type Kernel,
  MOST_TABLE_BYTES,
  type Outcome,
  type Reducer,
  type ReductionKernels,
} from '../engine/reductions.js';
import type { Stop } from '../support/stop.js';
import { KERNEL_INFO } from './commands.js';

/** What one bound, table or rule did. */
export interface RuleStats {
  readonly name: string;
  readonly calls: number;
  readonly seconds: number;
  readonly edgesRemoved: number;
}

export interface Reduction {
  readonly edgesRemoved: number;
  /** No tree weighs more. Infinity if the script computed no bound. */
  readonly upperBound: number;
  /** The rules that stepped aside, each as `name: reason`. */
  readonly skipped: string[];
  /** In the order of their first call. */
  readonly rules: RuleStats[];
  /** Whether the script was cut short. The instance is still valid, and has the same optimum. */
  readonly stopped: boolean;
}

const REASONS: Partial<Record<Outcome, string>> = {
  unordered: 'the colours admit no order',
  'too-large': `a table would take more than ${MOST_TABLE_BYTES / 2 ** 20} MiB`,
};

/** Runs kernels on an instance, computes the tables that they lack, and keeps the statistics. */
export class KernelRunner<I extends Instance> {
  edgesRemoved = 0;
  private reducer: Reducer;
  /** How each table's computation ended, since the graph last changed. */
  private readonly tables = new Map<Kernel, Outcome>();
  private hasUpperBounds = false;
  private readonly rules = new Map<Kernel, RuleStats>();
  private readonly skipped = new Set<string>();
  private upperBound = Infinity;
  private stopped = false;

  constructor(
    private readonly engine: ReductionKernels<I>,
    private readonly instance: I,
    private readonly stop: Stop,
  ) {
    this.reducer = engine.createReducer(instance);
  }

  mustStop(): boolean {
    this.stopped ||= this.stop.reached();
    return this.stopped;
  }

  run(kernel: Kernel): Outcome {
    const missing = this.prepare(kernel);
    const outcome = missing ?? (this.mustStop() ? 'stopped' : this.measure(kernel));
    this.stopped ||= outcome === 'stopped';
    if (outcome in REASONS) this.skipped.add(`${kernel}: ${REASONS[outcome]}`);

    const { kind } = KERNEL_INFO[kernel];
    if (kind === 'table') this.tables.set(kernel, outcome);
    if (kind === 'upper-bound' && outcome === 'done') {
      this.hasUpperBounds = true;
      this.upperBound = Math.min(this.upperBound, this.reducer.rootBound());
      this.tables.delete('slide-bounds'); // Still valid, but new bounds give a better one.
    }
    if (kernel === 'combine-colors' && outcome === 'done') this.forgetBounds(); // It may have renumbered the vertices.
    if (kernel === 'strong-forest-bound' && outcome in REASONS) this.run('forest-bound');
    return outcome;
  }

  forgetBounds(): void {
    this.reducer.dispose();
    this.reducer = this.engine.createReducer(this.instance);
    this.tables.clear();
    this.hasUpperBounds = false;
  }

  result(): Reduction {
    const { edgesRemoved, upperBound, stopped } = this;
    return { edgesRemoved, upperBound, skipped: [...this.skipped], rules: [...this.rules.values()], stopped };
  }

  dispose(): void {
    this.reducer.dispose();
  }

  /** Computes what the kernel reads. Returns the reason if that cannot be done. */
  private prepare(kernel: Kernel): Outcome | undefined {
    const { reads = [], readsUpperBounds } = KERNEL_INFO[kernel];
    if (readsUpperBounds && !this.hasUpperBounds) {
      this.run('forest-bound');
      this.run('child-bound');
    }
    for (const table of reads) {
      const outcome = this.tables.get(table) ?? this.run(table);
      if (outcome !== 'done') return outcome;
    }
    return undefined;
  }

  private measure(name: Kernel): Outcome {
    const before = this.instance.edgeCount();
    const start = performance.now();
    const outcome = this.reducer.run(name, this.stop);
    const seconds = (performance.now() - start) / 1000;
    const removed = before - this.instance.edgeCount();
    if (removed > 0) this.tables.clear();
    this.edgesRemoved += removed;
    const earlier = this.rules.get(name) ?? { calls: 0, seconds: 0, edgesRemoved: 0 };
    this.rules.set(name, {
      name,
      calls: earlier.calls + 1,
      seconds: earlier.seconds + seconds,
      edgesRemoved: earlier.edgesRemoved + removed,
    });
    return outcome;
  }
}
