import type { Graph } from '../graph/graph.js';
import { InputError, LimitError } from '../support/errors.js';
import { Stop } from '../support/stop.js';
import { checkArguments } from './identify.js';
import type { IdentifyOptions } from './options.js';
import { prepare } from './prepared/prepare.js';
import { whyNoCandidates } from './ranking/rank.js';
import { describeIon } from './ranking/tree-nodes.js';
import { repairSpectrum } from './repair/repair.js';
import type { Scene } from './scoring/term.js';
import type { Spectrum } from './spectrum/spectrum.js';
import { extractGraph, globalGraph, toCandidateGraph } from './trees/candidate-graphs.js';
import { openSearch } from './trees/open-search.js';
import type { Entry } from './trees/proof.js';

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

function describeVertex(scene: Scene, vertex: number, entry: Entry | undefined): GraphVertex {
  const { slots, conditions, candidates } = scene;
  const { ionFormula, mz } = describeIon(scene, vertex);
  const ion = { ionFormula, mz };
  if (entry === undefined) return ion;
  const adduct = conditions.adducts[candidates.adductOf[entry.candidate]].name;
  return { ...ion, formula: slots.format(candidates.molecules, entry.candidate), adduct };
}

/**
 * The scored graph of a spectrum, for `solve` or `formatGraph`. With a `formula`, it is that candidate's graph.
 * Otherwise it is the global one: a super-root above every candidate whose bound leaves it a chance to be the best.
 *
 * @throws InputError for a spectrum that cannot be identified; LimitError if it is too large, or the time runs out.
 */
export function fragmentationGraph(spectrum: Spectrum, given: IdentifyOptions = {}): FragmentationGraph {
  const options = checkArguments(spectrum, given);
  if (spectrum.error !== undefined) throw new InputError(String(spectrum.error));
  return graphOfReading(repairSpectrum(spectrum, options).spectrum, options);
}

/** As `fragmentationGraph`, for a spectrum that has been repaired. */
export function graphOfReading(spectrum: Spectrum, options: IdentifyOptions): FragmentationGraph {
  const stop = new Stop(options.timeLimit);
  const search = openSearch(prepare(spectrum, options), options.engine, stop);
  try {
    const { scene, complete, early } = search.bounds;
    const outOfTime = (): LimitError => new LimitError('The time ran out before the graph was built');
    if (!complete) throw outOfTime();
    if (early.length === 0) throw new InputError(whyNoCandidates(scene));
    const isGlobal = scene.conditions.formula === undefined;
    const entries = search.contenders().slice(0, isGlobal ? undefined : 1);
    const subgraph = extractGraph(search.graph, entries, stop);
    if (subgraph === undefined) throw outOfTime();
    const instance = isGlobal ? globalGraph(scene, entries, subgraph) : toCandidateGraph(scene, entries[0], subgraph);
    const entryOf = new Map(entries.map((entry) => [scene.vertices.firstRoot + entry.tree.root, entry]));
    const vertices = Array.from(instance.vertices, (vertex) =>
      vertex < 0 ? null : describeVertex(scene, vertex, entryOf.get(vertex)),
    );
    return { graph: instance.graph, vertices };
  } finally {
    search.graph.dispose();
  }
}
