import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { SLOW_FLAGS, slowSpectrum, toMgf } from './support/inputs.js';
import { freePort, until, useProcesses } from './support/processes.js';
import { useRedis } from './support/redis.js';

describe('faults of Redis', () => {
  const processes = useProcesses();
  const { fragtree, path } = processes;
  const { server, startRedis, ask } = useRedis(processes);
  const submit = (url, file = 'examples/caffeine.mgf', ...flags) =>
    fragtree(['identify', file, '--redis', url, ...flags]);

  async function startWorker(url) {
    const worker = fragtree(['worker', '--redis', url, '--threads', '1']);
    await worker.says(/working for/);
    return worker;
  }

  it('follows a failover, when the address moves on and the old connections stay open', async () => {
    const second = await freePort();
    await startRedis();
    await startRedis('--port', second);
    let primary = server.port;
    const address = createServer((socket) => pipeline(socket, connect(primary, '127.0.0.1'), socket, () => {}));
    await once(address.listen(0, '127.0.0.1').unref(), 'listening');
    const url = server.url.replace(/\d+$/, address.address().port);
    const worker = await startWorker(url);

    ask('replicaof', '127.0.0.1', second);
    await worker.says(/read-only replica/);
    const refused = submit(url);
    assert.equal(await refused.ended, 1);
    assert.match(refused.stderr, /Cannot use Redis.*READONLY/);

    primary = second;
    const submitter = submit(url);
    assert.equal(await submitter.ended, 0, submitter.stderr);
    assert.match(submitter.stdout, /C8H10N4O2/);
    assert.equal(await worker.stop('SIGTERM'), 0);
    assert.deepEqual(worker.stderr.match(/read-only replica|is back/g), ['read-only replica', 'is back']);
    address.close();
  });

  for (const signal of ['SIGTERM', 'SIGSTOP']) {
    it(`lets a busy worker end, when Redis gets ${signal} with it`, async () => {
      const redis = await startRedis();
      const worker = await startWorker(server.url);
      writeFileSync(path('slow.mgf'), toMgf(slowSpectrum()));
      submit(server.url, path('slow.mgf'), ...SLOW_FLAGS);
      await until(() => ask('keys', '*:active').length > 0);
      const ended = worker.stop('SIGTERM');
      await worker.says(/finishing/);
      redis.stop(signal);
      assert.equal(await ended, 0);
      assert.match(worker.stderr, /left to other workers/);
    });
  }

  it('names a login that is refused after a restart, and goes on once it works', async () => {
    const addUser = () => ask('acl', 'setuser', 'ada', 'on', '>hunter2', '~*', '+@all');
    const url = `redis://ada:hunter2@127.0.0.1:${server.port}`;
    const redis = await startRedis();
    addUser();
    const worker = await startWorker(url);
    await redis.stop('SIGTERM');
    await startRedis();
    await worker.says(/refuses the login: WRONGPASS.*ACL SAVE/);
    addUser();
    assert.equal(await submit(url).ended, 0);
    assert.doesNotMatch(worker.stderr, /hunter2|^\s+at /m);
  });
});
