import assert from 'node:assert/strict';
import { unpackBytes } from '../../lib/formats/text/bytes.js';
import { parseTsv } from '../../lib/formats/text/tsv.js';
import { describeValue } from '../../lib/support/check.js';
import { ENCODINGS } from '../support/saved-files.js';

describe('a table in memory', () => {
  for (const [name, save] of Object.entries(ENCODINGS)) {
    it(`reads the same in ${name}`, () => {
      const saved = save('id\tname\n1\tcafé – ™\n\n2\t"a ""b"""\n');
      assert.deepEqual(parseTsv(unpackBytes(saved, 1000, 'in')), [
        { id: '1', name: 'café – ™' },
        { id: '2', name: 'a "b"' },
      ]);
    });
  }

  it('names the line of a ragged row', () => {
    assert.throws(() => parseTsv('a\tb\n\n1\n', 'in'), /^InputError: in:3: The row has 1 cells/);
  });
});

describe('a value in a message', () => {
  it('is short, and holds no control character', () => {
    assert.equal(describeValue('a"\n\x1b\x9b'), "'a\"\\n\\u001b\\u009b'");
    assert.equal(describeValue('x'.repeat(100)), `'${'x'.repeat(60)}'... 40 more characters`);
    assert.equal(describeValue([1, [2], null, 4]), '[ 1, [Array], null, ... ]');
    assert.equal(describeValue({ a: 1n, b: Object.create(null) }), "{ 'a': 1n, 'b': [Object] }");
    assert.equal(describeValue(new Int32Array(9)), '[Int32Array]');
  });
});
