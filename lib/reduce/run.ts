import type { Instance } from '../engine/instance.js';
import {
  type Kernel,
  MOST_TABLE_BYTES,
  type Outcome,
  type Reducer,
  type ReductionKernels,
} from '../engine/reductions.js';
import type { Stop } from '../support/stop.js';
import type { Command } from './commands.js';
import { parseScript, type Script, type Term } from './script.js';

/** What one bound, table or rule did. */
export interface RuleStats {
  readonly name: string;
  calls: number;
  seconds: number;
  edgesRemoved: number;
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

/** A count ends early after so many runs in a row that change nothing: the bounds have settled long before. */
const MOST_IDLE_RUNS = 100;

/** One run of a script: it decides which kernel is next, and computes the tables that are missing. */
class Run<I extends Instance> {
  private reducer: Reducer;
  private readonly rules = new Map<Kernel, RuleStats>();
  private readonly skipped = new Set<string>();
  private edgesRemoved = 0;
  private upperBound = Infinity;
  private hasBounds = false;
  private stopped = false;

  constructor(
    private readonly engine: ReductionKernels<I>,
    private readonly instance: I,
    private readonly stop: Stop,
  ) {
    this.reducer = engine.createReducer(instance);
  }

  script(terms: Script): void {
    for (const term of terms) this.term(term);
  }

  result(): Reduction {
    const { edgesRemoved, upperBound, stopped } = this;
    return { edgesRemoved, upperBound, skipped: [...this.skipped], rules: [...this.rules.values()], stopped };
  }

  dispose(): void {
    this.reducer.dispose();
  }

  private term({ times, body }: Term): void {
    const [mostRuns, mostIdleRuns] = times === '*' ? [Infinity, 1] : [times, MOST_IDLE_RUNS];
    for (let runs = 0, idleRuns = 0; runs < mostRuns && idleRuns < mostIdleRuns; runs++) {
      this.stopped ||= this.stop.reached();
      if (this.stopped) return;
      const before = this.edgesRemoved;
      if (typeof body === 'string') this.command(body);
      else this.script(body);
      idleRuns = this.edgesRemoved > before ? 0 : idleRuns + 1;
    }
  }

  private command(command: Command): void {
    if (command === 'nothing' || command === 'strengthen-forest-bound') return;
    if (command === 'forget-bounds') {
      this.reducer.dispose();
      this.reducer = this.engine.createReducer(this.instance);
      this.hasBounds = false;
      return;
    }
    if (command === 'upper-bound-rule' && !this.hasBounds) {
      this.kernel('forest-bound');
      this.kernel('child-bound');
    }
    this.kernel(command === 'chosen-forest-bound' ? 'forest-bound' : command);
  }

  private kernel(name: Kernel): void {
    const stats = this.rules.get(name) ?? { name, calls: 0, seconds: 0, edgesRemoved: 0 };
    this.rules.set(name, stats);
    const before = this.instance.edgeCount();
    const start = performance.now();
    const outcome = this.reducer.run(name, this.stop);
    stats.seconds += (performance.now() - start) / 1000;
    stats.calls++;
    const removed = before - this.instance.edgeCount();
    stats.edgesRemoved += removed;
    this.edgesRemoved += removed;
    this.upperBound = Math.min(this.upperBound, this.reducer.rootBound());
    this.hasBounds ||= outcome === 'done' && name.endsWith('-bound');
    this.stopped ||= outcome === 'stopped';
    if (outcome in REASONS) this.skipped.add(`${name}: ${REASONS[outcome]}`);
  }
}

/**
 * Runs a schedule or script on an instance, in place. The optimum stays, and every tree of the result is a tree of the
 * input. Combining colours renumbers the instance, so read its arrays afresh. When `stop` is reached it returns early.
 */
export function reduceInstance<I extends Instance>(
  engine: ReductionKernels<I>,
  instance: I,
  script: string,
  stop: Stop,
): Reduction {
  const terms = parseScript(script);
  const run = new Run(engine, instance, stop);
  try {
    run.script(terms);
    return run.result();
  } finally {
    run.dispose();
  }
}
