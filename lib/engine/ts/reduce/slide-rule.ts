import type { Outcome } from '../../reductions.js';
import type { Poll } from '../poll.js';
import { deleteMarked } from './delete-marked.js';
import { required, type TsReducer } from './reducer.js';

/**
 * Deletes (u,v) if L(u,z) + S(v,z) > w(u,v) for some z of v's colour, v included: hanging z from the path to u and
 * sliding v's branch there makes any tree with that edge heavier. O(mκ).
 */
export function slideRule(reducer: TsReducer, poll: Poll): Outcome {
  const { vertexCount, firstOut } = reducer.live();
  const [anchors, slides] = [required(reducer.anchors), required(reducer.slides)];
  const { margin } = reducer.grid();
  return deleteMarked(reducer, (tail, marks) => {
    slides.markBeaten(tail, anchors, tail * vertexCount, margin, marks);
    return !poll.reachedAfter((firstOut[tail + 1] - firstOut[tail]) * slides.longestRow);
  });
}

/** The same with w(u,z) for L(u,z). It is weaker, but needs no table over all pairs of vertices. */
export function plainSlideRule(reducer: TsReducer, poll: Poll): Outcome {
  const { vertexCount, firstOut, head, weight } = reducer.live();
  const slides = required(reducer.slides);
  const { margin } = reducer.grid();
  const offer = new Float64Array(vertexCount).fill(-Infinity);
  return deleteMarked(reducer, (tail, marks) => {
    const end = firstOut[tail + 1];
    for (let edge = firstOut[tail]; edge < end; edge++) offer[head[edge]] = weight[edge];
    slides.markBeaten(tail, offer, 0, margin, marks);
    for (let edge = firstOut[tail]; edge < end; edge++) offer[head[edge]] = -Infinity;
    return !poll.reachedAfter((end - firstOut[tail]) * slides.longestRow);
  });
}
