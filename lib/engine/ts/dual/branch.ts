import { NONE } from '../graph/instance.js';
import { type DualState, restrictDual, vertexShares } from './dual.js';

const LEAST_DOUBT = 0.01;

/** Doubt about a vertex counts for more the more flow passes through it: deciding it moves the bound furthest. */
export function branchVertex(dual: DualState): number {
  const shares = vertexShares(dual);
  const traffic = new Float64Array(shares.length);
  for (const { head, firstFlow, flowCount } of dual.working) {
    for (let place = 0; place < flowCount; place++) traffic[head] += dual.flow[firstFlow + place];
  }
  let choice = NONE;
  let mostDoubt = 0;
  for (let vertex = 1; vertex < shares.length; vertex++) {
    const fraction = Math.min(shares[vertex], 1 - shares[vertex]);
    if (fraction < LEAST_DOUBT || dual.required[dual.graph.color[vertex]] !== 0) continue;
    const doubt = fraction * (1 + traffic[vertex] / shares[vertex]);
    if (doubt > mostDoubt) {
      mostDoubt = doubt;
      choice = dual.graph.inputVertex[vertex];
    }
  }
  return choice;
}

export function branch(dual: DualState, inputVertex: number, holdsVertex: boolean): DualState {
  const { head, color } = dual.graph;
  const vertex = dual.graph.inputVertex.indexOf(inputVertex);
  const vertexColor = vertex === NONE ? NONE : color[vertex];
  const deleted = new Uint8Array(head.length);
  for (let edge = 0; edge < head.length; edge++) {
    if (color[head[edge]] === vertexColor && (head[edge] === vertex) !== holdsVertex) deleted[edge] = 1;
  }
  const child = restrictDual(dual, deleted, holdsVertex && vertex !== 0 ? vertexColor : NONE);
  child.isInfeasible ||= holdsVertex && vertex === NONE;
  return child;
}
