import type { Doubt, Dual } from '../../engine/dual.js';
import type { Pace, Start } from './descent.js';

const BYTES_PER_BRANCH = 256;

/** A subproblem that has been divided. */
export interface Fork {
  /** The branch that it is. The root is none. */
  readonly origin: Branch | undefined;
  readonly pace: Pace;
}

export interface Branch {
  readonly fork: Fork;
  /** v for the trees that hold the input vertex v, and ~v for the others. */
  readonly decision: number;
  /** Further decisions, which it shares with later branches of the fork. */
  readonly agreed: Int32Array;
  readonly bound: number;
  /** What a split in two went by. */
  readonly doubt?: Doubt;
}

interface Copy {
  readonly dual: Dual;
  readonly bytes: number;
  users: number;
}

/**
 * The branches that wait, and the duals that they start from. The one with the highest bound is next, so that the
 * bound of the whole search falls. Once half the memory is taken, the lowest is next, which is a depth-first search
 * and soon frees some. A fork whose dual does not fit keeps none, and its branches are derived from the root.
 */
export class Frontier {
  /** By rising bound. */
  private readonly waiting: Branch[] = [];
  private readonly copies = new Map<Fork, Copy>();
  private bytes = 0;

  /** The root's dual stays the caller's. */
  constructor(
    private readonly root: Dual,
    private readonly mostBytes: number,
  ) {}

  highestBound(): number {
    return this.waiting.at(-1)?.bound ?? -Infinity;
  }

  /** Each branch must `release` its fork in the end. */
  add(branches: readonly Branch[]): void {
    for (const branch of branches) {
      this.waiting.splice(this.waiting.findLastIndex(({ bound }) => bound <= branch.bound) + 1, 0, branch);
    }
  }

  /** Takes over the fork's dual, until it has been released so many times. Returns false, and leaves it, if it does not fit. */
  keep(fork: Fork, dual: Dual, bytes: number, users: number): boolean {
    if (this.bytes + bytes > this.mostBytes) return false;
    this.copies.set(fork, { dual, bytes, users });
    this.bytes += bytes;
    return true;
  }

  /** Adds a user to a fork whose dual is kept. */
  retain(fork: Fork): void {
    (this.copies.get(fork) as Copy).users++;
  }

  release(fork: Fork): void {
    const copy = this.copies.get(fork);
    if (copy === undefined || --copy.users > 0) return;
    this.copies.delete(fork);
    this.bytes -= copy.bytes;
    copy.dual.dispose();
  }

  /** Drops the branches whose bound is at most `cutoff`, and returns the highest of those bounds. */
  dropUpTo(cutoff: number): number {
    const firstKept = this.waiting.findIndex(({ bound }) => bound > cutoff);
    const dropped = this.waiting.splice(0, firstKept < 0 ? this.waiting.length : firstKept);
    for (const { fork } of dropped) this.release(fork);
    return dropped.at(-1)?.bound ?? -Infinity;
  }

  takeNext(): Branch | undefined {
    const isMemoryShort = this.bytes + BYTES_PER_BRANCH * this.waiting.length > this.mostBytes / 2;
    return isMemoryShort ? this.waiting.shift() : this.waiting.pop();
  }

  startOf(branch: Branch): Start {
    const dual = this.copies.get(branch.fork)?.dual;
    const decisions: number[] = [];
    for (let above: Branch | undefined = branch; above; above = dual ? undefined : above.fork.origin) {
      decisions.push(above.decision);
      for (const decision of above.agreed) decisions.push(decision);
    }
    const { bound, fork } = branch;
    return { dual: dual ?? this.root, decisions: new Int32Array(decisions), bound, pace: fork.pace };
  }

  dispose(): void {
    for (const { dual } of this.copies.values()) dual.dispose();
    this.copies.clear();
  }
}
