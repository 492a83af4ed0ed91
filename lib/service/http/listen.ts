import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { checkInteger } from '../../support/check.js';
import { OptionError, UnavailableError } from '../../support/errors.js';
import { fragtreePlugin } from '../lazy-plugin.js';
import { messageOf } from '../packed-error.js';
import { requirePeers } from '../peers.js';
import { sendError, sendNotFound } from './errors.js';
import type { ServerOptions } from './options.js';
import { isLoopback } from './token.js';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 8080;
const UPLOAD_MILLISECONDS = 300_000;

export interface ListenOptions extends ServerOptions {
  readonly host?: string;
  /** 0 picks a free one. */
  readonly port?: number;
}

export interface RunningServer {
  readonly url: string;
  /** Takes no more connections, answers the requests that have arrived, and ends the threads. */
  close(): Promise<void>;
}

/**
 * A closed server waits for every connection, even for one that never sends a request. The returned function makes it
 * drop each as soon as nothing is left to answer on it.
 */
function trackConnections(server: Server): () => void {
  const unanswered = new Map<Socket, number>();
  let isClosed = false;
  function count(socket: Socket, change: number): void {
    if (socket.destroyed) return;
    const left = (unanswered.get(socket) ?? 0) + change;
    unanswered.set(socket, left);
    if (isClosed && left === 0) socket.destroySoon();
  }
  server.on('connection', (socket: Socket) => {
    socket.once('close', () => unanswered.delete(socket));
    count(socket, 0);
  });
  server.on('request', ({ socket }: IncomingMessage, response: ServerResponse) => {
    count(socket, 1);
    response.once('close', () => count(socket, -1));
  });
  return () => {
    isClosed = true;
    for (const socket of unanswered.keys()) count(socket, 0);
  };
}

export async function listen({
  host = DEFAULT_HOST,
  port = DEFAULT_PORT,
  ...options
}: ListenOptions): Promise<RunningServer> {
  checkInteger('port', port, 0, 65_535);
  if (options.token === undefined && !isLoopback(host)) {
    throw new OptionError(
      `Other machines can reach ${host}, so the server needs a token: set FRAGTREE_TOKEN, or --token`,
    );
  }
  requirePeers('The server', ['fastify']);
  const { fastify } = await import('fastify');
  const app = fastify({
    logger: { level: 'warn', stream: process.stderr },
    requestTimeout: UPLOAD_MILLISECONDS,
    frameworkErrors: sendError,
  });
  // A body that is sent to an unknown route is not worth parsing.
  app.removeAllContentTypeParsers();
  app.setErrorHandler(sendError).setNotFoundHandler(sendNotFound);
  await app.register(fragtreePlugin, options);
  const dropIdlers = trackConnections(app.server);
  try {
    await app.listen({ host, port });
  } catch (error) {
    throw new UnavailableError(`Cannot listen on ${host}, port ${port}: ${messageOf(error)}`);
  }
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`,
    close(): Promise<void> {
      const closed = app.close();
      dropIdlers();
      return closed;
    },
  };
}
