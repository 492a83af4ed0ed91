import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { packBytes, packGraph, STAGE_BYTES } from '../../lib/service/threads/copy.js';
import { Threads } from '../../lib/service/threads/threads.js';
import { AbortError, InputError, OptionError, QueueFullError, UnavailableError } from '../../lib/support/errors.js';
import { randomGraph } from '../support/graphs.js';

describe('worker threads', () => {
  let threads;
  const start = (size, maxQueue) => {
    threads = new Threads(size, maxQueue, new URL('./support/faulty-jobs.js', import.meta.url));
  };
  const run = (kind, input, options) => threads.run(kind, () => ({ input }), options);
  afterEach(() => threads.close());

  function gate() {
    const cell = new Int32Array(new SharedArrayBuffer(4));
    return {
      wait: (options) => run('waitForGate', cell, options),
      open() {
        Atomics.store(cell, 0, 1);
        Atomics.notify(cell, 0);
      },
    };
  }

  /** Aborts a spinning job once it runs, and tells on which thread it did. */
  async function abortSpin(polls) {
    const controller = new AbortController();
    let thread;
    const onProgress = (id) => {
      thread = id;
      controller.abort('enough');
    };
    const spin = run('spin', polls, { signal: controller.signal, onProgress });
    await assert.rejects(spin, (error) => error instanceof AbortError && error.cause === 'enough');
    return thread;
  }

  it('keeps the class and the fields of an error, and the thread', async () => {
    start(1);
    const before = await run('threadId');
    await assert.rejects(run('refuse'), InputError);
    await assert.rejects(run('refuse'), { message: 'a.txt:7: No good', reason: 'No good', file: 'a.txt', line: 7 });
    assert.equal(await run('threadId'), before);
  });

  for (const [kind, message] of [
    ['exit', /exited with code: 3/],
    ['trap', /unreachable/],
  ]) {
    it(`replaces a thread after ${kind}, failing that job alone`, async () => {
      start(2);
      const { wait, open } = gate();
      const neighbour = wait();
      const [before, failed, after] = await Promise.allSettled([run('threadId'), run(kind), run('threadId')]);
      assert.equal(failed.reason.code, 'internal');
      assert.match(failed.reason.message, message);
      assert.ok(after.value > before.value);
      open();
      assert.ok((await neighbour) < after.value);
    });
  }

  it('outlives a thread that dies while idle', async () => {
    start(1);
    const before = await run('threadId');
    await run('dieLater');
    await sleep(500);
    assert.notEqual(await run('threadId'), before);
  });

  it('keeps the thread of an aborted job that polls its cell', async () => {
    start(1);
    assert.equal(await abortSpin(true), await run('threadId'));
  });

  it('replaces the thread of an aborted job that does not', async () => {
    start(1);
    assert.notEqual(await abortSpin(false), await run('threadId'));
  });

  it('refuses jobs beyond the queue, and frees the place of an aborted one at once', async () => {
    start(1, 1);
    const { wait, open } = gate();
    const controller = new AbortController();
    const running = wait();
    const waiting = run('exit', undefined, { signal: controller.signal });
    await assert.rejects(run('threadId'), QueueFullError);
    assert.deepEqual([threads.running, threads.queued], [1, 1]);
    controller.abort();
    const next = run('threadId');
    await assert.rejects(waiting, AbortError);
    open();
    assert.equal(await next, await running);
  });

  it('has room again as soon as a result is there', async () => {
    start(1, 0);
    for (let round = 0; round < 50; round++) assert.ok(await run('threadId'));
  });

  it('lets many jobs share a signal without a warning', async () => {
    start(1);
    const warnings = [];
    const note = (warning) => warnings.push(warning);
    process.on('warning', note);
    const controller = new AbortController();
    const jobs = Array.from({ length: 50 }, () => run('threadId', undefined, { signal: controller.signal }));
    controller.abort();
    for (const { reason } of await Promise.allSettled(jobs)) assert.ok(reason instanceof AbortError);
    await sleep(10);
    process.off('warning', note);
    assert.deepEqual(warnings, []);
  });

  it('delivers all progress, in order, before the result', async () => {
    start(1);
    const steps = [];
    await run('count', 5000, { onProgress: (step) => steps.push(step) });
    assert.deepEqual(steps, [...Array(5000).keys()]);
  });

  it('rejects with the error of a progress listener', async () => {
    start(1);
    await assert.rejects(run('spin', true, { onProgress: () => assert.fail('mine') }), /mine/);
    assert.ok(await run('threadId'));
  });

  it('refuses what cannot go to a thread', async () => {
    start(1);
    await assert.rejects(run('threadId', { callback() {} }), OptionError);
    await assert.rejects(run('threadId', 0, { signal: 'soon' }), OptionError);
    assert.ok(await run('threadId'));
  });

  it('finishes running and waiting jobs on close, and takes no more', async () => {
    start(1);
    const { wait, open } = gate();
    const finished = [];
    for (let job = 0; job < 3; job++) wait().then(() => finished.push(job));
    const closed = threads.close();
    await assert.rejects(run('threadId'), UnavailableError);
    open();
    await closed;
    assert.deepEqual(finished, [0, 1, 2]);
  });
});

describe('copies for threads', () => {
  it('joins views, and lets the event loop run meanwhile', async () => {
    const bytes = Buffer.alloc(9_000_000, 'abcdefg');
    const parts = [bytes.subarray(3, 5_000_001), bytes.subarray(0, 0), bytes.subarray(11)];
    let hasTurned = false;
    setImmediate(() => (hasTurned = true));
    const { input } = await packBytes(parts, () => new SharedArrayBuffer(STAGE_BYTES));
    assert.ok(Buffer.concat(parts).equals(input));
    assert.ok(hasTurned);
  });

  it('copies only the part of a buffer that a graph uses, and nothing in shared memory', async () => {
    const graph = randomGraph(5);
    const from = new Int32Array(1000).subarray(10, 10 + graph.from.length);
    const weights = new Float64Array(new SharedArrayBuffer(graph.weights.byteLength));
    from.set(graph.from);
    weights.set(graph.weights);
    const stage = new SharedArrayBuffer(STAGE_BYTES);
    const { input, transfer } = await packGraph({ ...graph, from, weights }, () => stage);
    assert.deepEqual([input, transfer], [graph, []]);
    assert.equal(input.weights, weights);
    assert.equal(input.from.buffer, stage);
  });

  it('moves a copy of a graph that no stage holds', async () => {
    const from = new Int32Array(STAGE_BYTES / 16 + 1).map((_, edge) => edge);
    const graph = { colors: Int32Array.of(0, 1, 2), from, to: from.toReversed(), weights: Float64Array.from(from) };
    const { input, transfer } = await packGraph(graph, assert.fail);
    assert.deepEqual(structuredClone(input, { transfer }), graph);
    assert.equal(input.from.length, 0);
  });
});
