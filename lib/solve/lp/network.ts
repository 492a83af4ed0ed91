import type { InstanceArrays } from '../../engine/instance.js';
import { NONE, TsInstance } from '../../engine/ts/graph/instance.js';
import type { Stop } from '../../support/stop.js';
import { pollAt } from './stopped.js';

/** The solver's own copy of an instance. It loses edges on the way, so only `inputEdge` names an edge for good. */
export type Network = TsInstance;

/** The part of an instance that the root reaches, with its vertices and colours numbered anew, in the same order. */
export function reachablePart(source: InstanceArrays, stop: Stop): Network {
  const { color, firstOut, head } = source;
  const newVertex = new Int32Array(color.length).fill(NONE);
  const vertices: number[] = [];
  const starts = [0];
  newVertex[0] = 0;
  for (let tail = 0; tail < color.length; tail++) {
    pollAt(tail, stop);
    if (newVertex[tail] === NONE) continue;
    newVertex[tail] = vertices.push(tail) - 1;
    starts.push(starts[starts.length - 1] + firstOut[tail + 1] - firstOut[tail]);
    for (let edge = firstOut[tail]; edge < firstOut[tail + 1]; edge++) newVertex[head[edge]] = 0;
  }

  const colors = [...new Set(vertices.map((vertex) => color[vertex]))];
  const newColor = new Map(colors.map((old, index) => [old, index]));
  const edgeCount = starts[vertices.length];
  const network = new TsInstance({
    colorCount: colors.length,
    ordered: source.ordered,
    color: Int32Array.from(vertices, (vertex) => newColor.get(color[vertex]) as number),
    inputVertex: Int32Array.from(vertices, (vertex) => source.inputVertex[vertex]),
    inputColor: Int32Array.from(colors, (old) => source.inputColor[old]),
    firstOut: Int32Array.from(starts),
    head: new Int32Array(edgeCount),
    weight: new Float64Array(edgeCount),
    inputEdge: new Int32Array(edgeCount),
  });
  for (const [vertex, tail] of vertices.entries()) {
    pollAt(vertex, stop);
    for (let edge = firstOut[tail], copy = starts[vertex]; edge < firstOut[tail + 1]; edge++, copy++) {
      network.head[copy] = newVertex[head[edge]];
      network.weight[copy] = source.weight[edge];
      network.inputEdge[copy] = source.inputEdge[edge];
    }
  }
  return network;
}

/** The vertices of each colour. */
export function colorClasses({ color, colorCount }: Pick<Network, 'color' | 'colorCount'>): number[][] {
  const classes = Array.from({ length: colorCount }, (): number[] => []);
  for (let vertex = 0; vertex < color.length; vertex++) classes[color[vertex]].push(vertex);
  return classes;
}
