import assert from 'node:assert/strict';
import fc from 'fast-check';
import { RECORD_SIZE } from '../../lib/identify/run/held-peaks.js';
import { MERGE_WINDOW } from '../../lib/identify/run/merge-scans.js';
import { identify, mergeScans, readSpectra } from '../../lib/index.js';
import { collect, mzmlScanAt } from '../support/runs.js';
import { describeWithShared, sharedPath } from '../support/shared.js';
import { CAFFEINE, peaksOf } from '../support/spectra.js';
import { mzml, pairs, readAll } from '../support/spectrum-files.js';

const [PRECURSOR, ...FRAGMENTS] = CAFFEINE.peaks;
const OTHER_FRAGMENTS = peaksOf([77.0386, 50], [91.0542, 100], [105.0335, 80], [163.039, 30]);

/** One scan for each set of changes, numbered from 1 and three seconds apart. */
const scansOf = (...changes) =>
  changes.map((change, at) => ({
    ...CAFFEINE,
    id: `s${at + 1}`,
    scans: [`${at + 1}`],
    retentionTime: 3 * at,
    ...change,
  }));
const labelsOf = async (spectra) => (await collect(mergeScans(spectra))).map(({ scans }) => scans.join(' '));
const merge = (...changes) => labelsOf(scansOf(...changes));

describe('mergeScans', () => {
  it('joins the scans of a compound, with others between them, in the order of the first', async () => {
    const other = { precursorMz: 300.1234 };
    assert.deepEqual(await merge({}, other, { precursorMz: CAFFEINE.precursorMz + 0.001 }, other), ['1 3', '2 4']);
  });

  const APART = {
    'another precursor': { precursorMz: CAFFEINE.precursorMz + 0.02 },
    'another polarity': { adduct: undefined, polarity: 'negative' },
    'another adduct': { adduct: '[M+Na]+' },
    'two charges': { charge: 2 },
    'a later time': { retentionTime: 30 },
    'no time': { retentionTime: undefined },
    'other fragments': { peaks: [PRECURSOR, ...OTHER_FRAGMENTS] },
    'another analyser': { instrument: 'ion trap' },
    'another file': { source: { file: 'b' } },
    'a DIA window': { isolationWindow: { below: 12.5, above: 12.5 } },
    'a fault': { error: 'broken', peaks: [] },
    'peaks that are none': { peaks: [{ mz: 'a' }] },
    'an adduct that is none': { adduct: '[M+Xyz]+' },
    'a guess of the precursor, while another ion was isolated': { isolationWindow: { target: 196.0321 } },
  };
  for (const [title, change] of Object.entries(APART)) {
    it(`keeps a scan apart for ${title}`, async () => assert.deepEqual(await merge({}, change, {}), ['1 3', '2']));
  }

  it('leaves the features of a feature finder apart', async () => {
    assert.deepEqual(await merge({ featureId: '1' }, { featureId: '2' }), ['1', '2']);
  });

  it('joins collision energies that share no fragment, and ranks on the peaks of all', async () => {
    const scans = scansOf(
      { collisionEnergy: '10', peaks: [PRECURSOR] },
      { collisionEnergy: '30', peaks: FRAGMENTS.slice(0, 2) },
      { collisionEnergy: '60', peaks: FRAGMENTS.slice(2) },
    );
    const [compound, ...rest] = await collect(mergeScans(scans));
    assert.deepEqual(rest, []);
    const { scans: labels, candidates } = await identify(compound);
    assert.deepEqual([labels, candidates[0].formula, candidates[0].explainedPeaks], [['1', '2', '3'], 'C8H10N4O2', 5]);
  });

  it("joins a library's spectra, which have no times, by their name", async () => {
    const named = (name) => ({ name, retentionTime: undefined });
    assert.deepEqual(await merge(named('caffeine'), named('isocaffeine'), named('caffeine')), ['1 3', '2']);
  });

  it('joins scans without times by their numbers', async () => {
    const numbered = (number) => ({ scans: [number], retentionTime: undefined });
    assert.deepEqual(await merge(...['100', '112', '135', '900'].map(numbered)), ['100 112 135', '900']);
  });

  it('takes its labels from the strongest precursor, and the peaks of a few scans, of every energy', async () => {
    const changes = Array.from({ length: 40 }, (_, at) => ({
      collisionEnergy: at === 0 ? '60' : '20',
      ms1: peaksOf([CAFFEINE.precursorMz, 100 - Math.abs(at - 25)]),
    }));
    const [{ id, scans, scanSizes, ms1, collisionEnergy }] = await collect(mergeScans(scansOf(...changes)));
    assert.deepEqual([id, ms1[0].intensity, collisionEnergy], ['s26', 100, '20, 60']);
    assert.deepEqual([scans.length, scanSizes.length], [40, 12]);
  });

  it('names scans without a number by their id or line', async () => {
    const unnumbered = { scans: undefined };
    assert.deepEqual(await merge(unnumbered, { ...unnumbered, id: undefined, source: { line: 9 } }), ['s1 line 9']);
  });

  describe('with the MS1 scans of a run', () => {
    const bell = (time, top, width) => 1e6 * Math.exp(-(((time - top) / width) ** 2) / 2);
    async function mergeRun(heightAt, times) {
      const scans = Array.from({ length: 80 }, (_, time) => [
        mzmlScanAt(time, { id: `ms1 ${time}`, peaks: [[CAFFEINE.precursorMz, heightAt(time)]] }),
        times.includes(time) ? mzmlScanAt(time, { ...CAFFEINE, id: `scan=${time}`, peaks: pairs(CAFFEINE.peaks) }) : '',
      ]);
      return labelsOf(await readAll(mzml(...scans.flat())));
    }

    it('parts isomers with equal fragments at the valley between them', async () => {
      const twoPeaks = (time) => bell(time, 20, 2) + bell(time, 32, 2);
      assert.deepEqual(await mergeRun(twoPeaks, [18, 21, 30, 33]), ['18 21', '30 33']);
    });

    it('follows one broad peak over a long exclusion time', async () => {
      assert.deepEqual(await mergeRun((time) => bell(time, 40, 15), [20, 55]), ['20 55']);
    });

    it('takes one missed peak for no valley', async () => {
      assert.deepEqual(await mergeRun((time) => (time === 40 ? 0 : bell(time, 40, 15)), [35, 45]), ['35 45']);
    });
  });

  it('lists every scan in exactly one compound, whatever their order', async () => {
    const change = fc.record({
      precursorMz: fc.constantFrom(195.0877, 195.0892, 195.1499, 195.1501, undefined),
      retentionTime: fc.option(fc.nat(100), { nil: undefined }),
      collisionEnergy: fc.constantFrom('10', '40', undefined),
      peaks: fc.subarray([...CAFFEINE.peaks, ...OTHER_FRAGMENTS]),
    });
    const property = fc.asyncProperty(fc.array(change, { maxLength: 60, size: 'max' }), async (changes) => {
      const listed = (await merge(...changes)).flatMap((labels) => labels.split(' ').map(Number));
      assert.deepEqual(
        listed.sort((a, b) => a - b),
        changes.map((_, at) => at + 1),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('holds back a bounded part of an endless run', async () => {
    const peaks = peaksOf(...Array.from({ length: 1000 - RECORD_SIZE }, (_, at) => [50 + at / 7, 1]));
    let read = 0;
    function* endless() {
      for (;;) yield { precursorMz: 300.1234, retentionTime: 60 * read++, peaks };
    }
    const compounds = mergeScans(endless());
    for (let count = 0; count < 500; count++) await compounds.next();
    assert.equal(read, 500 + MERGE_WINDOW / 1000);
  });

  it('refuses what is no list of spectra', async () => {
    for (const wrong of ['run.mzML', undefined, [null]])
      await assert.rejects(mergeScans(wrong).next(), { name: 'OptionError' });
  });
});

describeWithShared('mergeScans on real runs', () => {
  for (const file of ['GNPS00001_B10_p.mzML', 'GNPS00001_B11_p.mzML', 'GNPS00001_C1_p.mzML']) {
    it(`leaves 45 to 85 compounds per 100 scans of ${file}`, async () => {
      const scans = await collect(readSpectra(sharedPath('runs', file)));
      const compounds = await collect(mergeScans(scans));
      const labels = (spectra) => spectra.flatMap((spectrum) => spectrum.scans).sort();
      assert.deepEqual(labels(compounds), labels(scans));
      assert.ok(Math.abs(compounds.length / scans.length - 0.65) <= 0.2, `${compounds.length} of ${scans.length}`);
    });
  }
});
