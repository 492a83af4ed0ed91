import assert from 'node:assert/strict';
import fc from 'fast-check';
import { CAFFEINE, cvParam, mzml, mzmlScan, mzxml, mzxmlScan, readAll } from '../support/spectrum-files.js';

const WRITERS = {
  mzML: (scans) =>
    mzml(...scans.map(({ time, parent, ...scan }) => mzmlScan(scan, { parent, params: cvParam(1000016, time) }))),
  mzXML: (scans) =>
    mzxml(
      ...scans.map(({ time, parent, ...scan }) =>
        mzxmlScan(scan, {
          attributes: `retentionTime="PT${time}S"`,
          precursor: parent && `precursorScanNum="${parent}"`,
        }),
      ),
    ),
};

/** A survey's height tells its time. */
const survey = (time) => ({ id: `s${time}`, time, peaks: [[CAFFEINE.precursorMz, time]] });
const fragments = (time, parent) => ({ ...CAFFEINE, id: `f${time}`, time, parent });

for (const [format, write] of Object.entries(WRITERS)) {
  describe(`the order of scans in ${format}`, () => {
    const surveysOf = async (...scans) => (await readAll(write(scans))).map(({ ms1 }) => ms1?.[0].intensity);

    it('does not change which MS1 scan an MS2 scan gets', async () => {
      const times = Array.from({ length: 40 }, (_, at) => 100 + 4 * at);
      const surveys = times.map(survey);
      const scans = times.map((time, at) => fragments(time + 3, at % 3 === 2 ? `s${time - 4}` : undefined));
      const expected = times.map((time, at) => (at % 3 === 2 ? time - 4 : time));
      const inOrder = await readAll(write([...surveys, ...scans].sort((a, b) => a.time - b.time)));
      assert.deepEqual(
        inOrder.map(({ ms1 }) => ms1[0].intensity),
        expected,
      );
      assert.deepEqual(await surveysOf(...surveys, ...scans), expected);
      assert.deepEqual(await surveysOf(...scans, ...surveys), expected);
      const essence = (spectra) =>
        spectra
          .toSorted((a, b) => a.retentionTime - b.retentionTime)
          .map(({ ms1, elution }) => [ms1, elution?.followsValley]);
      const shuffled = fc.shuffledSubarray([...surveys, ...scans], { minLength: 80 });
      const property = fc.asyncProperty(shuffled, async (all) =>
        assert.deepEqual(essence(await readAll(write(all))), essence(inOrder)),
      );
      await fc.assert(property, { seed: 1, numRuns: 20 });
    });

    it('gives the nearest in time where none came just before, and none that is far away', async () => {
      assert.deepEqual(await surveysOf(fragments(99), survey(100), survey(102)), [100]);
      assert.deepEqual(await surveysOf(survey(80), survey(100), fragments(99)), [100]);
      assert.deepEqual(await surveysOf(survey(100), fragments(200), survey(300)), [undefined]);
    });
  });
}
