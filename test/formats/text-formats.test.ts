import assert from 'node:assert/strict';
import fc from 'fast-check';
import { FEATURE_WINDOW } from '../../lib/formats/spectra/limits.js';
import { parsePeak } from '../../lib/formats/spectra/peak-line.js';
import { CAFFEIC_ACID, CAFFEINE, lines, massBank, mgf, pairs, readAll, siriusMs } from '../support/spectrum-files.js';

const block = (body) => lines(`BEGIN IONS / ${body} / END IONS`);
const readBlock = async (body) => (await readAll(block(body)))[0];
const pick = (object, ...keys) => keys.map((key) => object[key]);

describe('a peak', () => {
  it('has the doubles that are nearest to its digits', () => {
    const decimal = fc.stringMatching(/^\d{1,10}(\.\d{0,12})?$/);
    const isExact = (mz, intensity) =>
      assert.deepEqual(parsePeak(`${mz} \t${intensity} x`), [Number(mz), Number(intensity)]);
    fc.assert(fc.property(decimal, decimal, isExact), { seed: 1, numRuns: 5000 });
  });
});

describe('MGF', () => {
  const CHARGES = [
    ['CHARGE=1+', 1, 'positive'],
    ['CHARGE=+1', 1, 'positive'],
    ['CHARGE=1', 1, undefined],
    ['CHARGE=1.0', 1, undefined],
    ['CHARGE=1-', 1, 'negative'],
    ['CHARGE=-1', 1, 'negative'],
    ['CHARGE=0', undefined, undefined],
    ['CHARGE=-0', undefined, 'negative'],
    ['CHARGE=', undefined, undefined],
    ['CHARGE=1+ / IONMODE=negative', 1, 'negative'],
    ['CHARGE=1- / IONMODE=n/a', 1, 'negative'],
    ['CHARGE=2+ and 3+', 2, 'positive'],
    ['CHARGE=1+, 2+ and 3+', 1, 'positive'],
  ];
  for (const [headers, ...expected] of CHARGES) {
    it(`reads ${headers}`, async () =>
      assert.deepEqual(pick(await readBlock(headers), 'charge', 'polarity'), expected));
  }

  it('reads up to three fields of PEPMASS, whose charge wins', async () => {
    const spectrum = await readBlock('CHARGE=1+ / PEPMASS=352.1888 836632.25 2+');
    assert.deepEqual(pick(spectrum, 'precursorMz', 'charge'), [352.1888, 2]);
  });

  it('tells a decimal comma from grouped digits', async () => {
    const cases = {
      '281,2013': 281.2013,
      '281,201': 281.201,
      '1,415.567': 1415.567,
      '1.415,567': 1415.567,
      '281,2 5,5': 281.2,
    };
    for (const [text, mz] of Object.entries(cases)) assert.equal((await readBlock(`PEPMASS=${text}`)).precursorMz, mz);
  });

  it('applies global parameters to the blocks that do not state their own', async () => {
    const spectra = await readAll(
      lines('TITLE=all / CHARGE=1-') + block('PEPMASS=1') + block('CHARGE=2+') + block('PEPMASS=3'),
    );
    assert.deepEqual(
      spectra.map((spectrum) => pick(spectrum, 'id', 'charge')),
      [
        [undefined, 1],
        [undefined, 2],
        [undefined, 1],
      ],
    );
  });

  it('keeps = in a title, and ignores comments and the charges of fragments', async () => {
    const spectrum = await readBlock('TITLE==1+1 / # note / ; note / 50.5 10 2+ / 60.5 20 "b2"');
    assert.deepEqual(
      [spectrum.id, pairs(spectrum.peaks)],
      [
        '=1+1',
        [
          [50.5, 10],
          [60.5, 20],
        ],
      ],
    );
  });

  it('takes the adduct from a GNPS name, and the stated formula from the InChI', async () => {
    const spectrum = await readBlock('NAME=Thing M+FA-H / INCHI="InChI=1S/C6H4N2O5/c9-6"');
    assert.deepEqual(pick(spectrum, 'adduct', 'statedFormula'), ['M+FA-H', 'C6H4N2O5']);
  });

  const FAULTS = [
    [block('TITLE=x / PEPMASS=abc'), /^in:\d+: The precursor m\/z 'abc' is not a number/],
    [block('TITLE=x / CHARGE=many'), /The charge 'many'/],
    [block('TITLE=x / 50 1 / 60 oops'), /^in:15: Expected a peak .* '60 oops'/],
    [block('TITLE=x / 50 NaN'), /Expected a peak/],
    [block('TITLE=x / 50 1e999'), /Expected a peak/],
    [block('TITLE=x / 50 -1'), /positive m\/z/],
    [block('TITLE=x / 50.5'), /Expected a peak/],
    [lines('BEGIN IONS / TITLE=x / 50 1'), /no END IONS/],
    [lines('TITLE=x / PEPMASS=100 / 50 1 / END IONS'), /no BEGIN IONS/],
  ];
  for (const [text, reason] of FAULTS) {
    it(`fails only the record ${JSON.stringify(text)}`, async () => {
      const [before, bad, after, ...rest] = await readAll(mgf(CAFFEINE) + text + mgf(CAFFEIC_ACID));
      assert.match(bad.error, reason);
      assert.deepEqual(
        [bad.id, pairs(before.peaks), pairs(after.peaks), rest],
        ['x', CAFFEINE.peaks, CAFFEIC_ACID.peaks, []],
      );
    });
  }
});

describe('blocks of one feature', () => {
  const part = (id, mz, rest) => block(`FEATURE_ID=${id} / PEPMASS=${mz} / ${rest}`);

  it('are joined when they are not adjacent, in the place of the first', async () => {
    const [first, second, ...rest] = await readAll(
      part(7, 200, 'MSLEVEL=1 / 200 9 / 201 1') +
        part(8, 300, '80 1') +
        part(7, 200.001, 'TITLE=scan 2 / 50 1 / 60 2') +
        part(7, 200, '70 3'),
    );
    assert.deepEqual([first.id, second.id, rest], ['7', '8', []]);
    assert.deepEqual(
      [pairs(first.peaks), first.scanSizes],
      [
        [
          [50, 1],
          [60, 2],
          [70, 3],
        ],
        [2, 1],
      ],
    );
    assert.deepEqual(pairs(first.ms1), [
      [200, 9],
      [201, 1],
    ]);
  });

  it('prefer the extracted isotope pattern to a plain MS1 scan', async () => {
    const [spectrum] = await readAll(
      part(1, 200, 'MSLEVEL=1 / 200 99') + part(1, 200, 'SPECTYPE=CORRELATED MS / MSLEVEL=1 / 200 5'),
    );
    assert.deepEqual([pairs(spectrum.ms1), spectrum.ms1Scans, spectrum.peaks], [[[200, 5]], 2, []]);
  });

  it('stay apart where a library repeats or zeroes the id', async () => {
    const count = async (...parts) => (await readAll(parts.join(''))).length;
    assert.equal(await count(part(1, 200, '50 1'), part(1, 300, '50 1')), 2);
    assert.equal(await count(part(1, 200, 'NAME=a / 50 1'), part(1, 200, 'NAME=b / 50 1')), 2);
    assert.equal(await count(part(0, 200, 'TITLE=a / 50 1'), part(0, 200, 'TITLE=b / 50 1')), 2);
    assert.equal(await count(part(0, 200, 'MSLEVEL=1 / 200 1'), part(0, 200, '50 1'), part(0, 200, '60 1')), 1);
  });

  it('stay apart, with a warning, when they are further apart than the window', async () => {
    const between = Array.from({ length: FEATURE_WINDOW.compounds }, (_, at) => part(at + 2, 300, '50 1'));
    const spectra = await readAll([part(1, 200, '50 1'), ...between, part(1, 200, '60 1')].join(''));
    assert.equal(spectra.length, between.length + 2);
    assert.match(spectra.at(-1).warnings[0], /too far away/);
  });
});

describe('MSP', () => {
  const TWO_PEAKS = [
    '40 147; 41 57;',
    '40 147;41 57',
    '(40 147) (41 57)',
    '(40,147),(41,57)',
    '{40:147} [41:57]',
    '40,147; 41,57;',
    '40 147 41 57',
    '40, 147, 41, 57',
    '40 147 "a; 1 2" / 41 57 "b"',
    '40 147 C3H4+; 1.2ppm / 41 57 ?',
    '40 147 9000 12 / 41 57 9000 12',
  ];
  for (const text of TWO_PEAKS) {
    it(`reads the peaks ${text}`, async () => {
      const [spectrum] = await readAll(lines(`Name: a / Num Peaks: 2 / ${text}`));
      assert.deepEqual(
        [pairs(spectrum.peaks), spectrum.warnings],
        [
          [
            [40, 147],
            [41, 57],
          ],
          undefined,
        ],
      );
    });
  }

  it('reads all peaks under no or a wrong Num Peaks, and warns of the wrong one', async () => {
    const spectra = await readAll(
      lines('Name: a / 1 1 / 2 2 / Name: b / Num Peaks: 1 / 1 1 / 2 2 /  / Name: c / Num Peaks: 3 / 1 1 / 2 2'),
    );
    assert.deepEqual(
      spectra.map(({ peaks }) => peaks.length),
      [2, 2, 2],
    );
    assert.deepEqual(
      spectra.map(({ warnings }) => warnings?.[0]),
      [undefined, 'The record announces 1 peaks, but has 2', 'The record announces 3 peaks, but has 2'],
    );
  });

  it('splits at the first colon, takes empty values, and looks into comments last', async () => {
    const text =
      'Name: PC 16:0/18:1 / Formula: / 2D: x / Comments: "SMILES=O=P(O)(O)CCN" "precursor m/z=5" Parent=6 "ion mode=negative" / PrecursorMZ: 7 / RetentionTime: 1.5 / Num Peaks: 0';
    const [spectrum] = await readAll(lines(text));
    const keys = ['id', 'precursorMz', 'polarity', 'retentionTime', 'statedFormula', 'error'];
    assert.deepEqual(pick(spectrum, ...keys), ['PC 16:0/18:1', 7, 'negative', 90, undefined, undefined]);
    assert.equal((await readAll(lines('Name: a / Comments: Parent=6.5 / Num Peaks: 0')))[0].precursorMz, 6.5);
  });

  it('finds records whose name is not first', async () => {
    const spectra = await readAll(
      lines('PRECURSORMZ: 5 / NAME: a / Num Peaks: 9 / 1 1 /  / PRECURSORMZ: 6 / NAME: b / Num Peaks: 1 / 1 1'),
    );
    assert.deepEqual(
      spectra.map((spectrum) => pick(spectrum, 'id', 'precursorMz')),
      [
        ['a', 5],
        ['b', 6],
      ],
    );
  });
});

describe('SIRIUS .ms', () => {
  it('reads settings, scans and comments', async () => {
    const head =
      '>COMPOUND a b / >parentmass 200 / >charge -1 / >formula C9H8O4 / >elements CHNOP[2] / >ppm-max 5 / >ppm-max-ms2 8 / >rt 12s / >odd 1';
    const scans =
      '>ms1 / 200 50 /  / >ms1merged / 200 9 / 201 1 /  / >collision 10-20 / # note / 50 1 # note /  / >ms2peaks / 60 2';
    const [spectrum] = await readAll(lines(`${head} / ${scans}`));
    assert.deepEqual(spectrum.settings, { formula: 'C9H8O4', elements: 'CHNOP[2]', ppm: 8 });
    assert.deepEqual(pick(spectrum, 'id', 'polarity', 'retentionTime', 'scanSizes', 'ms1Scans'), [
      'a b',
      'negative',
      12,
      [1, 1],
      2,
    ]);
    assert.deepEqual(
      [pairs(spectrum.ms1), spectrum.warnings],
      [
        [
          [200, 9],
          [201, 1],
        ],
        ["The key 'odd' is ignored"],
      ],
    );
  });

  it("keeps one compound's settings from the next, even of the same feature", async () => {
    const [, second] = await readAll(
      siriusMs(CAFFEINE, '>feature_id 3 / >formula C8H10N4O2') + siriusMs(CAFFEINE, '>feature_id 3'),
    );
    assert.equal(second.settings, undefined);
  });
});

describe('dialects of the text formats', () => {
  const MS1 = '200.1 100 / 201.1034 11';
  const shape = ({ peaks, ms1 }) => [peaks.length, ms1?.length];
  const CASES = {
    'a charge of unknown sign': [block('PEPMASS=200 / CHARGE=1? / 50 1'), { charge: 1, polarity: undefined }],
    'a key that starts with a digit': [block('PEPMASS=200 / 1/K0=0.66 / 50 1 / 2D_RT=4'), { precursorMz: 200 }],
    'a wrapped title': [block('TITLE=purine- / 2,6-dione / PEPMASS=200 / 50 1'), { id: 'purine-2,6-dione' }],
    'a wrapped name': [
      lines('Name: purine- / 2,6-dione / of tea / Num Peaks: 1 / 50 1'),
      { id: 'purine-2,6-dione of tea' },
    ],
    'a wrapped name that looks like a peak': [
      lines('Name: PC / 18:1 / PrecursorMZ: 9 / Num Peaks: 2 / 50 1 / 60 1'),
      { precursorMz: 9 },
    ],
    scans: [block('TITLE=a / SCANS=4,7-9 / 50 1'), { scans: ['4', '7-9'] }],
    'the scan in a title': [block('TITLE=run.812.812.1 / 50 1'), { scans: ['812'] }],
    'no scan': [block('SCANS=-1 / 50 1'), { scans: undefined }],
    'two PEPMASS lines': [
      block('PEPMASS=200.1 5 / PEPMASS=300.1 7 / 50 1'),
      { precursorMz: 200.1, otherPrecursors: [300.1] },
    ],
    'two precursors in MSP': [lines('Name: a / PrecursorMZ: 200.1, 300.1 / 50 1'), { otherPrecursors: [300.1] }],
    'an isolation window': [
      lines('Name: a / Spectrum_type: MS2 / PrecursorMZ: 200.1 / Isolation_window: 2 / 50 1'),
      { isolationWindow: { below: 1, above: 1 } },
    ],
    "NIST's instrument": [
      lines('Name: a / Instrument_type: HCD / Instrument: Elite Orbitrap / 50 1'),
      { instrument: 'Elite Orbitrap' },
    ],
    "mzVault's polarity": [
      lines('MS:1009003|Name = a: b / MS:1000129|Negative scan / MS:1000894|RetentionTime = 2,5 / 50 1'),
      { id: 'a: b', polarity: 'negative', retentionTime: 150 },
    ],
    "SIRIUS' keys": [
      lines(
        '>compound a / >retention 21 / >rt_end 22s / >elements S,Cl[2] / >MS2MassDeviation.allowedMassDeviation 5.0 ppm (0.001 m/z) / >ms2 / 50 1',
      ),
      { retentionTime: 21, settings: { elements: 'CHNOPSCl[2]', ppm: 5 } },
    ],
  };
  for (const [title, [text, expected]] of Object.entries(CASES)) {
    it(`include ${title}`, async () => {
      const [spectrum, ...rest] = await readAll(text);
      assert.deepEqual(pick(spectrum, ...Object.keys(expected), 'error', 'warnings'), [
        ...Object.values(expected),
        undefined,
        undefined,
      ]);
      assert.deepEqual([spectrum.peaks[0], rest], [{ mz: 50, intensity: 1 }, []]);
    });
  }

  it('have a warning for a title in another code page, but none for accents', async () => {
    const warningsOf = async (bytes) =>
      (await readAll(Buffer.from(block(`TITLE=${bytes} / 50 1`), 'latin1')))[0].warnings;
    // Caffeine in Windows-1251, GBK and Shift JIS.
    for (const title of ['\xca\xee\xf4\xe5\xe8\xed', '\xbf\xa7\xb7\xc8\xd2\xf2', '\x83J\x83t\x83F\x83C\x83\x93']) {
      assert.match((await warningsOf(title))[0], /UTF-8/);
    }
    for (const title of [
      'caf\xe9ine 5 \xb5M \xb1 2 \xb0C',
      'solu\xe7\xe3o',
      Buffer.from('咖啡因 кофеин').toString('latin1'),
    ]) {
      assert.equal(await warningsOf(title), undefined);
    }
  });

  it('join the lists of a .mat record, in any order', async () => {
    const [ms1, ms2] = [`MSTYPE: MS1 / Num Peaks: 2 / ${MS1}`, 'MSTYPE: MS2 / Num Peaks: 1 / 50 1'];
    const records = [
      [ms1, ms2],
      [ms2, '', ms1],
      ['MSTYPE: MS1 / Num Peaks: 0', ms2],
      [ms1, 'MSTYPE: MS2 / Num Peaks: 0'],
    ];
    const text = records.map((lists, at) => lines([`NAME: c${at} / PRECURSORMZ: 200.1`, ...lists, ''].join(' / ')));
    assert.deepEqual((await readAll(text.join(''))).map(shape), [
      [1, 2],
      [1, 2],
      [1, 0],
      [0, 2],
    ]);
  });

  it('join an MS1 block to the MS2 blocks of its precursor, without a feature id', async () => {
    const shapes = async (...blocks) => (await readAll(blocks.map(block).join(''))).map(shape);
    const [ms1, ms2] = [`PEPMASS=200.1 / MSLEVEL=1 / ${MS1}`, 'PEPMASS=200.1 / MSLEVEL=2 / 50 1'];
    assert.deepEqual(await shapes(ms1, ms2, ms2, ms1, ms2, 'PEPMASS=300 / 50 1'), [
      [2, 2],
      [1, 2],
      [1, undefined],
    ]);
    assert.deepEqual(await shapes(ms2, ms1), [[1, 2]]);
    assert.deepEqual(await shapes(`MSLEVEL=1 / ${MS1}`, ms2), [[1, 2]]);
    assert.deepEqual(await shapes(`PEPMASS=200.1 / ${MS1}`, ms2), [[3, undefined]]);
    assert.equal((await shapes(ms2, ms2)).length, 2);
    assert.equal((await shapes(`SPECTRUMID=a / ${ms1}`, `SPECTRUMID=b / ${ms2}`)).length, 2);
  });

  it('keep blocks of one feature id apart if they elute apart', async () => {
    const text = [120, 125, 480].map((time) => block(`FEATURE_ID=1 / PEPMASS=200.1 / RTINSECONDS=${time} / 50 1`));
    assert.deepEqual(
      (await readAll(text.join(''))).map(({ peaks }) => peaks.length),
      [2, 1],
    );
  });
});

describe('what exporters put around the peaks', () => {
  it('is no peak in MSP, and no record', async () => {
    const text = 'Name: a / Comment: spiked at / 5 mg/L / Num Peaks: 1 / 56.05 9 /  / CarbonCount: 8';
    const [spectrum, ...rest] = await readAll(lines(text));
    assert.deepEqual([spectrum.error, pairs(spectrum.peaks), rest], [undefined, [[56.05, 9]], []]);
  });

  it('gives the scans and the instrument in .ms', async () => {
    const [spectrum] = await readAll(lines('>compound a / #SCANS 3216 / >profile qtof / >ms2 / 56.05 9'));
    assert.deepEqual(pick(spectrum, 'scans', 'instrument', 'warnings'), [['3216'], 'qtof', undefined]);
  });
});

describe('a bare list of peaks', () => {
  const LISTS = [
    '42.03 55 / 56.05 1000',
    'mz,intensity / 42.03,55 / 56.05,1000',
    'm/z;Intensit\u00e4t / 42,03;55 / 56,05;1000 / ;',
    'Caffeine, 35 eV /  / Mass\tIntensity\tRelative / 42.03\t55\t5.5 / 56.05\t1,000\t100',
    '# exported / "42.03","55" / "56.05","1000"',
    '"mz","int" / "42,03","55" / "56,05","1000"',
    'Intensity (cps),m/z (Da) / 55,42.03 / 1000,56.05',
    '"","mz","intensity" / "1",42.03,55 / "2",56.05,1000',
    ',mz,intensity / 0,42.03,55 / 1,56.05,1000',
    'mz intensity / 1 42.03 55 / 2 56.05 1000',
    '#\tm/z\tRes.\tS/N\tI / 1\t42.03\t9000\t4\t55 / 2\t56.05\t9000\t80\t1000',
    'mz;intensity / 42,03;55 / 56,05;1.000',
    'no;mz;intensity / 1;42,03;55 / 2;56,05;1.000',
    '42,03\t55 / 56,05\t1 000',
    '42,03;55 / 56,05;1\u202f000,0',
    "42.03,55 / 56.05,1'000",
    '```csv / ４２．０３,55 / 56.05,1000 / ```',
    'm/z,Charge,Area / 42.03,1,55 / 56.05,1,1000',
    'm/z,Area,Height / 42.03,7,55 / 56.05,8,1000',
    '#"+ESI Scan" / #Point,X(Thomsons),Y(Counts) / 0,42.03,55 / 1,56.05,1000',
    '42.03:55 56.05:1000',
    '42.03 55; 56.05 1000;',
  ];
  for (const text of LISTS) {
    it(`is read from ${text}`, async () => {
      const [spectrum, ...rest] = await readAll(lines(text));
      assert.deepEqual([spectrum.error, pairs(spectrum.peaks).flat(), rest], [undefined, [42.03, 55, 56.05, 1000], []]);
    });
  }

  it('names the line that is no peak, or whose commas are ambiguous', async () => {
    assert.match((await readAll(lines('42.03 55 / oops')))[0].error, /^in:2: Expected a peak/);
    assert.match((await readAll(lines('mz,intensity / 42,03,55')))[0].error, /^in:2: Commas part both/);
    assert.match((await readAll(lines('mz,intensity / #DIV/0!,55 / 56.05,9')))[0].error, /^in:2: Expected a peak/);
  });

  it('never takes an unknown column for the intensity in silence', async () => {
    const read = async (text) => (await readAll(lines(text)))[0];
    const assumed = await read('m/z;z;Fl\u00e4che / 42,03;1;55');
    assert.deepEqual([pairs(assumed.peaks), assumed.warningCodes], [[[42.03, 55]], ['column-assumed']]);
    assert.deepEqual((await read('42.03 1 55 / 56.05 1 1000')).warningCodes, ['column-assumed']);
    for (const text of ['m/z,Charge / 42.03,1', 'm/z,A,B / 42.03,1,55', 'A,B,C / 42.03,1,55'])
      assert.match((await read(text)).error, /^in:1: None of the headings/);
  });

  it("takes the precursor from MassHunter's title", async () => {
    const [spectrum] = await readAll(lines('#"-ESI Product Ion (rt: 3 min) (179.0350[z=1] -> **) a.d" / 135.045,9'));
    assert.deepEqual(pick(spectrum, 'precursorMz', 'polarity'), [179.035, 'negative']);
  });

  it('warns of a first row that may be a broken peak, but not of a title', async () => {
    const warningsOf = async (first) => (await readAll(lines(`${first} / 56.05\t9`)))[0].warnings;
    for (const first of ['NaN\t55', '\t55', '#N/A\t55'])
      assert.match((await warningsOf(first))[0], /Line 1 is no peak/);
    for (const first of ['Caffeine, 35 eV', 'Scan 812', 'Precursor,195.0877', '# run,3'])
      assert.equal(await warningsOf(first), undefined);
  });
});

describe('MassBank', () => {
  it('takes the last precursor of an MSn chain, and warns', async () => {
    const text = massBank({ ...CAFFEINE, precursorMz: '300.1/195.5', adduct: '[M+Na]+/[M+H]+' }).replace('MS2', 'MS3');
    const [spectrum] = await readAll(text);
    assert.deepEqual(pick(spectrum, 'precursorMz', 'adduct'), [195.5, '[M+H]+']);
    assert.match(spectrum.warnings[0], /MS3/);
  });

  it('does not take the peaks of an MS1 record for fragments', async () => {
    const [spectrum] = await readAll(massBank(CAFFEINE).replace('MS2', 'MS'));
    assert.deepEqual([spectrum.peaks, pairs(spectrum.ms1)], [[], CAFFEINE.peaks]);
  });

  it('starts a record at each accession, even without //', async () => {
    const spectra = await readAll(massBank(CAFFEINE).replace('//', '') + massBank(CAFFEIC_ACID));
    assert.deepEqual(
      spectra.map(({ peaks }) => pairs(peaks)),
      [CAFFEINE.peaks, CAFFEIC_ACID.peaks],
    );
  });
});
