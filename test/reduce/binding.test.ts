import assert from 'node:assert/strict';
import { addon } from '../../lib/engine/native/addon.js';
import { nativeEngine } from '../../lib/engine/native/index.js';
import { reduce } from '../../lib/reduce/reduce.js';
import { graphOf } from './support.js';

describe('the binding of the reductions', () => {
  const graph = graphOf([0, 1, 2], '0>1:1 1>2:2');
  const load = () => nativeEngine.load(graph).handle;

  it('refuses wrong types, handles and kernels', () => {
    const { createReducer, runReducer, reducerRootBound, release } = addon();
    const instance = load();
    const reducer = createReducer(instance);
    for (const handle of [undefined, null, '1', {}, -1, NaN, 2 ** 53]) {
      assert.throws(() => createReducer(handle), /a live handle/);
      assert.throws(() => runReducer(handle, 'child-bound', 1), /a live handle/);
      assert.throws(() => reducerRootBound(handle), /a live handle/);
    }
    assert.throws(() => createReducer(reducer), /the right kind/);
    assert.throws(() => runReducer(instance, 'child-bound', 1), /the right kind/);
    assert.throws(() => runReducer(reducer, 0, 1), /a string/);
    assert.throws(() => runReducer(reducer, 'r1', 1), /no kernel r1/);
    assert.throws(() => runReducer(reducer, 'child-bound', NaN), /a number/);
    assert.throws(() => runReducer(reducer, 'child-bound', 1, [0]), /an Int32Array/);
    assert.throws(() => runReducer(reducer, 'child-bound', 1, new Int32Array(0)), /a cancel cell/);
    for (const kernel of [
      'slide-bounds',
      'plain-slide-rule',
      'slide-rule',
      'dominating-path-rule',
      'subtree-advantage-rule',
    ]) {
      assert.throws(() => runReducer(reducer, kernel, 1), /has not been computed/);
    }
    release(reducer);
    assert.throws(() => reducerRootBound(reducer), /a live handle/);
    release(instance);
  });

  it('keeps the instance alive for its reducer', () => {
    const instance = load();
    const reducer = addon().createReducer(instance);
    addon().release(instance);
    addon().runReducer(reducer, 'forest-bound', Infinity);
    assert.equal(addon().reducerRootBound(reducer), 3);
    addon().release(reducer);
  });

  it('leaves no handle behind', async () => {
    const before = addon().liveHandles();
    await reduce(graph, { script: 'r3 clear-vertex-ubs r1', engine: 'native' });
    assert.equal(addon().liveHandles(), before);
  });
});
