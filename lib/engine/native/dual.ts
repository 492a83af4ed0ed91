import type { Stop } from '../../support/stop.js';
import type { Crew, Doubt, Dual, DualKernels, Outcome, Round, Shape } from '../dual.js';
import { addon, type Handle } from './addon.js';
import { NativeInstance } from './instance.js';

type Field = number | Int32Array | undefined;
type OutcomeFields = [Handle | undefined, Int32Array | undefined, number, number, number, number, number];
const FIELDS_PER_OUTCOME = 7;

interface Functions {
  startDual(instance: Handle, seconds: number, cancel?: Int32Array): Handle | undefined;
  dualEdgeCount(dual: Handle): number;
  dualShape(dual: Handle): [vertices: number, colors: number, unit: number];
  dualDoubts(dual: Handle, most: number): Float64Array;
  dualInstance(dual: Handle): Handle;
  dualCrew(threads: number): Handle;
  dualRounds(crew: Handle, seconds: number, cancel: Int32Array | undefined, ...rounds: Field[]): Field[];
}

class NativeDual implements Dual<NativeInstance> {
  private readonly native = addon<Functions>();

  constructor(readonly handle: Handle) {}

  edgeCount(): number {
    return this.native.dualEdgeCount(this.handle);
  }

  shape(): Shape {
    const [vertices, colors, unit] = this.native.dualShape(this.handle);
    return { vertices, colors, unit };
  }

  doubts(most: number): Doubt[] {
    const fields = this.native.dualDoubts(this.handle, most);
    const doubts: Doubt[] = [];
    for (let first = 0; first < fields.length; first += 3) {
      doubts.push({ vertex: fields[first], share: fields[first + 1], load: fields[first + 2] });
    }
    return doubts;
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
  private handle = this.native.dualCrew(this.size);

  constructor(private readonly threads: () => number) {}

  run(rounds: readonly Round<NativeInstance>[], stop: Stop): Outcome<NativeInstance>[] {
    const size = this.threads();
    if (size !== this.size) {
      this.dispose();
      [this.size, this.handle] = [size, this.native.dualCrew(size)];
    }
    const given: Field[] = [];
    for (const { dual, decisions, cutoff, deleteUpTo, compactBelow, step, sweeps, reach, perColor, moves } of rounds) {
      const { handle } = dual as NativeDual;
      given.push(handle, decisions, cutoff, deleteUpTo, compactBelow, step, sweeps, reach, perColor, moves);
    }
    const fields = this.native.dualRounds(this.handle, stop.secondsLeft(), stop.cancel, ...given);
    return rounds.map((round, index) => {
      const own = fields.slice(index * FIELDS_PER_OUTCOME, (index + 1) * FIELDS_PER_OUTCOME) as OutcomeFields;
      const [handle, tree, bound, work, prices, edges, bytes] = own;
      return {
        dual: handle === undefined ? round.dual : new NativeDual(handle),
        bound,
        tree,
        work,
        prices,
        edges,
        bytes,
      };
    });
  }

  dispose(): void {
    this.native.release(this.handle);
  }
}

export const dualKernels: DualKernels<NativeInstance> = {
  startDual(instance: NativeInstance, stop: Stop): NativeDual | undefined {
    const handle = addon<Functions>().startDual(instance.handle, stop.secondsLeft(), stop.cancel);
    return handle === undefined ? undefined : new NativeDual(handle);
  },
  startCrew: (threads: () => number): NativeCrew => new NativeCrew(threads),
};
