import { type ErrorCode, FragtreeError } from '../support/errors.js';

const OWN_FAULTS: readonly ErrorCode[] = ['bad-input', 'too-large', 'internal'];

/** Whether an error concerns one input only. Others, such as a wrong option, would fail every input, and end a batch. */
export function failsAlone(error: unknown): error is FragtreeError {
  return error instanceof FragtreeError && OWN_FAULTS.includes(error.code);
}
