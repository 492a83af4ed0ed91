import type { Stop } from '../../support/stop.js';
import type {
  ChemistryKernels,
  FragmentQuery,
  Fragments,
  GraphInput,
  MassQuery,
  ScoredGraph,
  Screening,
  Shortlist,
  ShortlistRules,
  Subgraph,
} from '../chemistry-kernels.js';
import { addon, type Handle } from './addon.js';

type QueryArguments = [Float64Array, Int32Array, Int32Array, number, number, number];
type StopArguments = [seconds: number, cancel: Int32Array | undefined];

interface Functions {
  decomposeMass(...args: [...QueryArguments, mostRows: number]): Int32Array;
  shortlistFormulas(
    ...args: [...QueryArguments, Int32Array, number, number, Float64Array, ...StopArguments]
  ): Shortlist;
  rateFormulas(formulas: Uint8Array, bonds: Int32Array, network: Float64Array): Float64Array;
  findFragments(
    ...args: [Uint8Array, Float64Array, Int32Array, Float64Array, Float64Array, number, ...StopArguments]
  ): Fragments | undefined;
  createScoredGraph(...input: (ArrayBufferView | number)[]): Handle;
  screenRoots(graph: Handle, ...stop: StopArguments): Screening;
  refineRoot(graph: Handle, root: number, floor: number, ...stop: StopArguments): number;
  extractSubgraph(graph: Handle, roots: Int32Array, mostEdges: number, ...stop: StopArguments): Subgraph | undefined;
}

function queryArguments({ masses, least, most, low, high, mostKinds }: MassQuery): QueryArguments {
  return [masses, least, most, low, high, mostKinds];
}

function stopArguments(stop: Stop): StopArguments {
  return [stop.secondsLeft(), stop.cancel];
}

class NativeScoredGraph implements ScoredGraph {
  private readonly handle: Handle;

  constructor(input: GraphInput) {
    const vertices = [input.formulas, input.first, input.errors, input.scores, input.traits];
    const peaks = [input.gains, input.errorScales, input.pairScores];
    const listed = [input.listedLosses, input.firstFitting, input.fittingLosses];
    const tables = [input.errorCurve, input.lossTables, input.differenceTables];
    this.handle = addon<Functions>().createScoredGraph(
      ...vertices,
      ...peaks,
      ...listed,
      ...tables,
      input.unlistedBound,
    );
  }

  screen(stop: Stop): Screening {
    return addon<Functions>().screenRoots(this.handle, ...stopArguments(stop));
  }

  refine(root: number, floor: number, stop: Stop): number {
    return addon<Functions>().refineRoot(this.handle, root, floor, ...stopArguments(stop));
  }

  extract(roots: Int32Array, mostEdges: number, stop: Stop): Subgraph | undefined {
    return addon<Functions>().extractSubgraph(this.handle, roots, mostEdges, ...stopArguments(stop));
  }

  dispose(): void {
    addon().release(this.handle);
  }
}

export const chemistryKernels: ChemistryKernels = {
  decompose: (query: MassQuery, mostRows: number): Int32Array =>
    addon<Functions>().decomposeMass(...queryArguments(query), mostRows),
  shortlist: (
    query: MassQuery,
    { bonds, openShell, size }: ShortlistRules,
    network: Float64Array,
    stop: Stop,
  ): Shortlist =>
    addon<Functions>().shortlistFormulas(
      ...queryArguments(query),
      bonds,
      Number(openShell),
      size,
      network,
      ...stopArguments(stop),
    ),
  rate: (formulas: Uint8Array, bonds: Int32Array, network: Float64Array): Float64Array =>
    addon<Functions>().rateFormulas(formulas, bonds, network),
  findFragments: ({ roots, masses, bonds, low, high, limit }: FragmentQuery, stop: Stop): Fragments | undefined =>
    addon<Functions>().findFragments(roots, masses, bonds, low, high, limit, ...stopArguments(stop)),
  createScoredGraph: (input: GraphInput): ScoredGraph => new NativeScoredGraph(input),
};
