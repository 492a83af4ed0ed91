import assert from 'node:assert/strict';
import {
  CAFFEIC_ACID,
  CAFFEINE,
  cef,
  cefSpectrum,
  gnpsRecord,
  monaRecord,
  pairs,
  readAll,
} from '../support/spectrum-files.js';

const pick = (spectrum, ...keys) => keys.map((key) => spectrum[key]);

describe('the JSON of libraries', () => {
  it("reads GNPS's current values, and none from the history", async () => {
    const record = {
      annotation_history: [{ Adduct: 'M+Na', Precursor_MZ: '217.07' }],
      ...gnpsRecord(CAFFEIC_ACID),
      Compound_Name: 'acid',
      Charge: '0',
      Ion_Mode: ' Negative',
      Instrument: 'qTof',
      INCHI: '"InChI=1S/C9H8O4/c10-7"',
    };
    const [spectrum] = await readAll(JSON.stringify([record]));
    assert.deepEqual(
      pick(spectrum, 'name', 'adduct', 'precursorMz', 'polarity', 'charge', 'instrument', 'statedFormula', 'warnings'),
      ['acid', '[M-H]-', CAFFEIC_ACID.precursorMz, 'negative', undefined, 'qTof', 'C9H8O4', undefined],
    );
  });

  it("reads MoNA's metadata, with units and a mode that comes twice", async () => {
    const record = monaRecord(CAFFEINE);
    record.metaData.push(
      { name: 'ionization mode', value: 'ESI' },
      { name: 'ionization mode', value: 'positive' },
      { name: 'retention time', value: 130, unit: 'sec' },
    );
    record.compound = [
      { names: [{ name: 'a' }, { name: 'b' }], metaData: [{ name: 'molecular formula', value: 'CH4' }] },
    ];
    const [spectrum] = await readAll(JSON.stringify(record, null, 2));
    assert.deepEqual(pick(spectrum, 'name', 'polarity', 'retentionTime', 'statedFormula'), [
      'a',
      'positive',
      130,
      'CH4',
    ]);
  });

  it("reads matchms' lists, with Python's NaN, and one record to a line", async () => {
    const line =
      '{"precursor_mz": 195.1, "charge": -1, "retention_time": 300, "ccs": NaN, "peaks_json": [[50.5, 1]]}\n';
    const spectra = await readAll(
      (async function* () {
        yield* line + line;
      })(),
    );
    assert.deepEqual(
      spectra.map((one) => [one.source.line, one.polarity, one.retentionTime, pairs(one.peaks), one.error]),
      [1, 2].map((at) => [at, 'negative', 300, [[50.5, 1]], undefined]),
    );
  });

  it('fails a bad record alone, with its line', async () => {
    const good = JSON.stringify(gnpsRecord(CAFFEINE));
    const bad = {
      '{"peaks_json": "[[1,2],[3"}': /Expected a peak/,
      '{"peaks_json": [[1, null]]}': /Expected a peak/,
      '{"spectrum": "1:2 x"}': /Expected a peak/,
      '{"name": "a"}': /neither/,
      '{"a" "b"}': /not valid JSON/,
      [`{"peaks_json": [${'1,'.repeat(600_000)}1]}`]: /too many values/,
    };
    for (const [record, message] of Object.entries(bad)) {
      const [first, second, third] = await readAll(`[${good},\n${record},\n${good},]`);
      assert.deepEqual([first.error, third.error], [undefined, undefined]);
      assert.match(second.error, /^in:2: /);
      assert.match(second.error, message);
    }
  });
});

describe('CEF', () => {
  const pattern = cefSpectrum('MFE', [
    [177.0771, 20, 'M+H+[-H2O]'],
    [195.0877, 100, 'M+H'],
    [196.091, 9, 'M+H+1'],
    [217.0696, 300, 'M+Na'],
    [218.073, 27, 'M+Na+1'],
  ]);
  const survey = cefSpectrum('TOF-MS1', [
    [195.0877, 7],
    [300.1, 5],
  ]);
  const fragments = (mz) => cefSpectrum('TOF-MS2', [[138.066, 5]], mz);
  const compound = (...parts) => `<Compound><Location m="194.0804" rt="3.5"/>${parts.join('')}</Compound>`;

  it('gives a record for each precursor, with its energies merged, its adduct and the clean pattern', async () => {
    const spectra = await readAll(
      cef(compound(survey, pattern, ...[195.0877, 177.0771, 195.088, 300.1].map(fragments))),
    );
    assert.deepEqual(
      spectra.map((one) => [
        ...pick(one, 'id', 'retentionTime', 'precursorMz', 'adduct'),
        one.peaks.length,
        one.ms1.length,
      ]),
      [
        ['194.0804@3.5', 210, 195.0877, '[M+H]+', 2, 5],
        ['194.0804@3.5', 210, 177.0771, '[M-H2O+H]+', 1, 5],
        ['194.0804@3.5', 210, 300.1, undefined, 1, 1],
      ],
    );
  });

  it('takes the tallest ion of a compound without MS2, and the name of its match', async () => {
    const match = '<Results><Molecule name="caffeine" formula="C8 H10 N4 O2"/><Molecule name="other"/></Results>';
    const [spectrum] = await readAll(cef(compound(match, '<ChromPeaks><p x="3.5" y="1"/></ChromPeaks>', pattern)));
    assert.deepEqual(pick(spectrum, 'id', 'statedFormula', 'precursorMz', 'adduct', 'peaks'), [
      'caffeine',
      'C8H10N4O2',
      217.0696,
      '[M+Na]+',
      [],
    ]);
  });

  it('fails a compound with a bad peak alone', async () => {
    const [bad, good] = await readAll(
      cef(compound(fragments(195.1).replace('138.066', 'x')), compound(fragments(195.1))),
    );
    assert.match(bad.error, /^in:\d+: Expected a peak/);
    assert.equal(good.error, undefined);
  });
});
