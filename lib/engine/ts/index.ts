import type { Engine } from '../engine.js';
import type { TsInstance } from './graph/instance.js';
import { loadInstance } from './graph/load.js';

export const tsEngine: Engine<TsInstance> = {
  name: 'ts',
  load: loadInstance,
};
