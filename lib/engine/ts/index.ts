import type { ArrayInstance } from '../array-instance.js';
import type { Engine } from '../engine.js';
import { dualKernels } from './dual.js';
import { flowKernels } from './flow.js';
import { loadInstance, loadUntil } from './graph/load.js';
import { reductionKernels } from './reductions.js';

export const tsEngine: Engine<ArrayInstance> = {
  name: 'ts',
  load: loadInstance,
  loadUntil,
  ...reductionKernels,
  ...dualKernels,
  ...flowKernels,
};
