import type { DualKernels } from './dual.js';
import type { FlowKernels } from './flow.js';
import type { Instance, InstanceKernels } from './instance.js';
import type { ReductionKernels } from './reductions.js';

export type EngineName = 'native' | 'ts';
/** `auto` is `native` where the addon is built, else `ts`. */
export type EngineChoice = EngineName | 'auto';

/** The solver's hot loops. Both engines give the same results; an instance goes back only to the engine it came from. */
export interface Engine<I extends Instance = Instance>
  extends InstanceKernels<I>,
    ReductionKernels<I>,
    DualKernels<I>,
    FlowKernels {
  readonly name: EngineName;
}
