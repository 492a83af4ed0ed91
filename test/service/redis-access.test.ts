import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer as createPlainServer } from 'node:net';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import { freePort, useProcesses } from './support/processes.js';
import { PASSWORD, useRedis } from './support/redis.js';

const TLS_HANDSHAKE = 0x16;

describe('access to Redis', () => {
  const processes = useProcesses();
  const { fragtree, path } = processes;
  const { server, startRedis, ask } = useRedis(processes);
  const secret = encodeURIComponent(PASSWORD);

  /** A worker and a submitter get a compound through, and complain of nothing. */
  async function assertServes(url, env) {
    const worker = fragtree(['worker', '--redis', url, '--threads', '1', '--stall-time', '1'], env);
    await worker.says(/\n/);
    assert.match(worker.stderr, /^fragtree: working for/);
    const submitter = fragtree(['identify', 'examples/caffeine.mgf', '--redis', url], env);
    assert.equal(await submitter.ended, 0, submitter.stderr);
    assert.match(submitter.stdout, /C8H10N4O2/);
    assert.equal(await worker.stop('SIGTERM'), 0);
    assert.doesNotMatch(worker.stderr + submitter.stderr, /NOPERM|permission|^\s+at /m);
  }

  async function assertRefused(url, message, env) {
    for (const command of [['worker'], ['identify', 'examples/caffeine.mgf']]) {
      const child = fragtree([...command, '--redis', url], env);
      await child.says(/\n/);
      assert.match(child.stderr, message);
      assert.equal(await child.ended, 1);
      assert.doesNotMatch(child.stderr, /hunter2|^\s+at /m);
    }
  }

  /** A certificate for `localhost` that is its own authority. Returns the environment that trusts it. */
  function makeCertificate() {
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=localhost';
    const files = ['-keyout', path('key.pem'), '-out', path('cert.pem')];
    execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=DNS:localhost', ...files], {
      stdio: 'pipe',
    });
    return { NODE_EXTRA_CA_CERTS: path('cert.pem') };
  }

  it('never goes without TLS for REDISS:// in capitals', async () => {
    const firstBytes = new Set();
    const listener = createPlainServer((socket) =>
      socket.once('data', ([first]) => firstBytes.add(first) && socket.destroy()),
    );
    await once(listener.listen(0, '127.0.0.1'), 'listening');
    const url = `REDISS://:${secret}@127.0.0.1:${listener.address().port}`;
    await assertRefused(url, /Cannot use Redis at rediss:/).finally(() => listener.close());
    assert.deepEqual([...firstBytes], [TLS_HANDSHAKE]);
  });

  it('speaks TLS with Redis, if the certificate is trusted and names the host', async () => {
    const trust = makeCertificate();
    const port = await freePort();
    const files = ['--tls-cert-file', path('cert.pem'), '--tls-key-file', path('key.pem')];
    await startRedis('--tls-port', port, ...files, '--tls-auth-clients', 'no');
    await assertServes(`Rediss://:${secret}@localhost:${port}`, trust);
    await assertRefused(`rediss://:${secret}@localhost:${port}`, /self.signed certificate/);
    await assertRefused(`rediss://:${secret}@127.0.0.1:${port}`, /does not match certificate/, trust);
  });

  it('sends the server name on every connection, as a hosted Redis behind a proxy needs', async () => {
    const trust = makeCertificate();
    await startRedis();
    const names = new Set();
    const proxy = createServer(
      { cert: readFileSync(path('cert.pem')), key: readFileSync(path('key.pem')) },
      (socket) => {
        names.add(socket.servername);
        pipeline(socket, connect(server.port, '127.0.0.1'), socket, () => {});
      },
    );
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    await assertServes(`rediss://:${secret}@localhost:${proxy.address().port}`, trust).finally(() => proxy.close());
    assert.deepEqual([...names], ['localhost']);
  });

  it("takes a named user's password from the environment, unless the URL has one", async () => {
    await startRedis();
    ask('acl', 'setuser', 'ada', 'on', '>100%/@', '~*', '+@all');
    await assertServes(`redis://ada@127.0.0.1:${server.port}`, { FRAGTREE_REDIS_PASSWORD: '100%/@' });
    await assertServes(server.url, { FRAGTREE_REDIS_PASSWORD: 'wrong' });
  });

  it('works under the ACL of the manual, which lacks INFO', async () => {
    await startRedis();
    const [rule] = /^ACL SETUSER .*$/m.exec(readFileSync('docs/deployment.md', 'utf8'));
    assert.deepEqual(ask(...rule.split(' ')), ['OK']);
    await assertServes(`redis://fragtree:PASSWORD@127.0.0.1:${server.port}`);
    const denied = ask('acl', 'log').filter((_, at, lines) => lines[at - 1] === 'object');
    assert.deepEqual(
      denied.filter((command) => !/^(info|client)\b/.test(command)),
      [],
    );
  });

  it('says what an ACL lacks', async () => {
    await startRedis();
    const url = `redis://ada:hunter2@127.0.0.1:${server.port}`;
    ask('acl', 'setuser', 'ada', 'on', '>hunter2', '~*', '+@all', '-@scripting', '-info');
    await assertRefused(url, /Cannot use Redis.*NOPERM.*eval/);
    ask('acl', 'setuser', 'ada', 'resetkeys', '~other:*', '+@all');
    await assertRefused(url, /Cannot use Redis.*NOPERM.*key/);
  });
});
