import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { formatGraph } from '../../lib/formats/graph/format-graph.js';
import { isLoopback } from '../../lib/service/http/token.js';
import { endlessGraph } from './support/inputs.js';
import { until, useProcesses } from './support/processes.js';

describe('fragtree serve', () => {
  const { fragtree, path } = useProcesses();

  async function serve(args = [], env = {}) {
    const server = fragtree(['serve', '--port', '0', '--threads', '1', ...args], env);
    const [url, port] = await server.says(/http:\/\/127\.0\.0\.1:(\d+)/);
    return { server, url, port };
  }

  async function keepBusy(url, timeLimit, count) {
    const body = formatGraph(endlessGraph());
    const send = async () => (await fetch(`${url}/v1/solve?timeLimit=${timeLimit}`, { method: 'POST', body })).json();
    const answers = Promise.allSettled(Array.from({ length: count }, send));
    await until(async () => {
      const { running, queued } = await (await fetch(`${url}/health`)).json();
      return running + queued === count;
    });
    return { answers };
  }

  it('answers running and waiting requests after SIGTERM, and does not wait for an idle connection', async () => {
    const { server, url, port } = await serve();
    const idle = connect(Number(port), '127.0.0.1');
    await once(idle, 'connect');
    const { answers } = await keepBusy(url, 1, 2);
    assert.equal(await server.stop('SIGTERM'), 0);
    assert.deepEqual(
      (await answers).map(({ value }) => value?.status),
      ['time-limit', 'time-limit'],
    );
    idle.destroy();
  });

  it('ends at once on a second signal', async () => {
    const { server, url } = await serve();
    await keepBusy(url, 30, 1);
    server.stop('SIGINT');
    await server.says(/second signal/);
    assert.equal(await server.stop('SIGINT'), 'SIGINT');
  });

  it('refuses to start beyond loopback without a token', async () => {
    const server = fragtree(['serve', '--host', '0.0.0.0', '--port', '0']);
    assert.equal(await server.ended, 2);
    assert.match(server.stderr, /FRAGTREE_TOKEN/);
    for (const host of ['127.0.0.1', '127.8.9.10', '::1', '::ffff:127.0.0.1', 'localhost'])
      assert.ok(isLoopback(host), host);
    for (const host of ['0.0.0.0', '::', '', '192.0.2.1', '127.0.0.1.example.invalid'])
      assert.ok(!isLoopback(host), host);
  });

  it('takes its token from the environment, but not an empty one', async () => {
    const { url } = await serve([], { FRAGTREE_TOKEN: 'sesame' });
    assert.equal((await fetch(`${url}/metrics`)).status, 401);
    assert.equal((await fetch(`${url}/metrics`, { headers: { authorization: 'Bearer sesame' } })).status, 200);
    assert.equal(await fragtree(['serve', '--port', '0'], { FRAGTREE_TOKEN: '' }).ended, 2);
  });

  it('gives every refusal a status and a code that the manual lists', async () => {
    const { url } = await serve();
    const manual = readFileSync('docs/deployment.md', 'utf8');
    const post = (type) => ({ method: 'POST', body: '{', headers: { 'content-type': type } });
    for (const [route, init, status, code] of [
      ['/nowhere', {}, 404, 'not-found'],
      ['/v1/solve', {}, 404, 'not-found'],
      ['/v2/solve', post('application/json'), 404, 'not-found'],
      ['/%zz', {}, 400, 'bad-request'],
      ['/v1/solve', post('nonsense'), 415, 'bad-request'],
    ]) {
      const response = await fetch(url + route, init);
      assert.deepEqual([response.status, (await response.json()).code], [status, code], route);
      assert.match(manual, new RegExp(`^\\| ${status} \\|[^|]*\`${code}\``, 'm'));
    }
  });

  it('is the only command that loads prom-client', async () => {
    writeFileSync(path('list.cjs'), "process.on('exit', () => console.error(Object.keys(require.cache).join()));");
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(path('list.cjs'))}` };
    const help = fragtree(['--help'], env);
    const { server } = await serve([], env);
    assert.deepEqual([await help.ended, await server.stop('SIGTERM')], [0, 0]);
    assert.deepEqual(
      [help, server].map(({ stderr }) => stderr.includes('prom-client')),
      [false, true],
    );
  });

  it('says that its port is taken', async () => {
    const second = fragtree(['serve', '--port', (await serve()).port]);
    assert.equal(await second.ended, 1);
    assert.match(second.stderr, /Cannot listen.*already in use/);
  });
});
