import { chargeSign } from '../chemistry/adduct.js';
import type { Graph } from '../graph/graph.js';
import { InputError, LimitError } from '../support/errors.js';
import { Stop } from '../support/stop.js';
import { candidateGraph, globalGraph } from './graph/candidate-graphs.js';
import { checkArguments } from './identify.js';
import type { IdentifyOptions } from './options.js';
import { prepare } from './ranking/preparation.js';
import { whyNoCandidates } from './ranking/rank.js';
import { Ranker } from './ranking/ranker.js';
import { type Entry, type ScoredCandidates, scoreCandidates } from './ranking/scored-candidates.js';
import { repairSpectrum } from './repair/repair.js';
import { settleConditions } from './spectrum/conditions.js';
import type { Spectrum } from './spectrum/spectrum.js';

export interface GraphVertex {
  /** All atoms of the ion, and its sign. */
  readonly ionFormula: string;
  /** Measured. */
  readonly mz: number;
  /** On a candidate's root: the molecule, and its adduct. */
  readonly formula?: string;
  readonly adduct?: string;
}

export interface FragmentationGraph {
  /** Its optimum plus its `rootScore` is the score of the best candidate in it. */
  readonly graph: Graph;
  /** What each vertex stands for; null for the super-root. */
  readonly vertices: readonly (GraphVertex | null)[];
}

function describeVertex(scored: ScoredCandidates, vertex: number, entry: Entry | undefined): GraphVertex {
  const { slots, formulas, mz, peakOf, conditions } = scored.vertices;
  const ion = {
    ionFormula: slots.format(formulas, vertex) + chargeSign(conditions.charge),
    mz: mz[peakOf[vertex]],
  };
  if (entry === undefined) return ion;
  return { ...ion, formula: slots.format(scored.hypotheses.molecules, entry.hypothesis), adduct: entry.adduct.name };
}

/**
 * The scored graph of a spectrum, for `solve` or `formatGraph`. With a `formula`, it is that candidate's graph.
 * Otherwise it is the global one: a super-root above every candidate whose bound leaves it a chance to be the best.
 *
 * @throws InputError for a spectrum that cannot be identified; LimitError if it is too large, or the time runs out.
 */
export function fragmentationGraph(spectrum: Spectrum, options: IdentifyOptions = {}): FragmentationGraph {
  checkArguments(spectrum, options);
  if (spectrum.error !== undefined) throw new InputError(String(spectrum.error));
  return graphOfReading(repairSpectrum(spectrum, options).spectrum, options);
}

/** As `fragmentationGraph`, for a spectrum that has been repaired. */
export function graphOfReading(spectrum: Spectrum, options: IdentifyOptions): FragmentationGraph {
  const stop = new Stop(options.timeLimit);
  const ignore = (): void => {};
  const preparation = prepare(spectrum, settleConditions(spectrum, options, ignore), options.engine, ignore);
  const scored = scoreCandidates(preparation, stop);
  try {
    const outOfTime = (): LimitError => new LimitError('The time ran out before the graph was built');
    if (!scored.complete) throw outOfTime();
    if (scored.count === 0) throw new InputError(whyNoCandidates(preparation));
    const entries = new Ranker(scored, options.engine, stop).contenders();
    const isGlobal = preparation.conditions.formula === undefined;
    const instance = isGlobal ? globalGraph(scored, entries, stop) : candidateGraph(scored, entries[0], stop);
    if (instance === undefined) throw outOfTime();
    const entryOf = new Map(entries.map((entry) => [scored.vertices.firstRoot + entry.state.root, entry]));
    const vertices = Array.from(instance.vertices, (vertex) =>
      vertex < 0 ? null : describeVertex(scored, vertex, entryOf.get(vertex)),
    );
    return { graph: instance.graph, vertices };
  } finally {
    scored.graph.dispose();
  }
}
