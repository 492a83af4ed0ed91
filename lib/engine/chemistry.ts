import type { ChemistryKernels } from './chemistry-kernels.js';
import type { EngineChoice } from './engine.js';
import { chemistryKernels as nativeKernels } from './native/chemistry.js';
import { resolveEngine } from './select.js';
import { chemistryTwins } from './twins.js';

/** Apart from the solver's engine, so that either layer loads without the other. */
export function chemistryEngine(choice?: EngineChoice): ChemistryKernels {
  return resolveEngine(choice) === 'native' ? nativeKernels : chemistryTwins();
}
