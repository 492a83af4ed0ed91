import { formatFormula } from '../../lib/chemistry/formula.js';
import type { CompiledModel } from '../../lib/identify/model/compiled.js';
import type { IdentifyOptions } from '../../lib/identify/options.js';
import { buildProblem, type Entry, type Problem, prepare } from '../../lib/identify/problem.js';
import { Ranker } from '../../lib/identify/ranker.js';
import { setUp } from '../../lib/identify/setup.js';
import { Stop } from '../../lib/support/stop.js';
import type { Sample } from './data.js';

export interface Found {
  readonly problem: Problem;
  readonly best: readonly Entry[];
  /** With its optimal tree. Absent if the answer is no candidate. */
  readonly truth?: Entry;
}

/** Runs the product's own search under a model in the making. */
export async function search(
  sample: Sample,
  model: CompiledModel,
  count: number,
  options: IdentifyOptions = {},
): Promise<Found> {
  const ignore = (): void => {};
  const stop = new Stop();
  const problem = buildProblem(
    prepare(sample.spectrum, setUp(sample.spectrum, options, ignore, model), 'auto', ignore),
    stop,
  );
  try {
    const { slots } = problem.vertices;
    const truth = problem.entries.find(
      ({ hypothesis: { adduct, molecule } }) =>
        adduct.name === sample.adduct && formatFormula(slots.formula(molecule, 0)) === sample.formula,
    );
    const ranker = new Ranker(problem, 'auto', stop);
    if (truth !== undefined) await ranker.solveOne(truth);
    await ranker.solveCandidates(count);
    return { problem, best: ranker.ranking().slice(0, count), truth };
  } finally {
    problem.graph.dispose();
  }
}
