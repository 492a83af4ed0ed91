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

  it('does without the pattern of a profile MS1 scan, and says so', async () => {
    const [spectrum] = await readAll(mzml(survey('a', 1, '+', { params: PROFILE }), mzmlScan(CAFFEINE)));
    assert.deepEqual([spectrum.ms1, spectrum.error], [undefined, undefined]);
    assert.match(spectrum.warnings[0], /profile data/);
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
    assert.match(second.error, /profile data/);
  });

  const REFUSED = {
    'profile data': [{ params: PROFILE }, /^in:4: The scan is profile data/],
    numpress: [
      { compression: cvParam(1002312, '', 'MS-Numpress linear prediction compression') },
      /MS-Numpress linear prediction compression \(MS:1002312\)/,
    ],
    'numpress beside zlib': [{ compression: cvParam(1000574) + cvParam(1002314) }, /MS-Numpress/],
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
