import type { Doubt, Dual } from '../../engine/dual.js';
import type { Pace, Start } from './descent.js';

const BYTES_PER_BRANCH = 256;

/** A subproblem that has been split. */
export interface Fork {
  /** The branch that it is. The root is none. */
  readonly origin: Branch | undefined;
  readonly doubt: Doubt;
  readonly bound: number;
  readonly pace: Pace;
}

export interface Branch {
  readonly fork: Fork;
  /** v for the trees that hold the input vertex v, and ~v for the others. */
  readonly decision: number;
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
    return this.waiting.at(-1)?.fork.bound ?? -Infinity;
  }

  /** Adds the fork's two branches. Each must `release` it in the end. */
  add(fork: Fork): void {
    const { vertex } = fork.doubt;
    const place = this.waiting.findLastIndex((other) => other.fork.bound <= fork.bound) + 1;
    this.waiting.splice(place, 0, { fork, decision: ~vertex }, { fork, decision: vertex });
  }

  /** Takes over the fork's dual, until it has been released so many times. Returns false, and leaves it, if it does not fit. */
  keep(fork: Fork, dual: Dual, bytes: number, users: number): boolean {
    if (this.bytes + bytes > this.mostBytes) return false;
    this.copies.set(fork, { dual, bytes, users });
    this.bytes += bytes;
    return true;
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
    const firstKept = this.waiting.findIndex(({ fork }) => fork.bound > cutoff);
    const dropped = this.waiting.splice(0, firstKept < 0 ? this.waiting.length : firstKept);
    for (const { fork } of dropped) this.release(fork);
    return dropped.at(-1)?.fork.bound ?? -Infinity;
  }

  takeNext(): Branch | undefined {
    const isMemoryShort = this.bytes + BYTES_PER_BRANCH * this.waiting.length > this.mostBytes / 2;
    return isMemoryShort ? this.waiting.shift() : this.waiting.pop();
  }

  startOf({ fork, decision }: Branch): Start {
    const dual = this.copies.get(fork)?.dual;
    const decisions = [decision];
    for (let above = dual ? undefined : fork.origin; above; above = above.fork.origin) decisions.push(above.decision);
    return { dual: dual ?? this.root, decisions: Int32Array.from(decisions), bound: fork.bound, pace: fork.pace };
  }

  dispose(): void {
    for (const { dual } of this.copies.values()) dual.dispose();
    this.copies.clear();
  }
}
