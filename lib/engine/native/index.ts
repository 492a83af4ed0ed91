import type { Engine } from '../engine.js';
import { instanceKernels, type NativeInstance } from './instance.js';

export const nativeEngine: Engine<NativeInstance> = {
  name: 'native',
  ...instanceKernels,
};
