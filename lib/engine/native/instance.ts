import type { Graph } from '../../graph/graph.js';
import type { Instance, InstanceArrays, InstanceKernels } from '../instance.js';
import { addon, type Handle } from './addon.js';

interface Functions {
  loadInstance(colors: Int32Array, from: Int32Array, to: Int32Array, weights: Float64Array, root: number): Handle;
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

export const instanceKernels: InstanceKernels<NativeInstance> = {
  load: ({ colors, from, to, weights, root }: Graph): NativeInstance =>
    new NativeInstance(addon<Functions>().loadInstance(colors, from, to, weights, root)),
};
