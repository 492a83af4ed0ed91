import assert from 'node:assert/strict';
import { deflateSync } from 'node:zlib';
import { MOST_PEAKS } from '../../lib/formats/spectra/limits.js';
import {
  CAFFEIC_ACID,
  CAFFEINE,
  cvParam,
  MZML_END,
  mzml,
  mzmlScan,
  mzmlStart,
  pairs,
  readAll,
} from '../support/spectrum-files.js';

const PROFILE = cvParam(1000128);
const survey = (id, intensity, adduct, options) =>
  mzmlScan(
    {
      id,
      adduct,
      peaks: [
        [100, 5],
        [195.0877, intensity],
        [196.091, 9],
        [400, 5],
      ],
    },
    options,
  );

describe('mzML', () => {
  for (const type of [Float64Array, Float32Array, Int32Array]) {
    for (const zlib of [true, false]) {
      it(`decodes ${type.name}, ${zlib ? 'deflated' : 'plain'}`, async () => {
        const [spectrum] = await readAll(mzml(mzmlScan(CAFFEINE, { type, zlib })));
        assert.deepEqual(
          pairs(spectrum.peaks),
          CAFFEINE.peaks.map((peak) => [...type.from(peak)]),
        );
      });
    }
  }

  it('takes the isotope pattern from the scan that is named, else from the last of the same polarity', async () => {
    const surveys = [survey('a', 1, '+'), survey('b', 2, '+'), survey('c', 3, '-')];
    const [named, unnamed] = await readAll(mzml(...surveys, mzmlScan(CAFFEINE, { parent: 'a' }), mzmlScan(CAFFEINE)));
    assert.deepEqual(pairs(named.ms1), [
      [195.0877, 1],
      [196.091, 9],
    ]);
    assert.deepEqual(pairs(unnamed.ms1), [
      [195.0877, 2],
      [196.091, 9],
    ]);
  });

  it('keeps the tall MS1 peaks that may be other ions of the molecule', async () => {
    const kept = [
      [177.0771, 30],
      [195.0877, 1000],
      [197.093, 1],
      [217.0696, 200],
    ];
    const peaks = [[120.08, 900], ...kept, [233.0435, 10], [279.159, 900]];
    const [spectrum] = await readAll(mzml(mzmlScan({ id: 'a', peaks }), mzmlScan(CAFFEINE)));
    assert.deepEqual(pairs(spectrum.ms1), kept);
  });

  it('does without the pattern of an MS1 scan that cannot be read, and says so', async () => {
    const [spectrum] = await readAll(mzml(survey('a', 1, '+', { length: MOST_PEAKS + 1 }), mzmlScan(CAFFEINE)));
    assert.deepEqual([spectrum.ms1, spectrum.error], [undefined, undefined]);
    assert.match(spectrum.warnings[0], /profile data/);
  });

  it('passes over lockspray scans, by their function or because they lack the precursor', async () => {
    const lockspray = mzmlScan({
      id: 'lock',
      peaks: [
        [195.09, 0.1],
        [556.2766, 900],
      ],
    });
    const files = [
      [survey('function=1 process=0 scan=9', 50, '+'), survey('function=3 process=0 scan=2', 70, '+')],
      [survey('a', 50, '+'), lockspray, lockspray],
    ];
    for (const surveys of files) {
      const [spectrum] = await readAll(mzml(...surveys, mzmlScan(CAFFEINE)));
      assert.equal(spectrum.ms1[0].intensity, 50);
    }
  });

  it('reads the isolation window, the energy and further precursors', async () => {
    const window = `<isolationWindow>${cvParam(1000827, 195.1)}${cvParam(1000828, 0.5)}${cvParam(1000829, 1.5)}</isolationWindow>`;
    const ion = `<selectedIon>${cvParam(1000744, 300.1)}</selectedIon>`;
    const second = `<precursor><isolationWindow>${cvParam(1000827, 400.2)}</isolationWindow></precursor>`;
    const scan = mzmlScan(CAFFEINE)
      .replace('<selectedIonList>', `${window}$&`)
      .replace(
        '</selectedIonList></precursor>',
        `${ion}</selectedIonList><activation>${cvParam(1000045, '30.0')}</activation></precursor>${second}`,
      );
    const [{ precursorMz, isolationWindow, otherPrecursors, collisionEnergy }] = await readAll(mzml(scan));
    assert.deepEqual(
      [precursorMz, isolationWindow, otherPrecursors, collisionEnergy],
      [CAFFEINE.precursorMz, { target: 195.1, below: 0.5, above: 1.5 }, [300.1, 400.2], '30'],
    );
  });

  it('names a scan by its number, where that is unique', async () => {
    const ids = ['controllerType=0 controllerNumber=1 scan=17', 'scanId=18', 'function=2 process=0 scan=4'];
    const spectra = await readAll(mzml(...ids.map((id) => mzmlScan({ ...CAFFEINE, id }))));
    assert.deepEqual(
      spectra.map(({ scans }) => scans),
      [['17'], ['18'], [ids[2]]],
    );
  });

  it('follows parameter groups, instruments and units, and skips chromatograms', async () => {
    const definitions = [
      `<referenceableParamGroup id="raw">${PROFILE}</referenceableParamGroup>`,
      `<instrumentConfiguration id="main">${cvParam(1000529, 'SN1', 'serial')}<componentList><analyzer>`,
      `${cvParam(1000484, '', 'orbitrap')}</analyzer></componentList></instrumentConfiguration>`,
    ].join('');
    const time =
      '<scanList><scan><cvParam accession="MS:1000016" value="1.5" unitAccession="UO:0000031"/></scan></scanList>';
    const scans = [time, '<referenceableParamGroupRef ref="raw"/>'].map((params) => mzmlScan(CAFFEINE, { params }));
    const chromatogram = survey('tic', 1, '+').replaceAll('spectrum', 'chromatogram');
    const [first, second, ...rest] = await readAll(mzmlStart(definitions) + scans.join('') + chromatogram + MZML_END);
    assert.deepEqual([first.instrument, first.retentionTime, rest], ['orbitrap', 90, []]);
    assert.deepEqual([first.profile, second.profile], [undefined, { ms2: true }]);
  });

  const REFUSED = {
    Zstandard: [{ compression: cvParam(1003780) }, /^in:4: Zstandard \(MS:1003780\) is not supported/],
    'corrupt numpress': [{ compression: cvParam(1002313), bytes: Buffer.of(0x88, 0x12) }, /not valid MS-Numpress/],
    'numpress past the limit': [
      { compression: cvParam(1002747), bytes: deflateSync(Buffer.alloc(MOST_PEAKS, 0x88)) },
      /limit/,
    ],
    'a compression yet to come': [{ compression: cvParam(1009999, '', 'new compression') }, /new compression/],
    'corrupt zlib': [{ bytes: Buffer.from('not zlib') }, /not valid zlib/],
    'a wrong length': [{ length: 5 }, /announces 5 values/],
    'an announced length past the limit': [{ length: MOST_PEAKS + 1 }, /limit/],
    'an array that inflates past the limit': [{ bytes: deflateSync(Buffer.alloc(64 << 20)) }, /limit/],
  };
  for (const [title, [options, reason]] of Object.entries(REFUSED)) {
    it(`refuses ${title} by name, and goes on`, async () => {
      const [bad, good] = await readAll(mzml(mzmlScan(CAFFEINE, options), mzmlScan(CAFFEIC_ACID)));
      assert.match(bad.error, reason);
      assert.deepEqual([bad.id, pairs(good.peaks)], ['caffeine', CAFFEIC_ACID.peaks]);
    });
  }

  it('expands no entities, and keeps the scans before a fault in the XML', async () => {
    const text = mzml(mzmlScan(CAFFEINE), mzmlScan({ ...CAFFEINE, id: '&big;' })).replace(
      '<mzML',
      '<!DOCTYPE mzML [<!ENTITY big "x">]><mzML',
    );
    const [good, bad] = await readAll(text);
    assert.equal(good.error, undefined);
    assert.match(bad.error, /XML is malformed \(undefined entity\)/);
  });

  it('says so when there is no MS2 scan', async () => {
    assert.match((await readAll(mzml(survey('a', 1, '+'))))[0].error, /no MS2 scan/);
  });
});
