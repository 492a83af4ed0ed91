import { type Command, Option } from 'commander';
import { DEFAULT_HOST, DEFAULT_PORT, type ListenOptions, listen } from '../service/http/listen.js';
import {
  DEFAULT_BODY_LIMIT,
  DEFAULT_MAX_COMPOUNDS,
  DEFAULT_QUEUE_PER_THREAD,
  DEFAULT_TIME_LIMIT,
} from '../service/http/options.js';
import { parseNumber } from './flags.js';
import { untilInterrupted } from './signals.js';

async function serve(options: ListenOptions): Promise<void> {
  const server = await listen(options);
  const interrupted = untilInterrupted();
  console.error(`fragtree: listening on ${server.url}`);
  await interrupted;
  console.error('fragtree: finishing the open requests; a second signal ends them');
  await server.close();
}

export function define(command: Command): void {
  command
    .description('answer solve and identify requests over HTTP')
    .option('--host <address>', 'where to listen; any address but loopback needs a token', DEFAULT_HOST)
    .option('--port <n>', '0 picks a free one', parseNumber, DEFAULT_PORT)
    .addOption(new Option('--token <token>', 'the bearer token that clients must send').env('FRAGTREE_TOKEN'))
    .option('--threads <n>', 'requests worked on at once (default: one per core)', parseNumber)
    .option('--max-queue <n>', `requests that may wait (default: ${DEFAULT_QUEUE_PER_THREAD} per thread)`, parseNumber)
    .option('--time-limit <s>', 'seconds of work for one request', parseNumber, DEFAULT_TIME_LIMIT)
    .option('--body-limit <bytes>', 'the largest body, also once unpacked', parseNumber, DEFAULT_BODY_LIMIT)
    .option('--max-compounds <n>', 'the most compounds in one request', parseNumber, DEFAULT_MAX_COMPOUNDS)
    .action(serve);
}
