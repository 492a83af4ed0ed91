import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { type ErrorCode, FragtreeError, InputError } from '../../support/errors.js';
import { ENCODINGS } from './encodings.js';

/** As in nginx's logs. Nobody is left to receive it. */
export const CLIENT_LEFT = 499;

const STATUS_OF: Readonly<Record<ErrorCode, number>> = {
  'bad-input': 400,
  'bad-option': 400,
  'too-large': 413,
  'queue-full': 429,
  aborted: CLIENT_LEFT,
  internal: 500,
  unavailable: 503,
};

/** Answers `{ code, message }`. The cause of a fault of our own goes to the log, not to the client. */
export function sendError(error: FastifyError | FragtreeError, request: FastifyRequest, reply: FastifyReply): void {
  const isOurs = error instanceof FragtreeError;
  const status = isOurs ? STATUS_OF[error.code] : (error.statusCode ?? 500);
  if (status === 429) reply.header('retry-after', '1');
  if (status === 415 && request.headers['content-encoding']) reply.header('accept-encoding', ENCODINGS.join(', '));
  if (status === 500) {
    request.log.error({ err: error }, 'The request failed');
    reply.code(status).send({ code: 'internal', message: 'The server failed on this request' });
    return;
  }
  const line = error instanceof InputError ? error.line : undefined;
  reply.code(status).send({ code: isOurs ? error.code : 'bad-request', message: error.message, line });
}

export function sendNotFound(request: FastifyRequest, reply: FastifyReply): void {
  const message = `There is no route ${request.method} ${request.url.split('?')[0]}; GET /openapi.json lists them`;
  reply.code(404).send({ code: 'not-found', message });
}
