import assert from 'node:assert/strict';
import { deflateSync } from 'node:zlib';
import { MOST_PEAKS } from '../../lib/formats/spectra/limits.js';
import { CAFFEIC_ACID, CAFFEINE, mzxml, mzxmlScan, pairs, readAll } from '../support/spectrum-files.js';

describe('mzXML', () => {
  for (const type of [Float64Array, Float32Array]) {
    for (const zlib of [true, false]) {
      it('lists the possible charges', async () => {
        const [spectrum] = await readAll(mzxml(mzxmlScan(CAFFEINE, { precursor: 'possibleCharges="3,2"' })));
        assert.deepEqual([spectrum.charge, spectrum.possibleCharges], [2, [2, 3]]);
      });

      it(`decodes ${type.name}, ${zlib ? 'deflated' : 'plain'}`, async () => {
        const [spectrum] = await readAll(mzxml(mzxmlScan(CAFFEINE, { type, zlib })));
        assert.deepEqual(pairs(spectrum.peaks).flat(), [...type.from(CAFFEINE.peaks.flat())]);
      });
    }
  }

  it('reads what a scan states, and its instrument', async () => {
    const instrument = '<msInstrument msInstrumentID="1"><msModel value="LTQ Orbitrap"/></msInstrument>';
    const attributes = 'retentionTime="PT3M30.5S" collisionEnergy="35.0" centroided="0" filterLine="ITMS - c ESI"';
    const scan = mzxmlScan(
      { ...CAFFEIC_ACID, id: 7 },
      { attributes, precursor: 'precursorCharge="1" windowWideness="3"' },
    );
    const [{ peaks, source, ...stated }] = await readAll(mzxml(instrument, scan));
    assert.deepEqual(stated, {
      id: 'scan=7',
      scans: ['7'],
      precursorMz: CAFFEIC_ACID.precursorMz,
      isolationWindow: { below: 1.5, above: 1.5 },
      collisionEnergy: '35',
      polarity: 'negative',
      charge: 1,
      instrument: 'LTQ Orbitrap, ion trap',
      retentionTime: 210.5,
      profile: { ms2: true },
    });
  });

  it('takes the isotope pattern from the scan around it, before it, or that it names', async () => {
    const survey = (id, nested) => mzxmlScan({ id, peaks: [[195.0877, id]] }, { nested });
    const named = mzxmlScan(CAFFEINE, { precursor: 'precursorScanNum="1"' });
    const spectra = await readAll(
      mzxml(survey(1, mzxmlScan(CAFFEINE).repeat(2)), survey(2), mzxmlScan(CAFFEINE), named),
    );
    assert.deepEqual(
      spectra.map(({ ms1 }) => ms1[0].intensity),
      [1, 1, 2, 1],
    );
  });

  it('takes a pair of zeros for an empty scan', async () => {
    const [spectrum] = await readAll(mzxml(mzxmlScan({ ...CAFFEINE, peaks: [[0, 0]] }, { length: 0 })));
    assert.deepEqual([spectrum.peaks, spectrum.error], [[], undefined]);
  });

  const REFUSED = {
    'corrupt zlib': [mzxmlScan(CAFFEINE, { bytes: Buffer.from('not zlib') }), /^in:4: .*not valid zlib/],
    'a wrong count': [mzxmlScan(CAFFEINE, { length: 5 }), /announces 10 values/],
    'an announced count past the limit': [mzxmlScan(CAFFEINE, { length: MOST_PEAKS + 1 }), /limit/],
    'an array that inflates past the limit': [
      mzxmlScan(CAFFEINE, { bytes: deflateSync(Buffer.alloc(8 << 20)) }),
      /limit/,
    ],
    'another compression': [mzxmlScan(CAFFEINE).replace('"zlib"', '"bzip2"'), /'bzip2' is not supported/],
    'a ruler in place of m/z values': [
      mzxmlScan(CAFFEINE).replace('<peaks', '$& contentType="m/z ruler"'),
      /no list of m\/z/,
    ],
  };
  for (const [title, [scan, reason]] of Object.entries(REFUSED)) {
    it(`refuses ${title} by name, and goes on`, async () => {
      const [bad, good] = await readAll(mzxml(scan, mzxmlScan(CAFFEIC_ACID)));
      assert.match(bad.error, reason);
      assert.deepEqual(pairs(good.peaks), CAFFEIC_ACID.peaks);
    });
  }
});
