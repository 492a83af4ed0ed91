import assert from 'node:assert/strict';
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Queue, Worker } from 'bullmq';
import { KEY_PREFIX, QUEUE_NAME } from '../../lib/service/queue/protocol.js';
import { MORPHINE, toMgf as runToMgf, smallRun } from '../support/linked-runs.js';
import { calibratedRun, runAsMgf, shifted } from '../support/runs.js';
import { CAFFEINE, manySpectra, SLOW_FLAGS, slowSpectrum, toMgf } from './support/inputs.js';
import { until, useProcesses } from './support/processes.js';
import { PASSWORD, useRedis } from './support/redis.js';

/** Without syncing, Redis never puts off a write, so a kill loses none. */
const APPEND_ONLY = ['--appendonly', 'yes', '--appendfsync', 'no'];

describe('work through Redis', () => {
  const processes = useProcesses();
  const { fragtree, path, start } = processes;
  const { server, startRedis, ask } = useRedis(processes);
  const resultCount = () => ask('keys', '*:result-*').length;
  const jobsIn = (state) => ask('keys', `*:${state}`).flatMap((key) => ask('lrange', key, 0, -1));

  async function startWorker() {
    const worker = fragtree(['worker', '--redis', server.url, '--threads', '1', '--stall-time', '2']);
    await worker.says(/working for/);
    return worker;
  }

  /** The arguments for a batch of `count` compounds, and a check that a run of it gives what a local one does. */
  async function prepareBatch(count, { copies = 1, flags = [] } = {}) {
    writeFileSync(path('run.mgf'), manySpectra(count).map(toMgf).join(''));
    const args = [
      'identify',
      ...Array(copies).fill(path('run.mgf')),
      '--format',
      'tsv',
      '--elements',
      'CHN[4]O[4]',
      ...flags,
    ];
    const local = fragtree(args);
    const status = await local.ended;
    assert.equal(new Set(local.stdout.match(/compound-\d+/g)).size, count);
    return {
      submit: () => fragtree([...args, '--redis', server.url]),
      async assertAsLocal(submitter) {
        assert.equal(await submitter.ended, status, submitter.stderr);
        assert.equal(submitter.stdout, local.stdout);
      },
    };
  }

  it('gives each compound once, though a worker is killed, the submitter interrupted and Redis restarted', async () => {
    const count = 1100;
    const { submit, assertAsLocal } = await prepareBatch(count);
    const redis = await startRedis(...APPEND_ONLY);
    const interrupted = submit();
    await until(() => jobsIn('wait').length === 1024);

    const doomed = await startWorker();
    await until(() => resultCount() > 20);
    doomed.stop('SIGSTOP');
    const survivor = await startWorker();
    survivor.stop('SIGSTOP');
    await doomed.stop('SIGKILL');
    assert.ok(jobsIn('active').length > 0, 'the worker died with jobs in hand');
    await interrupted.says(/compound-0/);
    assert.equal(await interrupted.stop('SIGINT'), 130);

    const resumed = submit();
    await resumed.says(/compound-0/);
    const before = resultCount();
    survivor.stop('SIGCONT');
    await until(() => resultCount() > before + 20);
    await redis.stop('SIGKILL');
    await resumed.says(/lost Redis/);
    await startRedis(...APPEND_ONLY);
    assert.ok(resultCount() > before, 'the results outlived Redis');
    await assertAsLocal(resumed);
    assert.equal(resultCount(), count);
    assert.equal(await survivor.stop('SIGTERM'), 0);

    // No worker is left: this run can only succeed by computing nothing.
    await assertAsLocal(submit());
    for (const key of ask('keys', '*')) assert.match(key, /^fragtree:1:/);
    for (const { stdout, stderr } of [interrupted, resumed, doomed, survivor])
      assert.doesNotMatch(stdout + stderr, /hunter2/);
  });

  it('merges and recalibrates as on one machine, with the workers doing the trees', async () => {
    writeFileSync(path('off.mgf'), runAsMgf(shifted(calibratedRun().slice(0, 12), 25), 2));
    const args = ['identify', path('off.mgf'), '--merge-scans', '--recalibrate', '--format', 'json', '--top', '1'];
    await startRedis();
    await startWorker();
    const [local, submitter] = [fragtree(args), fragtree([...args, '--redis', server.url])];
    assert.deepEqual(await Promise.all([local.ended, submitter.ended]), [0, 0]);
    assert.equal(submitter.stdout, local.stdout);
    assert.match(submitter.stderr, /recalibrated .* \+2\d\.\d ppm/);
    assert.ok(resultCount() >= 24);
  });

  it('links, with a list that the workers do not have, as on one machine', async () => {
    writeFileSync(path('run.mgf'), runToMgf(smallRun()));
    writeFileSync(path('list.txt'), `${MORPHINE}\tmorphine\n`);
    const args = ['identify', path('run.mgf'), '--link', '--known', path('list.txt'), '--format', 'json'];
    await startRedis();
    await startWorker();
    const [local, submitter] = [fragtree(args), fragtree([...args, '--redis', server.url])];
    assert.deepEqual(await Promise.all([local.ended, submitter.ended]), [0, 0]);
    assert.equal(submitter.stdout, local.stdout);
    assert.match(submitter.stdout, /"known":\["morphine"\],"links":\[\{"kind":"same-molecule"/);
  });

  it('names the compound that a worker is stuck on in the progress bar', async () => {
    writeFileSync(path('slow.mgf'), [CAFFEINE, slowSpectrum()].map(toMgf).join(''));
    writeFileSync(path('terminal.cjs'), 'process.stderr.isTTY = true;');
    await startRedis();
    await startWorker();
    const args = ['identify', path('slow.mgf'), ...SLOW_FLAGS, '--redis', server.url];
    const submitter = start(process.execPath, ['--require', path('terminal.cjs'), 'dist/cli/main.js', ...args], {
      TERM: 'xterm',
    });
    await submitter.says(/1 compounds \(\d+ s on slow\)/);
  });

  it('sends again what Redis has lost, and says that it lacks a worker', async () => {
    const { submit, assertAsLocal } = await prepareBatch(12, { copies: 2, flags: ['--time-limit', 'Infinity'] });
    const redis = await startRedis();
    const submitter = submit();
    await submitter.says(/waiting for a worker/);
    await redis.stop('SIGKILL');
    await startRedis();
    await startWorker();
    await assertAsLocal(submitter);
    assert.doesNotMatch(submitter.stderr, /hunter2/);
  });

  it('fails a compound alone if its job fails', async () => {
    const { submit } = await prepareBatch(3);
    await startRedis();
    const broken = new Worker(QUEUE_NAME, async () => assert.fail('out of order'), {
      connection: { url: server.url },
      prefix: KEY_PREFIX,
    });
    const submitter = submit();
    const status = await submitter.ended;
    await broken.close();
    assert.equal(status, 1);
    assert.equal(submitter.stdout.match(/compound-\d.*\terror\t.*out of order/g).length, 3);
  });

  /** A copy of the package without its addon. */
  async function startWorkerWithoutAddon() {
    for (const name of ['dist', 'package.json']) cpSync(name, path(`bare/${name}`), { recursive: true });
    symlinkSync(resolve('node_modules'), path('bare/node_modules'));
    const worker = start(process.execPath, [path('bare/dist/cli/main.js'), 'worker', '--redis', server.url]);
    await worker.says(/working for/);
    return worker;
  }

  it("reports a failure behind any number of others' failed jobs, and succeeds once a good worker runs", async () => {
    const { submit, assertAsLocal } = await prepareBatch(31, { flags: ['--engine', 'native'] });
    await startRedis();
    await startWorkerWithoutAddon();
    const failing = submit();
    // The latest failures are always of other jobs.
    const others = new Queue(QUEUE_NAME, { connection: { url: server.url }, prefix: KEY_PREFIX });
    const job = { name: 'identify', data: { spectrum: {}, options: { engine: 'native' } } };
    const timer = setInterval(() => others.addBulk([job, job, job]).catch(() => {}), 50);
    try {
      await failing.says(/native addon/);
    } finally {
      clearInterval(timer);
      await others.close();
    }
    assert.equal(await failing.ended, 1);

    // Failed jobs are left over, and the worker without the addon is still there.
    await startWorker();
    await assertAsLocal(submit());
  });

  it('runs a job again that failed in an earlier run, behind other failed jobs', async () => {
    const { submit } = await prepareBatch(31, { flags: ['--engine', 'native'] });
    await startRedis();
    const interrupted = submit();
    await until(() => jobsIn('wait').length === 31);
    await interrupted.stop('SIGINT');
    const bad = await startWorkerWithoutAddon();
    await until(() => ask('zcard', `${KEY_PREFIX}:${QUEUE_NAME}:failed`)[0] === '31');
    await bad.stop('SIGTERM');
    await startWorker();
    const first = await prepareBatch(1, { flags: ['--engine', 'native'] });
    await first.assertAsLocal(first.submit());
  });

  it('ends, with the reason, if Redis is out of memory', async () => {
    await startRedis('--maxmemory', '1');
    const submitter = fragtree(['identify', 'examples/caffeine.mgf', '--redis', server.url]);
    assert.equal(await submitter.ended, 1);
    assert.match(submitter.stderr, /Cannot use Redis.*maxmemory/);
  });

  it('says why it cannot connect, without the password', async () => {
    async function assertFails(given, status, message) {
      const worker = fragtree(['worker', '--redis', given]);
      assert.equal(await worker.ended, status);
      assert.match(worker.stderr, message);
      assert.doesNotMatch(worker.stderr, /hunter2|^\s+at /m);
    }
    await assertFails(server.url, 1, /Cannot use Redis at redis:\/\/127.0.0.1:\d+: .*ECONNREFUSED/);
    await startRedis();
    await assertFails(`redis://:hunter2@127.0.0.1:${server.port}`, 1, /WRONGPASS/);
    await assertFails(`redis://:${PASSWORD}@127.0.0.1:${server.port}`, 2, /percent-encoded/);
    await assertFails(`http://:hunter2@127.0.0.1:${server.port}`, 2, /Expected redis:/);
    await fragtree(['worker', '--redis', `redis://127.0.0.1:${server.port}`], {
      FRAGTREE_REDIS_PASSWORD: PASSWORD,
    }).says(/working for/);
  });
});
