import type { Command } from 'commander';
import {
  DEFAULT_KEEP_DAYS,
  DEFAULT_STALL_TIME,
  type QueueWorkerOptions,
  startQueueWorker,
} from '../service/queue/worker.js';
import { VERSION } from '../support/version.js';
import { parseNumber } from './flags.js';
import { say } from './say.js';
import { untilInterrupted } from './signals.js';

async function work(options: QueueWorkerOptions): Promise<void> {
  const worker = await startQueueWorker(options, say);
  const interrupted = untilInterrupted();
  say(`working for ${worker.address} (version ${VERSION}, threads: ${worker.threads})`);
  await interrupted;
  say('finishing the compounds in hand; a second signal leaves them to other workers');
  if (await worker.close()) return;
  say('Redis does not answer, so the compounds in hand are left to other workers');
  process.exit();
}

export function define(command: Command): void {
  command
    .description('identify the compounds that `identify --redis` submits')
    .requiredOption('--redis <url>', 'redis://host:port; a password may also be given in FRAGTREE_REDIS_PASSWORD')
    .option('--threads <n>', 'compounds worked on at once (default: one per core)', parseNumber)
    .option('--keep-days <n>', 'how long results stay in Redis', parseNumber, DEFAULT_KEEP_DAYS)
    .option('--stall-time <s>', "silence after which this worker's jobs go to others", parseNumber, DEFAULT_STALL_TIME)
    .action(work);
}
