import { NONE } from '../../array-instance.js';
import type { Doubt } from '../../dual.js';
import { type DualState, restrictDual, vertexShares } from './dual.js';

const LEAST_DOUBT = 0.01;
const LOAD_PER_UNIT = 15;

/** Doubt about a vertex counts for more the more flow passes through it, and the higher its prices are. */
export function doubts(dual: DualState, most: number): Doubt[] {
  const shares = vertexShares(dual);
  const traffic = new Float64Array(shares.length);
  for (const { head, firstFlow, flowCount } of dual.working) {
    for (let place = 0; place < flowCount; place++) traffic[head] += dual.flow[firstFlow + place];
  }
  const { anchor, rowBegin, rowSize } = dual.prices;
  const all: Doubt[] = [];
  for (let vertex = 1; vertex < shares.length; vertex++) {
    const share = shares[vertex];
    if (!(Math.min(share, 1 - share) >= LEAST_DOUBT) || dual.required[dual.graph.color[vertex]] !== 0) continue;
    let stake = 0;
    for (let place = 0; place < rowSize[vertex]; place++) stake += anchor[rowBegin[vertex] + place];
    const load = 1 + traffic[vertex] / share + LOAD_PER_UNIT * (stake / dual.unit);
    if (load < Infinity) all.push({ vertex: dual.graph.inputVertex[vertex], share, load });
  }
  const promise = ({ share, load }: Doubt): number => Math.min(share, 1 - share) * load;
  return all.sort((a, b) => promise(b) - promise(a) || a.vertex - b.vertex).slice(0, most);
}

/** The subproblem whose trees follow the decisions and have none of the marked edges. */
export function branch(dual: DualState, decisions: Int32Array, deleted: Uint8Array): DualState {
  const { head, color, inputVertex } = dual.graph;
  const isBarred = new Uint8Array(color.length);
  const required: number[] = [];
  let isInfeasible = false;
  for (const decision of decisions) {
    const holdsVertex = decision >= 0;
    const vertex = inputVertex.indexOf(holdsVertex ? decision : ~decision);
    if (vertex === NONE) {
      isInfeasible ||= holdsVertex;
    } else if (!holdsVertex) {
      isBarred[vertex] = 1;
    } else if (vertex !== 0) {
      required.push(color[vertex]);
      for (let rival = 1; rival < color.length; rival++) {
        if (rival !== vertex && color[rival] === color[vertex]) isBarred[rival] = 1;
      }
    }
  }
  for (let edge = 0; edge < head.length; edge++) deleted[edge] |= isBarred[head[edge]];
  const child = restrictDual(dual, deleted, required);
  child.isInfeasible ||= isInfeasible;
  return child;
}
