import assert from 'node:assert/strict';
import { parseAdductList } from '../../lib/chemistry/adduct.js';
import { repairSpectrum } from '../../lib/identify/repair/repair.js';
import { fragmentationGraph, identify, readSpectra } from '../../lib/index.js';
import { calibratedRun, collect } from '../support/runs.js';
import { describeWithShared, sharedPath } from '../support/shared.js';
import { assertNear, CAFFEINE, patternOf, peaksOf, simulateSpectrum, spectrumOfIons } from '../support/spectra.js';

const MZ = CAFFEINE.precursorMz;
const PATTERN = patternOf('C8H11N4O2', 3);
const FRAGMENTS = CAFFEINE.peaks.slice(1);

const caffeine = (change, options) => identify({ ...CAFFEINE, ...change }, options);
const said = ({ message, warnings }) => [message, ...warnings].join('\n');

function assertRepaired(result, words, formula = 'C8H10N4O2', mz = MZ) {
  assert.equal(result.candidates[0]?.formula, formula, said(result));
  assertNear(result.usedPrecursorMz, mz, 5e-4);
  assert.match(said(result), words);
}

function assertDoubted(result, words) {
  assert.match(said(result), words);
  assert.ok(result.candidates.every(({ confidence }) => confidence < 0.5));
}

describe('repairs: a clean record', () => {
  it('is left as it is, without a word', () => {
    for (const spectrum of [...calibratedRun(), { ...CAFFEINE, ms1: PATTERN }]) {
      const { spectrum: after, notes, doubts, suspicions, alternative } = repairSpectrum(spectrum);
      assert.deepEqual([after.precursorMz, after.peaks], [spectrum.precursorMz, spectrum.peaks]);
      assert.deepEqual([notes, doubts, suspicions, alternative], [[], [], [], undefined]);
    }
  });
});

describe('repairs: the precursor', () => {
  for (const precursorMz of [195, 195.1, 195.09, 195.08, Math.fround(195.1), 195.100006, 195.1012, 195.1123]) {
    it(`goes from ${precursorMz} to its peak in MS2 or MS1, and keeps both`, async () => {
      for (const change of [{}, { peaks: FRAGMENTS, ms1: PATTERN }]) {
        const result = await caffeine({ precursorMz, ...change });
        assertRepaired(result, /precursor m\/z/);
        assert.equal(result.precursorMz, precursorMz);
      }
    });
  }

  it('is doubted if it is rounded and has no peak', async () => {
    assertDoubted(await caffeine({ precursorMz: 195.1, peaks: FRAGMENTS }), /rounded/);
  });

  it('may be the neutral mass, with or without a stated formula', async () => {
    for (const statedFormula of ['C8H10N4O2', undefined])
      assertRepaired(await caffeine({ precursorMz: 194.080376, statedFormula }), /neutral mass/);
    assertDoubted(await caffeine({ precursorMz: 194.080376, statedFormula: 'C8H10N4O2', peaks: FRAGMENTS }), /neutral/);
  });

  it('may be the average mass of the stated formula', async () => {
    assertRepaired(await caffeine({ precursorMz: 194.19, statedFormula: 'C8H10N4O2' }), /neutral mass/);
  });

  it('lies inside the isolation window', async () => {
    const isolationWindow = { target: MZ, below: 0.5, above: 0.5 };
    assertRepaired(await caffeine({ precursorMz: 193.0712, isolationWindow }), /outside the isolation window/);
  });

  it('comes from the option only where the record has none', async () => {
    assert.match((await caffeine({ precursorMz: undefined })).message, /--precursor/);
    assert.equal((await caffeine({ precursorMz: undefined }, { precursor: MZ })).candidates[0].formula, 'C8H10N4O2');
    assert.equal((await caffeine({}, { precursor: 300 })).usedPrecursorMz, MZ);
  });

  it('is repaired for a graph too', () => {
    const [clean, rounded] = [MZ, 195.1].map((precursorMz) => fragmentationGraph({ ...CAFFEINE, precursorMz }));
    assert.deepEqual(rounded.vertices, clean.vertices);
  });
});

describe('repairs: an isotope peak as the precursor', () => {
  const CASES = [
    ['C20H24N2O2', 'C20H25N2O2', 1],
    ['C42H82NO8P', 'C42H83NO8P', 2],
    ['C16H13ClN2O', 'C16H14ClN2O', 2],
    ['C14H10BrN3O', 'C14H11BrN3O', 2],
    ['C14H20Br2N2', 'C14H21Br2N2', 4],
  ];
  for (const [formula, ion, steps] of CASES) {
    it(`is found at M+${steps} of ${formula}, and not at M`, async () => {
      const ms1 = patternOf(ion, 7);
      const clean = { ...simulateSpectrum(formula, '[M+H]+', { ppm: 0, noise: 0 }), ms1 };
      assert.deepEqual(repairSpectrum(clean).notes, []);
      const selected = { ...clean, precursorMz: ms1[steps].mz, peaks: [ms1[steps], ...clean.peaks.slice(1)] };
      assertRepaired(await identify(selected), new RegExp(`isotope peak M\\+${steps}`), formula, ms1[0].mz);
    });
  }

  it('is not seen in a neighbour that has one hydrogen less', () => {
    const ms1 = [...peaksOf([MZ - 1.007825, 9e5]), ...PATTERN];
    assert.equal(repairSpectrum({ ...CAFFEINE, ms1 }).spectrum.precursorMz, MZ);
  });

  it('is not seen in an unrelated ion that lies two units below, as if by bromine', () => {
    const ms1 = [...peaksOf([MZ - 2.0005, PATTERN[0].intensity]), ...PATTERN.slice(0, 1)];
    assert.equal(repairSpectrum({ ...CAFFEINE, ms1 }).spectrum.precursorMz, MZ);
  });

  it('shows without MS1 in fragments that come in pairs, which then count once', async () => {
    const heavy = CAFFEINE.peaks.map(({ mz, intensity }) => ({ mz: mz + 1.003355, intensity }));
    const result = await caffeine({ precursorMz: heavy[0].mz, peaks: [...FRAGMENTS, ...heavy] });
    assertRepaired(result, /isotope peak M\+1/);
    assert.equal(result.peaks.length, CAFFEINE.peaks.length);
  });
});

describe('repairs: what has no one precursor, or too many charges', () => {
  const chargedPattern = (charge) =>
    peaksOf(...[100, 11 * charge, charge].map((height, at) => [MZ + (at * 1.003355) / charge, height]));
  const REFUSED = [
    [{ adduct: undefined, ms1: chargedPattern(5) }, /0\.2 apart, so it has 5 charges/],
    [{ isolationWindow: { target: MZ, below: 12.5, above: 12.5 } }, /25 m\/z wide/],
    [{ otherPrecursors: [250.1] }, /several precursors/],
  ];
  for (const [change, message] of REFUSED) {
    it(`is refused by name: ${message.source}`, async () => {
      const result = await caffeine(change);
      assert.equal(result.status, 'error');
      assert.match(result.message, message);
    });
  }

  it('is doubted where only MS2 or the window tells', async () => {
    assertDoubted(
      await caffeine({ peaks: [...FRAGMENTS, ...peaksOf([260.1, 200], [310.15, 200])] }),
      /several charges/,
    );
    assertDoubted(await caffeine({ peaks: FRAGMENTS, isolationWindow: { target: MZ, below: 5, above: 5 } }), /DIA/);
  });
});

describe('repairs: peaks and levels', () => {
  it('centroids profile data, declared or not', async () => {
    const points = CAFFEINE.peaks.flatMap(({ mz, intensity }) =>
      [-3.3, -2.3, -1.3, -0.3, 0.7, 1.7, 2.7].map((step) => ({
        mz: mz + 0.002 * step,
        intensity: intensity * Math.exp(-(step ** 2) / 4),
      })),
    );
    for (const profile of [{ ms2: true }, undefined]) {
      const result = await caffeine({ peaks: points, profile });
      assertRepaired(result, /profile data/);
      assert.equal(result.peaks.length, CAFFEINE.peaks.length);
      assertNear(result.candidates[0].medianFragmentErrorPpm, 0, 0.1);
    }
  });

  it('takes a row of isobars for no profile, but a coarse profile for one', () => {
    const bell = ({ mz, intensity }) =>
      [0.1, 0.5, 1, 0.4, 0.1].map((share, at) => ({ mz: mz + 0.0364 * (at - 2), intensity: 9 * share * intensity }));
    assert.deepEqual(repairSpectrum({ ...CAFFEINE, peaks: [...FRAGMENTS, ...bell(CAFFEINE.peaks[0])] }).notes, []);
    assert.match(repairSpectrum({ ...CAFFEINE, peaks: CAFFEINE.peaks.flatMap(bell) }).notes[0].message, /profile/);
  });

  it('doubts peaks of unit resolution', async () => {
    const peaks = CAFFEINE.peaks.map(({ mz, intensity }) => ({ mz: Number(mz.toFixed(1)), intensity }));
    assertDoubted(await caffeine({ peaks }), /resolution/);
  });

  it("believes exact peaks over an instrument's name", async () => {
    assert.deepEqual((await caffeine({ instrument: 'ion trap' })).warnings, []);
    const peaks = FRAGMENTS.map(({ mz, intensity }, at) => ({ mz: mz + 0.031 * (at - 2.5), intensity }));
    assertDoubted(await caffeine({ instrument: 'ion trap', peaks }), /unit resolution/);
  });

  it('finds the MS1 scan among those without a level, and keeps it out of the fragments', async () => {
    const survey = [...peaksOf([149.0233, 3e4]), ...PATTERN];
    const scans = { peaks: [...survey, ...FRAGMENTS], scanSizes: [survey.length, FRAGMENTS.length] };
    const result = await caffeine({ ...scans, scansWithoutLevel: [0, 1] });
    assertRepaired(result, /taken for MS1/);
    assert.deepEqual([result.peaks.length, typeof result.candidates[0].isotopeScore], [FRAGMENTS.length, 'number']);
  });

  it('ranks a record with MS1 alone, and says so', async () => {
    assertRepaired(await caffeine({ peaks: [], ms1: PATTERN }), /no MS2/);
  });
});

describe('repairs: polarity and adducts', () => {
  const ACID = { ...spectrumOfIons(['C9H7O4-', 'C8H7O2-', 'C8H6O2-', 'C8H5O-', 'C7H7O-']), polarity: 'positive' };

  it('lets the record beat `polarity`, and `forcePolarity` beat the record and its adduct', async () => {
    assertDoubted(await identify(ACID, { polarity: 'negative' }), /--force-polarity negative/);
    for (const adduct of [undefined, '[M+H]+']) {
      const [best] = (await identify({ ...ACID, adduct }, { forcePolarity: 'negative' })).candidates;
      assert.equal(best.ionFormula, 'C9H7O4-');
    }
  });

  const SPELLINGS = {
    'M+H;1+': '[M+H]+',
    'M-H;1-': '[M-H]-',
    'M+Na;1+': '[M+Na]+',
    '[M+H]1+': '[M+H]+',
    'M+H[1+]': '[M+H]+',
    'M-H[-]': '[M-H]-',
    '[M+Na](+)': '[M+Na]+',
    '[M+H+]': '[M+H]+',
    '[M+H]^+': '[M+H]+',
    '[M+H]+ (0.75), [M+Na]+ (0.1)': '[M+H]+ [M+Na]+',
    '[M-e]+': '[M]+',
    '[M+e]-': '[M]-',
    '[M]+.': '[M]+',
    '[Cat]+': '[M]+',
    '[M+Ac-H]-': '[M+CH3COO]-',
    '[M+Hac-H]-': '[M+CH3COO]-',
    '[M+OAc]-': '[M+CH3COO]-',
    '[M+H-H20]+': '[M-H2O+H]+',
    '[M + H3N + H]+': '[M+NH4]+',
    '[M + CH2O2 - H]-': '[M+HCOO]-',
    '[M+H]+, [M+Na]+': '[M+H]+ [M+Na]+',
    '[M+H]+/[M+Na]+': '[M+H]+ [M+Na]+',
    'M+H;1+,M+Na;1+': '[M+H]+ [M+Na]+',
    "['[M+H]+', '[M+Na]+']": '[M+H]+ [M+Na]+',
  };
  for (const [spelling, names] of Object.entries(SPELLINGS)) {
    it(`reads ${spelling} as ${names}`, () => {
      assert.equal(
        parseAdductList(spelling)
          .map(({ adduct }) => adduct.name)
          .join(' '),
        names,
      );
    });
  }

  it('leaves only the ion open in [M-H2O+?]+', async () => {
    const { settings } = await caffeine({ adduct: '[M-H2O+?]+' });
    assert.ok(
      settings.adducts.length > 1 && settings.adducts.every((name) => name.includes('-H2O')),
      `${settings.adducts}`,
    );
  });
});

describeWithShared('repairs on reference spectra', () => {
  it('touch or doubt under a twentieth of them', async () => {
    const spectra = await collect(readSpectra(sharedPath('spectra', 'dev.mgf')));
    const touched = spectra
      .map((spectrum) => repairSpectrum(spectrum))
      .filter(({ notes, doubts }) => notes.length + doubts.length > 0);
    assert.ok(touched.length < spectra.length / 20, `${touched.length} of ${spectra.length}`);
  });
});
