// The twin of native/dual/prospects.cpp.
import type { Prospect } from '../../dual.js';
import type { DualState } from './dual.js';
import { slackAbove } from './slack-rule.js';

function slackWithout({ graph, required, bestGain, gain }: DualState): Float64Array {
  const { firstOut, color } = graph;
  const colors = Array.from(bestGain, (empty, index) => {
    const best = required[index] === 0 ? empty : Infinity;
    return { best, tail: 0, head: 0, withoutTail: Infinity, withoutHead: Infinity };
  });
  for (let tail = 0; tail < color.length; tail++) {
    for (let edge = firstOut[tail]; edge < firstOut[tail + 1]; edge++) {
      const head = graph.head[edge];
      const ways = colors[color[head]];
      const slack = bestGain[color[head]] - gain[edge];
      const worse = Math.max(slack, ways.best);
      if (tail !== ways.tail) ways.withoutTail = Math.min(ways.withoutTail, worse);
      if (head !== ways.head) ways.withoutHead = Math.min(ways.withoutHead, worse);
      if (slack < ways.best) Object.assign(ways, { best: slack, tail, head });
    }
  }
  const total = new Float64Array(color.length);
  for (const ways of colors) {
    total[ways.tail] += ways.withoutTail;
    total[ways.head] += ways.withoutHead;
  }
  return total;
}

export function prospects(dual: DualState): Prospect[] {
  const { color, inputVertex } = dual.graph;
  const above = slackAbove(dual, Infinity);
  const apart = slackWithout(dual);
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
    all.push({
      vertex: inputVertex[vertex],
      within: after(above[vertex]),
      without: after(Math.max(otherwise, apart[vertex])),
    });
  }
  return all;
}
