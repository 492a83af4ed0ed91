import type { Graph } from '../../graph/graph.js';
import { Stop } from '../../support/stop.js';
import type { Instance, InstanceArrays, InstanceKernels, Loaded } from '../instance.js';
import { addon, type Handle } from './addon.js';

interface Functions {
  /** The handle and the bound. */
  loadInstance(
    colors: Int32Array,
    from: Int32Array,
    to: Int32Array,
    weights: Float64Array,
    root: number,
    prunes: number,
    seconds: number,
    cancel: Int32Array | undefined,
    allowance: number,
  ): Float64Array | undefined;
  instanceEdgeCount(instance: Handle): number;
  instanceArrays(instance: Handle): InstanceArrays;
}

export class NativeInstance implements Instance {
  constructor(readonly handle: Handle) {}

  edgeCount(): number {
    return addon<Functions>().instanceEdgeCount(this.handle);
  }

  arrays(): InstanceArrays {
    return addon<Functions>().instanceArrays(this.handle);
  }

  dispose(): void {
    addon().release(this.handle);
  }
}

function loadUntil(graph: Graph, prunes: boolean, stop: Stop, allowance = 0): Loaded<NativeInstance> | undefined {
  const { colors, from, to, weights, root } = graph;
  const loaded = addon<Functions>().loadInstance(
    colors,
    from,
    to,
    weights,
    root,
    Number(prunes),
    stop.secondsLeft(),
    stop.cancel,
    allowance,
  );
  return loaded && { instance: new NativeInstance(loaded[0]), bound: loaded[1] };
}

export const instanceKernels: InstanceKernels<NativeInstance> = {
  load: (graph: Graph): NativeInstance => (loadUntil(graph, false, new Stop()) as Loaded<NativeInstance>).instance,
  loadUntil,
};
