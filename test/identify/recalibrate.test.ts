import assert from 'node:assert/strict';
import { ppmAt } from '../../lib/identify/repair/offset.js';
import { EvenSample } from '../../lib/identify/run/even-sample.js';
import { RECORD_SIZE } from '../../lib/identify/run/held-peaks.js';
import { HELD_BACK } from '../../lib/identify/run/recalibrate.js';
import { RoughOffset } from '../../lib/identify/run/rough-offset.js';
import { findMassOffset, identify, readSpectra, recalibrate } from '../../lib/index.js';
import { calibratedRun, collect, shifted } from '../support/runs.js';
import { describeWithShared, sharedPath } from '../support/shared.js';
import { assertNear, CAFFEINE } from '../support/spectra.js';

const RUN = calibratedRun();

async function countRight(spectra) {
  const results = await Promise.all(spectra.map((spectrum) => identify(spectrum, { top: 1 })));
  return results.filter(({ id, candidates }) => candidates[0]?.formula === id).length;
}

function clearOffsetOf(spectra) {
  const rough = new RoughOffset({});
  for (const spectrum of spectra) rough.add(spectrum);
  return rough.clearOffset();
}

describe('findMassOffset', () => {
  for (const [fragmentPpm, precursorPpm] of [
    [0, 0],
    [-12, -12],
    [45, 45],
    [-30, 0],
    [0, 14],
  ]) {
    it(`finds fragments ${fragmentPpm} ppm off, and precursors ${precursorPpm}`, async () => {
      const found = await findMassOffset(shifted(RUN, fragmentPpm, precursorPpm));
      assert.deepEqual(Object.keys(found), ['precursorPpm', 'fragmentPpm']);
      assertNear(found.fragmentPpm, fragmentPpm, fragmentPpm === 0 ? 0 : 1);
      assertNear(found.precursorPpm, precursorPpm, precursorPpm === 0 ? 0 : 1);
    });
  }

  it('follows an offset that grows towards light ions', async () => {
    const bent = (mz) => -25 * Math.max(0, (350 - mz) / 300) ** 2;
    const found = await findMassOffset(shifted(RUN, bent));
    for (const mz of [100, 150, 250]) assertNear(ppmAt(found, 'fragment', mz), bent(mz), 2);
  });

  it('gives none for too few spectra, or for broken ones', async () => {
    const broken = [{ error: 'broken' }, { peaks: [1, 2, 3] }, { ...CAFFEINE, adduct: '[M+Xyz]+' }];
    assert.equal(await findMassOffset([]), null);
    assert.equal(await findMassOffset([...broken, ...broken, CAFFEINE]), null);
  });

  it("gives a bounded number of spectra to the caller's function", async () => {
    const result = await identify(CAFFEINE);
    let calls = 0;
    const many = Array.from({ length: 5000 }, (_, at) => ({ ...CAFFEINE, precursorMz: 200.00123 + at / 10 }));
    await findMassOffset(many, { identify: async () => ++calls && result });
    assert.ok(calls > 100 && calls <= 480, `${calls} calls`);
  });

  it('refuses wrong arguments', async () => {
    for (const args of [['run.mzML'], [RUN, { top: 0 }], [RUN, { identify: 1 }]])
      await assert.rejects(findMassOffset(...args), { name: 'OptionError' });
  });
});

describe('recalibrate', () => {
  it('gives a run that is off the answers of a calibrated one, from a list or a function', async () => {
    const off = shifted(RUN, 28);
    const mended = await collect(recalibrate(off));
    assert.deepEqual(await collect(recalibrate(() => off)), mended);
    const right = await countRight(RUN);
    assert.ok(right >= 17, `${right} are right`);
    assert.equal(await countRight(off), 0);
    assert.equal(await countRight(mended), right);
  });

  it("keeps the record's precursor beside the one used", async () => {
    const massOffset = { precursorPpm: 30, fragmentPpm: -20 };
    const [off] = shifted([CAFFEINE], -20, 30);
    // The MS2 peak that stands in for a rounded precursor has the fragments' offset.
    for (const precursorMz of [off.precursorMz, 195.1]) {
      const result = await identify({ ...off, precursorMz, massOffset });
      assert.deepEqual([result.precursorMz, result.massOffset], [precursorMz, massOffset]);
      assertNear(result.usedPrecursorMz, CAFFEINE.precursorMz);
      assertNear(result.candidates[0].medianFragmentErrorPpm, 0, 0.01);
    }
  });

  it('fails a compound whose offset is none', async () => {
    const falling = [
      { mz: 200, ppm: 1 },
      { mz: 100, ppm: 1 },
    ];
    for (const massOffset of [5, { precursorPpm: 1 }, { precursorPpm: 1, fragmentPpm: 1, fragmentCurve: falling }])
      assert.match((await identify({ ...CAFFEINE, massOffset })).message, /^Expected .*(massOffset|fragmentCurve)/);
  });

  it('holds back a bounded part of a stream, and closes it when left', async () => {
    let read = 0;
    let isClosed = false;
    function* endless() {
      try {
        for (;;) yield { id: `${read++}`, peaks: [] };
      } finally {
        isClosed = true;
      }
    }
    let next = 0;
    for await (const { id } of recalibrate(endless())) {
      assert.deepEqual([id, read], [`${next}`, Math.max(HELD_BACK / RECORD_SIZE, ++next)]);
      if (next > HELD_BACK / RECORD_SIZE + 5) break;
    }
    assert.ok(isClosed);
  });
});

describe('a glance at the light fragments', () => {
  it('shows a run that is clearly off, and no other', () => {
    assertNear(clearOffsetOf(shifted(RUN, -15)), -15, 1);
    for (const spectra of [RUN, shifted(RUN, 3), shifted(RUN, 20).slice(0, 2)])
      assert.equal(clearOffsetOf(spectra), undefined);
  });

  it('is taken all over a run', () => {
    const sample = new EvenSample(10);
    for (let at = 0; at < 1000; at++) sample.offer(() => at);
    assert.deepEqual(sample.items(), [0, 128, 256, 384, 512, 640, 768, 896]);
  });
});

describeWithShared('a glance at real spectra', () => {
  const glance = async (...path) => clearOffsetOf(await collect(readSpectra(sharedPath(...path))));

  it('shows that the lipid run is off, and the calibrated sets are not', async () => {
    assertNear(await glance('spectra', 'lab', 'lipid-run.mgf'), -11, 4);
    for (const file of [
      'spectra/dev.mgf',
      'spectra/lab/gnps-dev.mgf',
      'spectra/lab/casmi2016-ms1.mgf',
      'runs/DOM_b.mzXML',
    ])
      assert.equal(await glance(file), undefined, file);
  });
});
