import type { Engine } from '../engine.js';
import { dualKernels } from './dual.js';
import { flowKernels } from './flow.js';
import { instanceKernels, type NativeInstance } from './instance.js';
import { reductionKernels } from './reductions.js';

export const nativeEngine: Engine<NativeInstance> = {
  name: 'native',
  ...instanceKernels,
  ...reductionKernels,
  ...dualKernels,
  ...flowKernels,
};
