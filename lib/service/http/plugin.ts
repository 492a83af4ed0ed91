import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { VERSION } from '../../support/version.js';
import { collectBody } from './body.js';
import { Desk } from './desk.js';
import { readEncodings } from './encodings.js';
import { sendError } from './errors.js';
import { describeApi } from './openapi.js';
import { limitsOf, type ServerOptions } from './options.js';
import { tokenTest } from './token.js';

/**
 * A fastify plugin with the routes of `fragtree serve`. Its body parser and error handler stay inside it, and closing
 * the server finishes its requests and ends its threads.
 *
 * @example app.register(fragtreePlugin, { prefix: '/fragtree', threads: 2 })
 */
export async function fragtreePlugin(app: FastifyInstance, options: ServerOptions = {}): Promise<void> {
  const limits = limitsOf(options);
  const isAuthorized = tokenTest(options.token);
  const desk = new Desk(limits);
  const description = describeApi(limits, app.prefix, options.token !== undefined);

  async function authorize(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply | undefined> {
    if (isAuthorized(request.headers.authorization)) return undefined;
    const message = 'Send the header "Authorization: Bearer <token>" with this server\'s token';
    return reply.code(401).header('www-authenticate', 'Bearer').send({ code: 'unauthorized', message });
  }

  app.setErrorHandler(sendError);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', async ({ headers }: FastifyRequest, body: Readable) => {
    // A hook of the host's that has decoded the body leaves this mark, by fastify's convention.
    if ('receivedEncodedLength' in body) headers['content-encoding'] = 'identity';
    // An unknown encoding is refused before the body is read.
    readEncodings(headers['content-encoding']);
    return collectBody(body, limits.bodyLimit);
  });
  app.addHook('preClose', async () => {
    desk.isClosing = true;
  });
  app.addHook('onClose', () => desk.close());

  for (const route of ['solve', 'identify'] as const) {
    const watch = async (_request: FastifyRequest, reply: FastifyReply): Promise<void> => desk.watch(route, reply);
    const admit = async (request: FastifyRequest, reply: FastifyReply): Promise<void> => desk.admit(request, reply);
    app.post(`/v1/${route}`, { onRequest: [watch, authorize, admit] }, (request, reply) =>
      desk.answer(route, request, reply),
    );
  }
  app.get('/health', async () => ({ status: 'ok', version: VERSION, engine: desk.engine, ...desk.load }));
  app.get('/openapi.json', async () => description);
  app.get('/metrics', { onRequest: authorize }, async (_request, reply) => {
    reply.type(desk.metrics.registry.contentType);
    return desk.metrics.registry.metrics();
  });
}
