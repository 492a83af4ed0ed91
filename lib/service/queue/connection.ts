import type { Redis } from 'ioredis';
import { OptionError, UnavailableError } from '../../support/errors.js';
import { messageOf } from '../packed-error.js';
import { requirePeers } from '../peers.js';

export type Notify = (notice: string) => void;

export interface Connection {
  readonly client: Redis;
  /** The URL without user, password and query: the only form that may be shown. */
  readonly address: string;
}

const CONNECT_MILLISECONDS = 10_000;

function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // A password with an unescaped / ? or # spills out of its place, and would be shown as the port or the path.
  const isSound = parsed && /^(\/\d*)?$/.test(parsed.pathname) && !(parsed.search + parsed.hash).includes('@');
  if (!isSound || !/^rediss?:$/.test(parsed.protocol) || parsed.hostname === '') {
    throw new OptionError(
      'Expected redis://[user:password@]host[:port][/database] or rediss://… for --redis, with special characters in the password percent-encoded',
    );
  }
  return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
}

function untilReady(client: Redis): Promise<void> {
  return new Promise((resolve, reject) => {
    const silence = setTimeout(() => reject(new Error('no answer')), CONNECT_MILLISECONDS).unref();
    client.on('error', reject);
    client.once('close', () => reject(new Error('the connection was closed')));
    client.once('ready', () => resolve(clearTimeout(silence)));
  });
}

function reportOutages({ client, address }: Connection, notify: Notify): void {
  let isLost = false;
  client.on('reconnecting', () => {
    if (!isLost) notify(`lost Redis at ${address}; waiting for it to come back`);
    isLost = true;
  });
  client.on('ready', () => {
    if (isLost) notify(`Redis at ${address} is back`);
    isLost = false;
  });
}

/** The first attempt must succeed, so that a wrong URL fails at once. After that, commands wait out any outage. */
export async function connect(url: string, notify: Notify): Promise<Connection> {
  const address = addressOf(url);
  requirePeers('Work through Redis', ['bullmq', 'ioredis']);
  const { Redis } = await import('ioredis');
  const password = process.env.FRAGTREE_REDIS_PASSWORD;
  let client: Redis | undefined;
  try {
    client = new Redis(url, {
      ...(password && { password }),
      maxRetriesPerRequest: null,
      retryStrategy: (attempts: number): number => Math.min(100 * attempts, 2000),
      disconnectTimeout: 100,
    });
    await untilReady(client);
  } catch (error) {
    client?.disconnect();
    const reason = messageOf(error) || (error as NodeJS.ErrnoException).code;
    throw new UnavailableError(`Cannot use Redis at ${address}: ${reason}`);
  }
  const connection = { client, address };
  reportOutages(connection, notify);
  return connection;
}
