import assert from 'node:assert/strict';
import { identify } from '../../lib/identify/identify.js';
import { LocalBatch } from '../../lib/service/batch/local-batch.js';
import { CAFFEINE, SLOW_OPTIONS, slowSpectrum, withoutTimes } from './support/inputs.js';
import { until } from './support/processes.js';

const PLAN = { run: { version: '0', options: {} }, format: 'json' };

describe('a batch on this machine', () => {
  let batch;
  function open(options = {}) {
    batch = new LocalBatch(options, PLAN, { threads: 1, keepsThreadFree: true });
  }
  const submit = (spectra) => spectra.map((spectrum, index) => batch.rowsOf({ index, spectrum }));
  const indexOf = ({ results }) => JSON.parse(results).index;
  const quick = Array(100).fill(CAFFEINE);
  afterEach(() => batch.close());

  it('reads further ahead once the compounds prove quick, but not by many peaks', async () => {
    open();
    const atFirst = batch.concurrency();
    assert.deepEqual((await Promise.all(submit(quick))).map(indexOf), [...quick.keys()]);
    assert.ok(batch.concurrency() > atFirst);
    const huge = submit([{ ...CAFFEINE, peaks: Array(300_000).fill(CAFFEINE.peaks[0]) }]);
    assert.equal(batch.concurrency(), 1);
    await Promise.allSettled(huge);
  });

  it('fails only the compound at which a thread dies, wherever it is in its bundle', async () => {
    open();
    // JSON cannot hold this name, which is a fault that nothing expects.
    const outcomes = await Promise.allSettled(submit(quick.with(70, { ...CAFFEINE, name: 1n })));
    assert.deepEqual(
      outcomes.map(({ value, reason }) => reason?.code ?? indexOf(value)),
      [...quick.keys()].with(70, 'internal'),
    );
  });

  it('names the compound in work, and rejects what is left when it is closed', async () => {
    open(SLOW_OPTIONS);
    const orders = submit([CAFFEINE, slowSpectrum(), CAFFEINE]);
    const outcomes = Promise.allSettled(orders);
    await orders[0];
    await until(() => batch.slowest()?.spectrum.id === 'slow');
    await batch.close();
    assert.deepEqual(
      (await outcomes).map(({ reason }) => reason?.code),
      [undefined, 'aborted', 'aborted'],
    );
  });

  it('gives whole results under other options, between the rows', async () => {
    open({ top: 2 });
    const [before, aside, after] = [submit(quick), batch.resultOf(CAFFEINE, { top: 1 }), submit(quick)];
    assert.deepEqual(withoutTimes(await aside), withoutTimes(await identify(CAFFEINE, { top: 1 })));
    for (const { results } of await Promise.all([...before, ...after]))
      assert.equal(JSON.parse(results).candidates.length, 2);
  });
});
