// The twin of native/dual/prospects.cpp.
import type { Prospect } from '../../dual.js';
import type { DualState } from './dual.js';
import { slackAbove } from './slack-rule.js';

export function prospects(dual: DualState): Prospect[] {
  const { color, inputVertex } = dual.graph;
  const above = slackAbove(dual, Infinity);
  const least = dual.bestGain.map((gain, index) => (dual.required[index] !== 0 ? Infinity : gain));
  const second = new Float64Array(least.length).fill(Infinity);
  for (let vertex = 1; vertex < color.length; vertex++) {
    second[color[vertex]] = Math.min(second[color[vertex]], Math.max(least[color[vertex]], above[vertex]));
    least[color[vertex]] = Math.min(least[color[vertex]], above[vertex]);
  }
  const after = (loss: number): number => dual.bound - loss * (1 - 1e-9);
  const all: Prospect[] = [];
  for (let vertex = 1; vertex < color.length; vertex++) {
    if (above[vertex] === Infinity) continue;
    const otherwise = (above[vertex] === least[color[vertex]] ? second : least)[color[vertex]];
    all.push({ vertex: inputVertex[vertex], within: after(above[vertex]), without: after(otherwise) });
  }
  return all;
}
