import assert from 'node:assert/strict';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { mapInOrder } from '../../lib/service/map-in-order.js';
import { AbortError } from '../../lib/support/errors.js';
import { seededRandom } from '../support/graphs.js';

const options = (more) => ({
  concurrency: () => 4,
  bytesOf: () => 1 << 20,
  signal: new AbortController().signal,
  ...more,
});
const never = new Promise(() => {});

describe('mapInOrder', () => {
  it('keeps the order, and uses just the concurrency that it is given', async () => {
    const random = seededRandom(1);
    const items = [...Array(200).keys()];
    let [inWork, most] = [0, 0];
    async function work(item) {
      most = Math.max(most, ++inWork);
      await sleep(3 * random());
      inWork--;
      return item;
    }
    const results = [];
    for await (const result of mapInOrder(items, work, options())) results.push(result);
    assert.deepEqual(results, items);
    assert.equal(most, 4);
  });

  it('works on past a slow item until the budget is used, and closes an endless source', async () => {
    let [read, isClosed] = [0, false];
    function* endless() {
      try {
        for (;;) yield read++;
      } finally {
        isClosed = true;
      }
    }
    const work = (item) => (item === 0 ? nextTurn().then(() => read) : Promise.resolve(item));
    for await (const readMeanwhile of mapInOrder(endless(), work, options())) {
      assert.ok(readMeanwhile >= 128 && readMeanwhile < 140, `${readMeanwhile} were read`);
      break;
    }
    await nextTurn();
    assert.ok(isClosed);
  });

  it('yields, and can be aborted, while the source is silent', async () => {
    async function* silent() {
      yield 1;
      await never;
    }
    const controller = new AbortController();
    const results = mapInOrder(silent(), async (item) => item, options({ signal: controller.signal }));
    assert.equal((await results.next()).value, 1);
    setImmediate(() => controller.abort());
    await assert.rejects(results.next(), AbortError);
  });

  it("throws the source's error after the results before it", async () => {
    function* broken() {
      yield 1;
      throw new Error('cut off');
    }
    const results = mapInOrder(broken(), (item) => sleep(10, item), options());
    assert.equal((await results.next()).value, 1);
    await assert.rejects(results.next(), /cut off/);
  });
});
