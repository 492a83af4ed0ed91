import type { FlowKernels } from '../flow.js';
import { separateCuts } from './flow/separation.js';

export const flowKernels: FlowKernels = { separateCuts };
