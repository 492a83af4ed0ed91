import type { Stop } from '../../support/stop.js';
import type {
  ChemistryKernels,
  Choices,
  ClassPrior,
  FragmentQuery,
  FragmentScores,
  Fragments,
  FragmentTables,
  GraphInput,
  Ions,
  MassQuery,
  Narrowed,
  ScoredGraph,
  Shortlist,
  ShortlistRules,
  Subgraph,
} from '../chemistry-kernels.js';
import type { SetShape } from '../set-network.js';
import { addon, type Handle } from './addon.js';

type Arguments = (ArrayBufferView | number | undefined)[];
type Cancel = Int32Array | undefined;

interface Functions {
  decomposeMass(...args: Arguments): Int32Array;
  shortlistFormulas(...args: Arguments): Shortlist;
  sieveFormulas(...args: Arguments): Shortlist;
  rateFormulas(formulas: Uint8Array, bonds: Int32Array, network: Float64Array): Float64Array;
  findFragments(...args: Arguments): Fragments | undefined;
  scoreFragments(...args: Arguments): FragmentScores;
  judgeSet(...args: Arguments): number;
  addSetGradient(...args: Arguments): void;
  createScoredGraph(...args: Arguments): Handle;
  screenIons(graph: Handle, formulas: Uint8Array, seconds: number, cancel: Cancel): Float64Array;
  chooseFragments(graph: Handle, root: number, into: Float64Array): void;
  refineRoot(graph: Handle, root: number, floor: number, seconds: number, cancel: Cancel): number;
  narrowRoot(graph: Handle, root: number, floor: number, mostEdges: number, seconds: number, cancel: Cancel): Narrowed;
  extractSubgraph(
    graph: Handle,
    roots: Int32Array,
    mostEdges: number,
    seconds: number,
    cancel: Cancel,
  ): Subgraph | undefined;
}

function queryArguments({ masses, least, most, low, high, mostKinds }: MassQuery): Arguments {
  return [masses, least, most, low, high, mostKinds];
}

function listArguments(query: MassQuery, { bonds, openShell, anyValence, size, floor }: ShortlistRules): Arguments {
  return [...queryArguments(query), bonds, Number(openShell), anyValence, size, floor];
}

function ionArguments({ formulas, first, peakMasses, masses, bonds }: Ions): Arguments {
  return [formulas, first, peakMasses, masses, bonds];
}

function shapeArguments({ wholeInputs, rowInputs, firstUnits, secondUnits, lastUnits }: SetShape): Arguments {
  return [wholeInputs, rowInputs, firstUnits, secondUnits, lastUnits];
}

class NativeScoredGraph implements ScoredGraph {
  private readonly native = addon<Functions>();
  private readonly handle: Handle;
  /** The addon writes a root's bound and differences here, then per peak its choice or −1, then per peak that one's score. */
  private readonly written: Float64Array;

  constructor(input: GraphInput) {
    const peaks = [input.emphasis, input.intensities, input.errorScales, input.pairScores];
    const losses = [input.listedLosses, input.listedMasses, input.errorCurve, input.lossTables];
    const differences = [input.differenceTables, input.differenceBounds];
    const vertices = [...ionArguments(input), input.errors, input.scores];
    this.handle = this.native.createScoredGraph(
      ...vertices,
      ...peaks,
      ...losses,
      ...differences,
      input.unlistedBound,
      input.colors,
    );
    this.written = new Float64Array(2 + 2 * input.emphasis.length);
  }

  screen(formulas: Uint8Array, stop: Stop): Float64Array {
    return this.native.screenIons(this.handle, formulas, stop.secondsLeft(), stop.cancel);
  }

  choose(root: number): Choices {
    const { written } = this;
    this.native.chooseFragments(this.handle, root, written);
    const peaks = written.length / 2 - 1;
    const fragments: number[] = [];
    const edgeScores: number[] = [];
    for (let at = 2; at < 2 + peaks; at++) {
      if (written[at] < 0) continue;
      fragments.push(written[at] | 0);
      edgeScores.push(written[at + peaks]);
    }
    return { fragments, edgeScores, differences: written[1], treeBound: written[0] };
  }

  refine(root: number, floor: number, stop: Stop): number {
    return this.native.refineRoot(this.handle, root, floor, stop.secondsLeft(), stop.cancel);
  }

  narrow(root: number, floor: number, mostEdges: number, stop: Stop): Narrowed {
    return this.native.narrowRoot(this.handle, root, floor, mostEdges, stop.secondsLeft(), stop.cancel);
  }

  extract(roots: Int32Array, mostEdges: number, stop: Stop): Subgraph | undefined {
    return this.native.extractSubgraph(this.handle, roots, mostEdges, stop.secondsLeft(), stop.cancel);
  }

  dispose(): void {
    this.native.release(this.handle);
  }
}

export const chemistryKernels: ChemistryKernels = {
  decompose: (query: MassQuery, mostRows: number): Int32Array =>
    addon<Functions>().decomposeMass(...queryArguments(query), mostRows),
  shortlist: (query: MassQuery, rules: ShortlistRules, network: Float64Array, stop: Stop): Shortlist =>
    addon<Functions>().shortlistFormulas(...listArguments(query, rules), network, stop.secondsLeft(), stop.cancel),
  sieve: (
    query: MassQuery,
    rules: ShortlistRules,
    { tables, shares, otherFactors }: ClassPrior,
    stop: Stop,
  ): Shortlist =>
    addon<Functions>().sieveFormulas(
      ...listArguments(query, rules),
      tables,
      shares,
      otherFactors,
      stop.secondsLeft(),
      stop.cancel,
    ),
  rate: (formulas: Uint8Array, bonds: Int32Array, network: Float64Array): Float64Array =>
    addon<Functions>().rateFormulas(formulas, bonds, network),
  findFragments: ({ roots, masses, bonds, low, high, limit }: FragmentQuery, stop: Stop): Fragments | undefined =>
    addon<Functions>().findFragments(roots, masses, bonds, low, high, limit, stop.secondsLeft(), stop.cancel),
  scoreFragments: (
    ions: Ions,
    { ratings, errorScales, errorCurves, listed, listedMasses, tables }: FragmentTables,
  ): FragmentScores =>
    addon<Functions>().scoreFragments(
      ...ionArguments(ions),
      ratings,
      errorScales,
      errorCurves,
      listed,
      listedMasses,
      tables,
    ),
  judgeSet: (shape, ...rest): number => addon<Functions>().judgeSet(...shapeArguments(shape), ...rest),
  addSetGradient: (shape, ...rest): void => addon<Functions>().addSetGradient(...shapeArguments(shape), ...rest),
  createScoredGraph: (input: GraphInput): ScoredGraph => new NativeScoredGraph(input),
};
