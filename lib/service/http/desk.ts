import type { Socket } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { resolveEngine } from '../../engine/select.js';
import { AbortError, QueueFullError } from '../../support/errors.js';
import { type BorrowStage, type Parcel, packBytes } from '../threads/copy.js';
import { onAbort } from '../threads/on-abort.js';
import { Threads } from '../threads/threads.js';
import { bodyTooLarge } from './body.js';
import type { RequestJob } from './document.js';
import { readEncodings } from './encodings.js';
import { CLIENT_LEFT } from './errors.js';
import { type Load, Metrics } from './metrics.js';
import type { Limits } from './options.js';

/** A client that neither sends nor reads for this long loses its place. */
const SILENCE_MILLISECONDS = 30_000;

export type Route = 'solve' | 'identify';

/** A request from `inject()` has no real socket. */
function limitSilence(request: FastifyRequest, milliseconds: number): void {
  request.raw.socket.setTimeout?.(milliseconds);
}

/**
 * The life of a request for work. It takes one of `threads + maxQueue` places before its body is read, and keeps it
 * until its answer is sent, which bounds the memory of bodies and answers alike. The event loop only passes bytes on.
 */
export class Desk {
  readonly engine = resolveEngine();
  readonly metrics = new Metrics(() => this.load);
  isClosing = false;
  private readonly threads: Threads;
  private readonly admitted = new Map<FastifyRequest, AbortSignal>();

  constructor(private readonly limits: Limits) {
    this.threads = new Threads(limits.threads);
  }

  get load(): Load {
    const { size, running, queued } = this.threads;
    return { threads: size, running, queued };
  }

  watch(route: Route, reply: FastifyReply): void {
    const start = performance.now();
    reply.raw.once('close', () => {
      const code = reply.raw.writableEnded || reply.raw.headersSent ? reply.statusCode : CLIENT_LEFT;
      this.metrics.countRequest(route, code, (performance.now() - start) / 1000);
    });
  }

  admit(request: FastifyRequest, reply: FastifyReply): void {
    const { bodyLimit, threads, maxQueue } = this.limits;
    if (Number(request.headers['content-length']) > bodyLimit) throw bodyTooLarge(bodyLimit);
    if (this.admitted.size >= threads + maxQueue) throw new QueueFullError('The queue is full: try again shortly');
    const { socket } = request.raw;
    // A client may have left during an earlier hook.
    if (socket.destroyed) throw new AbortError();
    const controller = new AbortController();
    this.admitted.set(request, controller.signal);
    // The socket is watched too, since a pipelined request that waits for its turn hears nothing through its reply.
    const stopWatching = onAbort(closedSignalOf(socket), release);
    const { admitted } = this;
    function release(): void {
      stopWatching();
      admitted.delete(request);
      controller.abort();
    }
    reply.raw.once('close', release);
    limitSilence(request, SILENCE_MILLISECONDS);
  }

  async answer(route: Route, request: FastifyRequest, reply: FastifyReply): Promise<Buffer> {
    const signal = this.admitted.get(request) ?? AbortSignal.abort();
    limitSilence(request, 0);
    try {
      const pack = this.pack.bind(this, request);
      const { json, statuses } = await this.threads.run(`${route}Request`, pack, { signal });
      this.metrics.countResults(route, statuses);
      reply.type('application/json; charset=utf-8');
      return Buffer.from(json.buffer, json.byteOffset, json.byteLength);
    } finally {
      limitSilence(request, SILENCE_MILLISECONDS);
      // A connection that is kept alive would hold up the shutdown.
      if (this.isClosing && request.raw.httpVersionMajor === 1) reply.header('connection', 'close');
    }
  }

  close(): Promise<void> {
    return this.threads.close();
  }

  private async pack(request: FastifyRequest, borrowStage: BorrowStage): Promise<Parcel<RequestJob>> {
    const chunks = (request.body as Uint8Array[] | undefined)?.splice(0) ?? [];
    const { input: body, transfer } = await packBytes(chunks, borrowStage);
    const contentType = request.headers['content-type'] ?? '';
    const encodings = readEncodings(request.headers['content-encoding']);
    const query = /\?(.*)/.exec(request.url)?.[1] ?? '';
    return { input: { body, contentType, encodings, query, limits: this.limits, engine: this.engine }, transfer };
  }
}

const closedSignals = new WeakMap<Socket, AbortSignal>();

function closedSignalOf(socket: Socket): AbortSignal {
  let signal = closedSignals.get(socket);
  if (signal === undefined) {
    const controller = new AbortController();
    socket.once('close', () => controller.abort());
    signal = controller.signal;
    closedSignals.set(socket, signal);
  }
  return signal;
}
