import { isIP } from 'node:net';
import type { Redis, RedisOptions } from 'ioredis';
import { OptionError, UnavailableError } from '../../support/errors.js';
import { messageOf } from '../packed-error.js';
import { requirePeers } from '../peers.js';
import { KEY_PREFIX } from './protocol.js';

export type Notify = (notice: string) => void;

export interface Connection {
  readonly client: Redis;
  /** The URL without user, password and query: the only form that may be shown. */
  readonly address: string;
  /** What BullMQ needs to work on this connection. */
  readonly queueOptions: { connection: Redis; prefix: string; skipVersionCheck: boolean };
}

const CONNECT_MILLISECONDS = 10_000;
/** ioredis' code for reconnecting, and sending the failed command again. */
const RESEND = 2;
const REFUSED_LOGIN = /^(?:WRONGPASS|NOAUTH|NOPERM|ERR (?:AUTH|invalid password))/;

function parseUrl(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // A password with an unescaped / ? or # spills out of its place, and would be shown as the port or the path.
  const isSound = parsed && /^(\/\d*)?$/.test(parsed.pathname) && !(parsed.search + parsed.hash).includes('@');
  if (!isSound || !/^rediss?:$/.test(parsed.protocol) || parsed.hostname === '') {
    throw new OptionError(
      'Expected redis://[user:password@]host[:port][/database] or rediss://… for --redis, with special characters in the password percent-encoded',
    );
  }
  return parsed;
}

/** ioredis lets the URL overrule its options, so a user without a password needs ours written in. */
function withPassword(url: URL): string {
  const password = process.env.FRAGTREE_REDIS_PASSWORD;
  const whole = new URL(url);
  if (password && whole.password === '') whole.password = encodeURIComponent(password);
  return whole.href;
}

/** Node sends no server name unless it is told to, and an IP address must not be sent as one. */
function tlsOf({ protocol, hostname }: URL): RedisOptions['tls'] {
  if (protocol !== 'rediss:') return undefined;
  return isIP(hostname.replace(/^\[|\]$/g, '')) ? {} : { servername: hostname };
}

export function unusable(address: string, error: unknown): UnavailableError {
  const reason = messageOf(error) || (error as NodeJS.ErrnoException).code;
  return new UnavailableError(`Cannot use Redis at ${address}: ${reason}`);
}

/** After a restart, Redis answers so until it has read its data. */
export function isLoading(error: unknown): boolean {
  return messageOf(error).startsWith('LOADING');
}

/** After a failover, the former primary answers so. */
function isDemoted(error: unknown): boolean {
  return /\b(?:READONLY|MASTERDOWN)\b/.test(messageOf(error));
}

/** A write that changes nothing. It fails on a replica, and if the user may not run scripts on our keys. */
export async function probeWriting(client: Redis): Promise<void> {
  await client.eval("return redis.call('del', KEYS[1])", 1, `${KEY_PREFIX}:`).catch((error: unknown) => {
    if (!isLoading(error)) throw error;
  });
}

function untilReady(client: Redis): Promise<void> {
  return new Promise((resolve, reject) => {
    const hint = client.options.tls ? '; does it speak TLS on this port?' : '';
    const silence = setTimeout(() => reject(new Error(`no answer${hint}`)), CONNECT_MILLISECONDS).unref();
    client.on('error', reject);
    client.once('close', () => reject(new Error('the connection was closed')));
    client.once('ready', () => resolve(clearTimeout(silence)));
  });
}

/** Keeps the connection on the primary, and tells of each outage and each of its causes once. */
function watch({ client, address }: Connection, notify: Notify): void {
  const told = new Set<string>();
  let isProbing = false;
  function tell(notice: string): void {
    if (!told.has(notice)) notify(notice);
    told.add(notice);
  }
  client.options.reconnectOnError = (error) => {
    if (!isDemoted(error)) return false;
    tell(`Redis at ${address} is a read-only replica; reconnecting until that address leads to the primary`);
    return RESEND;
  };
  client.on('reconnecting', () => {
    if (told.size === 0) tell(`lost Redis at ${address}; waiting for it to come back`);
  });
  client.on('error', ({ message }: Error) => {
    if (!REFUSED_LOGIN.test(message)) return;
    tell(`Redis at ${address} refuses the login: ${message} (a restart forgets users that ACL SAVE has not stored)`);
  });
  client.on('ready', () => {
    if (told.size === 0) return;
    const tellOfReturn = (): void => {
      if (told.size > 0) notify(`Redis at ${address} is back`);
      told.clear();
    };
    if (!isProbing)
      probeWriting(client)
        .then(tellOfReturn, () => {})
        .finally(() => {
          isProbing = false;
        });
    isProbing = true;
  });
}

/** The first attempt must succeed, so that a wrong URL fails at once. After that, commands wait out any outage. */
export async function connect(url: string, notify: Notify): Promise<Connection> {
  const parsed = parseUrl(url);
  const address = `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
  requirePeers('Work through Redis', ['bullmq', 'ioredis']);
  const { Redis } = await import('ioredis');
  let client: Redis | undefined;
  try {
    client = new Redis(withPassword(parsed), {
      tls: tlsOf(parsed),
      enableReadyCheck: false,
      maxRetriesPerRequest: null,
      retryStrategy: (attempts: number): number => Math.min(100 * attempts, 2000),
      disconnectTimeout: 100,
    });
    await untilReady(client);
    await probeWriting(client);
  } catch (error) {
    client?.disconnect();
    throw unusable(address, error);
  }
  // ioredis' ready check and BullMQ's check of the version need INFO, which many ACLs leave out.
  const hasInfo = await client.info('server').then(Boolean, () => false);
  client.options.enableReadyCheck = hasInfo;
  const queueOptions = { connection: client, prefix: KEY_PREFIX, skipVersionCheck: !hasInfo };
  const connection = { client, address, queueOptions };
  watch(connection, notify);
  return connection;
}
