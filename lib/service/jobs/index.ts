// The entry point of every worker thread.
import { hostJobs, type JobContext } from '../threads/host.js';

type Run<Input, Output> = (input: Input, context: JobContext) => Promise<Output>;

/** A thread loads only the code of the jobs that it gets. */
function lazily<Input, Output>(load: () => Promise<{ run: Run<Input, Output> }>): Run<Input, Output> {
  let loading: ReturnType<typeof load> | undefined;
  return async (input: Input, context: JobContext): Promise<Output> => {
    loading ??= load();
    return (await loading).run(input, context);
  };
}

const jobs = {
  solve: lazily(() => import('./solve.js')),
  bestTrees: lazily(() => import('./best-trees.js')),
  solveFile: lazily(() => import('./solve-file.js')),
  solveRequest: lazily(() => import('./solve-request.js')),
  identify: lazily(() => import('./identify.js')),
  identifyBundle: lazily(() => import('./identify-bundle.js')),
  identifyRequest: lazily(() => import('./identify-request.js')),
};

export type Jobs = typeof jobs;
export default hostJobs(jobs);
