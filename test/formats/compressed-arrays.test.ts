import assert from 'node:assert/strict';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { decodeArray } from '../../lib/formats/spectra/mzml/binary-array.js';
import { Params } from '../../lib/formats/spectra/mzml/params.js';
import { decodeBase64 } from '../../lib/formats/spectra/xml/binary.js';
import { InputError } from '../../lib/support/errors.js';

const FLOAT64 = 1000523;
const ZLIB = 1000574;

function decode(bytes, ...terms) {
  const params = new Params();
  for (const term of terms) params.add({ accession: `MS:${term}`, name: '', value: '', unit: '' });
  return [...decodeArray({ params, length: NaN, text: Buffer.from(bytes).toString('base64') })];
}

/** The half bytes of an integer, as hexadecimal digits. */
function truncate(integer) {
  const digits = (integer >>> 0).toString(16).padStart(8, '0');
  const [lead] = /^(?:0+|f{1,7}|)/.exec(digits);
  const head = lead.startsWith('f') ? lead.length + 8 : lead.length;
  return head.toString(16) + [...digits.slice(lead.length)].reverse().join('');
}

function packed(integers) {
  const digits = integers.map(truncate).join('');
  return Buffer.from(digits.length % 2 ? `${digits}0` : digits, 'hex');
}

const scaleOf = (scale) => Buffer.from(Float64Array.of(scale).buffer).reverse();

describe('compressed arrays of mzML', () => {
  it('decode base64 as Node does, with line breaks too', () => {
    const agrees = (bytes) =>
      assert.deepEqual(decodeBase64(Buffer.from(bytes).toString('base64').replace(/.{7}/g, '$&\n ')), bytes);
    fc.assert(fc.property(fc.uint8Array({ maxLength: 50 }), agrees), { seed: 1 });
  });

  it("decode the examples in MS-Numpress' manuals", () => {
    assert.deepEqual(decode(Buffer.from('8ff671', 'hex'), 1002313), [0, 2 ** 32 - 1, 23]);
    const times = Buffer.from('407f400000000000d4e7200078ee2000888623', 'hex');
    assert.deepEqual(decode(times, 1002312), [4313, 4316.4, 4319.8, 4323.2, 4326.6, 4330.1]);
  });

  it('decode MS-Numpress, plain, deflated, and with zlib as a term of its own', () => {
    const check = (integers) => {
      const residuals = integers.slice(2).map((value, at) => value - 2 * integers[at + 1] + integers[at]);
      const linear = Buffer.concat([
        scaleOf(1e5),
        Buffer.from(Uint32Array.from(integers.slice(0, 2)).buffer),
        packed(residuals),
      ]);
      const shorts = Uint16Array.from(integers);
      const codecs = [
        [1002312, 1002746, linear, integers.map((value) => value / 1e5)],
        [1002313, 1002747, packed(integers), integers],
        [
          1002314,
          1002748,
          Buffer.concat([scaleOf(3000), Buffer.from(shorts.buffer)]),
          [...shorts].map((value) => Math.expm1(value / 3000)),
        ],
      ];
      for (const [plain, deflated, bytes, values] of codecs) {
        assert.deepEqual(decode(bytes, plain), values);
        assert.deepEqual(decode(deflateSync(bytes), deflated), values);
        assert.deepEqual(decode(deflateSync(bytes), ZLIB, plain), values);
      }
    };
    fc.assert(fc.property(fc.array(fc.nat(5e8)), check), { seed: 1 });
  });

  it('give values or a typed error for any bytes', () => {
    const survives = (bytes, term) => {
      try {
        assert.ok(decode(bytes, term).length <= 2 * bytes.length);
      } catch (error) {
        assert.ok(error instanceof InputError, error);
      }
    };
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 40, size: 'max' }), fc.constantFrom(1002312, 1002313, 1002314), survives),
      { seed: 1, numRuns: 500 },
    );
  });

  it('undo the predictions of truncated arrays', () => {
    const deflated = (...values) => deflateSync(Float64Array.from(values));
    const values = [100, 101.5, 104, 110.25];
    assert.deepEqual(decode(deflated(...values), FLOAT64, 1003088), values);
    assert.deepEqual(decode(deflated(100, 101.5, 102.5, 106.25), FLOAT64, 1003089), values);
    assert.deepEqual(decode(deflated(100, 101.5, 102.5, 105.25), FLOAT64, 1003090), values);
  });
});
