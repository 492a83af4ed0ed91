import { spawnSync } from 'node:child_process';
import { freePort } from './processes.js';

export const PASSWORD = 'hunter2/@';

/** A Redis server of its own, on loopback, for each test of the calling suite that starts it. */
export function useRedis({ start, path }) {
  const server = { port: 0, url: '' };
  before(function () {
    if (spawnSync('redis-server', ['--version']).status !== 0 && !process.env.CI) this.skip();
  });
  beforeEach(async () => {
    server.port = await freePort();
    server.url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.port}`;
  });

  async function startRedis(...more) {
    const place = ['--bind', '127.0.0.1', '--port', server.port, '--dir', path('')];
    const redis = start('redis-server', [...place, '--save', '', '--requirepass', PASSWORD, ...more]);
    await redis.says(/Ready to accept/);
    return redis;
  }

  function ask(...command) {
    const options = { env: { ...process.env, REDISCLI_AUTH: PASSWORD }, encoding: 'utf8' };
    const { stdout } = spawnSync('redis-cli', ['-h', '127.0.0.1', '-p', server.port, ...command], options);
    return stdout.split('\n').filter(Boolean);
  }
  return { server, startRedis, ask };
}
