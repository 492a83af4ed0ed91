import type { Stop } from '../../support/stop.js';
import type { Crew, Doubt, Dual, DualKernels, Outcome, Prospect, Round, Shape } from '../dual.js';
import { addon, type Handle } from './addon.js';
import { NativeInstance } from './instance.js';

type Field = number | Int32Array | undefined;
const FIELDS_PER_OUTCOME = 8;
/** Where the addon writes its results, unless they need more room. */
const scratch = new Float64Array(4096);

interface Functions {
  startDual(
    instance: Handle,
    seconds: number,
    cancel: Int32Array | undefined,
    keepsAllTrees: number,
  ): Handle | undefined;
  dualEdgeCount(dual: Handle): number;
  dualShape(dual: Handle, fields: Float64Array): void;
  dualDoubts(dual: Handle, most: number): Float64Array;
  dualProspects(dual: Handle): Float64Array;
  dualInstance(dual: Handle): Handle;
  dualCrew(threads: number): Handle;
  dualRounds(
    crew: Handle,
    seconds: number,
    cancel: Int32Array | undefined,
    outcomes: Float64Array,
    ...rounds: Field[]
  ): void;
}

class NativeDual implements Dual<NativeInstance> {
  private readonly native = addon<Functions>();

  /** No tree of it has more edges. */
  readonly mostEdges: number;

  constructor(
    readonly handle: Handle,
    parent?: NativeDual,
  ) {
    this.mostEdges = parent?.mostEdges ?? this.shape().colors;
  }

  edgeCount(): number {
    return this.native.dualEdgeCount(this.handle);
  }

  shape(): Shape {
    this.native.dualShape(this.handle, scratch);
    return { vertices: scratch[0], colors: scratch[1], unit: scratch[2] };
  }

  doubts(most: number): Doubt[] {
    const fields = this.native.dualDoubts(this.handle, most);
    const doubts: Doubt[] = [];
    for (let first = 0; first < fields.length; first += 3) {
      doubts.push({ vertex: fields[first], share: fields[first + 1], load: fields[first + 2] });
    }
    return doubts;
  }

  prospects(): Prospect[] {
    const fields = this.native.dualProspects(this.handle);
    const prospects: Prospect[] = [];
    for (let first = 0; first < fields.length; first += 3) {
      prospects.push({ vertex: fields[first], within: fields[first + 1], without: fields[first + 2] });
    }
    return prospects;
  }

  instance(): NativeInstance {
    return new NativeInstance(this.native.dualInstance(this.handle));
  }

  dispose(): void {
    this.native.release(this.handle);
  }
}

class NativeCrew implements Crew<NativeInstance> {
  private readonly native = addon<Functions>();
  private size = 1;
  private fields = scratch;
  private handle = this.native.dualCrew(this.size);

  constructor(private readonly threads: () => number) {}

  run(rounds: readonly Round<NativeInstance>[], stop: Stop): Outcome<NativeInstance>[] {
    const size = this.threads();
    if (size !== this.size) {
      this.dispose();
      [this.size, this.handle] = [size, this.native.dualCrew(size)];
    }
    const given: Field[] = [];
    let room = 0;
    for (const { dual, decisions, cutoff, deleteUpTo, compactBelow, step, sweeps, reach, perColor, moves } of rounds) {
      const { handle, mostEdges } = dual as NativeDual;
      room += FIELDS_PER_OUTCOME + mostEdges;
      given.push(handle, decisions, cutoff, deleteUpTo, compactBelow, step, sweeps, reach, perColor, moves);
    }
    if (room > this.fields.length) this.fields = new Float64Array(room);
    const { fields } = this;
    this.native.dualRounds(this.handle, stop.secondsLeft(), stop.cancel, fields, ...given);
    let next = 0;
    return rounds.map((round) => {
      const handle = fields[next++];
      const dual = handle === 0 ? round.dual : new NativeDual(handle, round.dual as NativeDual);
      const [bound, work, prices] = [fields[next++], fields[next++], fields[next++]];
      const [edges, bytes, lag] = [fields[next++], fields[next++], fields[next++]];
      const tree: number[] = [];
      for (let left = fields[next++]; left > 0; left--) tree.push(fields[next++] | 0);
      return { dual, bound, tree, lag, work, prices, edges, bytes };
    });
  }

  dispose(): void {
    this.native.release(this.handle);
  }
}

export const dualKernels: DualKernels<NativeInstance> = {
  startDual(instance: NativeInstance, stop: Stop, keepsAllTrees = false): NativeDual | undefined {
    const handle = addon<Functions>().startDual(
      instance.handle,
      stop.secondsLeft(),
      stop.cancel,
      Number(keepsAllTrees),
    );
    return handle === undefined ? undefined : new NativeDual(handle);
  },
  startCrew: (threads: () => number): NativeCrew => new NativeCrew(threads),
};
