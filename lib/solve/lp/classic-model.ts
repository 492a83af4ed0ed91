import type { InstanceArrays } from '../../engine/instance.js';
import { LimitError } from '../../support/errors.js';

type Arrays = Pick<InstanceArrays, 'color' | 'colorCount' | 'firstOut' | 'head'>;

/** Σ x over `plus` − Σ x over `minus` ≤ `most`. */
export interface ClassicRow {
  readonly plus: readonly number[];
  readonly minus: readonly number[];
  readonly most: 0 | 1;
}

/**
 * The rows of the ILP of Rauf et al., which has a binary x per edge: at most one edge enters each colour, and an edge
 * needs an edge into its tail, unless that is the root.
 */
export function* classicRows({ color, colorCount, firstOut, head }: Arrays): Generator<ClassicRow> {
  const intoColor = Array.from({ length: colorCount }, (): number[] => []);
  const intoVertex = Array.from(color, (): number[] => []);
  for (let edge = 0; edge < head.length; edge++) {
    intoColor[color[head[edge]]].push(edge);
    intoVertex[head[edge]].push(edge);
  }
  for (const plus of intoColor) if (plus.length > 0) yield { plus, minus: [], most: 1 };
  for (let tail = 1; tail < color.length; tail++) {
    for (let edge = firstOut[tail]; edge < firstOut[tail + 1]; edge++) {
      yield { plus: [edge], minus: intoVertex[tail], most: 0 };
    }
  }
}

/** Every path of two edges is a non-zero, so a model can be far larger than its graph. */
export function checkClassicSize({ firstOut, head }: Arrays, most: number, advice: string): void {
  let entries = 2 * head.length - firstOut[1];
  for (let edge = 0; edge < head.length; edge++) entries += firstOut[head[edge] + 1] - firstOut[head[edge]];
  if (entries > most)
    throw new LimitError(`The classic ILP would have ${entries} non-zeros, but the limit is ${most}. ${advice}`);
}
