// Jobs that misbehave in every way that a thread can.
import { threadId } from 'node:worker_threads';
import { hostJobs } from '../../../dist/service/threads/host.js';
import { InputError } from '../../../dist/support/errors.js';

/** A module whose start function is the one instruction `unreachable`. */
const TRAP = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 8, 1, 0, 10, 5, 1, 3, 0, 0, 11];

export default hostJobs({
  threadId: async () => threadId,
  exit: async () => process.exit(3),
  trap: async () => WebAssembly.instantiate(Uint8Array.from(TRAP)),
  refuse: async () => {
    throw new InputError('No good', { file: 'a.txt', line: 7 });
  },
  dieLater: async () => void setTimeout(() => process.exit(3), 10),
  async waitForGate(gate) {
    Atomics.wait(gate, 0, 0);
    return threadId;
  },
  async spin(polls, { cancel, report }) {
    report(threadId);
    while (!polls || Atomics.load(cancel, 0) === 0);
  },
  async count(end, { report }) {
    for (let step = 0; step < end; step++) report(step);
  },
});
