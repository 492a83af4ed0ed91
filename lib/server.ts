// `fragtree/server`: the HTTP routes, for a fastify server of your own.
export type { ServerOptions } from './service/http/options.js';
export { fragtreePlugin, fragtreePlugin as default } from './service/http/plugin.js';
