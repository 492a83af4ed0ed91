import { Worker } from 'node:worker_threads';
import { FragtreeError } from '../../support/errors.js';
import { installedPath } from '../../support/installation.js';
import type { Stop } from '../../support/stop.js';
import { outOfMemory } from './highs.js';
import type { MipEvent, MipJob } from './mip-worker.js';
import { unlessStopped } from './stopped.js';

/** The same file from lib/ and from dist/: a worker cannot load TypeScript. */
const WORKER_FILE = 'dist/solve/lp/mip-worker.js';

/** The last worker that finished its job, with HiGHS loaded. It does not keep the process alive. */
let idle: Worker | undefined;

function takeWorker(): Worker {
  // A worker that has exited has the id −1. The listener keeps an error between jobs from ending the process.
  const worker =
    idle && idle.threadId !== -1
      ? idle
      : new Worker(installedPath('The method classic', WORKER_FILE), { execArgv: [] }).on('error', () => {});
  idle = undefined;
  worker.ref();
  return worker;
}

/**
 * Runs HiGHS' MIP solver, and passes on what it finds for as long as `listen` returns true. That solver goes for many
 * seconds without heeding its clock or its callbacks, so it gets a thread that can be ended at any moment.
 */
export async function runMip(job: MipJob, stop: Stop, listen: (event: MipEvent) => boolean): Promise<void> {
  const worker = takeWorker();
  let hasEnded = false;
  let onMessage = (_event: MipEvent): void => {};
  let onError = (_error: Error): void => {};
  const finished = new Promise<void>((resolve, reject) => {
    onError = (error) => reject(new FragtreeError('internal', `The thread of HiGHS failed: ${error.message}`));
    onMessage = (event) => {
      try {
        if (event.kind === 'end' && event.isTooLarge) throw outOfMemory();
        hasEnded = event.kind === 'end';
        if (hasEnded || !listen(event)) resolve();
      } catch (error) {
        reject(error);
      }
    };
  });
  worker.on('message', onMessage).on('error', onError).postMessage(job);
  try {
    await unlessStopped(finished, stop);
  } finally {
    worker.off('message', onMessage).off('error', onError).unref();
    if (hasEnded && idle === undefined) idle = worker;
    else void worker.terminate();
  }
}
