import type { Instance } from '../engine/instance.js';
import type { ReductionKernels } from '../engine/reductions.js';
import type { Stop } from '../support/stop.js';
import type { Command } from './commands.js';
import { KernelRunner, type Reduction } from './kernel-runner.js';
import { parseScript, type Script, type Term } from './script.js';

export type { Reduction, RuleStats } from './kernel-runner.js';

/** A count ends early after so many runs in a row that change nothing: the bounds have settled long before. */
const MOST_IDLE_RUNS = 100;

/** Decides which kernel runs next. */
class Interpreter<I extends Instance> {
  /** What the authors' one name for both forest bounds stands for. */
  private forestBound: 'forest-bound' | 'strong-forest-bound' = 'forest-bound';

  constructor(private readonly runner: KernelRunner<I>) {}

  script(terms: Script): void {
    for (const term of terms) this.term(term);
  }

  private term({ times, body }: Term): void {
    const [mostRuns, mostIdleRuns] = times === '*' ? [Infinity, 1] : [times, MOST_IDLE_RUNS];
    for (let runs = 0, idleRuns = 0; runs < mostRuns && idleRuns < mostIdleRuns && !this.runner.mustStop(); runs++) {
      const before = this.runner.edgesRemoved;
      if (typeof body === 'string') this.command(body);
      else this.script(body);
      idleRuns = this.runner.edgesRemoved > before ? 0 : idleRuns + 1;
    }
  }

  private command(command: Command): void {
    if (command === 'strengthen-forest-bound') this.forestBound = 'strong-forest-bound';
    else if (command === 'chosen-forest-bound') this.runner.run(this.forestBound);
    else if (command === 'forget-bounds') this.runner.forgetBounds();
    else if (command !== 'nothing') this.runner.run(command);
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
  const runner = new KernelRunner(engine, instance, stop);
  try {
    new Interpreter(runner).script(terms);
    return runner.result();
  } finally {
    runner.dispose();
  }
}
