import { formatFormula } from '../../lib/chemistry/formula.js';
import type { CompiledModel } from '../../lib/identify/model/compiled.js';
import type { IdentifyOptions } from '../../lib/identify/options.js';
import { Ranker } from '../../lib/identify/ranking/ranker.js';
import {
  type Entry,
  prepare,
  type ScoredCandidates,
  scoreCandidates,
} from '../../lib/identify/ranking/scored-candidates.js';
import { settleConditions } from '../../lib/identify/spectrum/conditions.js';
import { Stop } from '../../lib/support/stop.js';
import type { Sample } from './data.js';

export interface Found {
  readonly scored: ScoredCandidates;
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
  const scored = scoreCandidates(
    prepare(sample.spectrum, settleConditions(sample.spectrum, options, ignore, model), 'auto', ignore),
    stop,
  );
  try {
    const { slots } = scored.vertices;
    const truth = scored.entries.find(
      ({ hypothesis: { adduct, molecule } }) =>
        adduct.name === sample.adduct && formatFormula(slots.formula(molecule, 0)) === sample.formula,
    );
    const ranker = new Ranker(scored, 'auto', stop);
    if (truth !== undefined) await ranker.solveOne(truth);
    await ranker.solveCandidates(count);
    return { scored, best: ranker.ranking().slice(0, count), truth };
  } finally {
    scored.graph.dispose();
  }
}
