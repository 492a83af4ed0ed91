import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { expandWildcards } from '../../lib/cli/wildcards.js';

describe('wildcards, as the command expands them on Windows', () => {
  let root;
  before(() => {
    root = mkdtempSync(join(tmpdir(), 'fragtree-'));
    for (const file of [
      'b.mgf',
      'A.MGF',
      '._b.mgf',
      'bxmgf',
      '[M+H] (1).mgf',
      'run 1/c.mgf',
      'run 2/c.mgf',
      'run 3/d',
    ]) {
      mkdirSync(dirname(join(root, file)), { recursive: true });
      writeFileSync(join(root, file), '');
    }
  });
  after(() => rmSync(root, { recursive: true }));
  const expand = (pattern) => expandWildcards([join(root, pattern)]).map((path) => relative(root, path));

  it('match in any letter case and any part of a path, and take other signs as they are', () => {
    assert.deepEqual(expand('*.mgf'), ['A.MGF', '[M+H] (1).mgf', 'b.mgf']);
    assert.deepEqual(expand('[M+H] (?).*'), ['[M+H] (1).mgf']);
    assert.deepEqual(expand('*/c.mgf'), ['run 1/c.mgf', 'run 2/c.mgf']);
  });

  it('leave alone what fits nothing, and what is no pattern', () => {
    assert.deepEqual(expandWildcards(['-', 'missing.mgf', 'missing/*.mgf']), ['-', 'missing.mgf', 'missing/*.mgf']);
  });
});
