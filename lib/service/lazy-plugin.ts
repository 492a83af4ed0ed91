import type { ServerOptions } from './http/options.js';

export type { ServerOptions };

/** The plugin of `fragtree/server`, for the main entry: it loads when it is registered, and its types need no fastify. */
export async function fragtreePlugin(app: object, options: ServerOptions = {}): Promise<void> {
  await (await import('./http/plugin.js')).fragtreePlugin(app as never, options);
}
