import assert from 'node:assert/strict';
import { recalibrate } from '../../lib/index.js';
import { calibratedRun, collect, shifted } from '../support/runs.js';
import { assertNear, simulateSpectrum } from '../support/spectra.js';

/** Each spectrum a minute after the last, and off by `ppmAt` its place. */
const inTime = (spectra, ppmAt) =>
  spectra.map((one, at) => ({ ...shifted([one], ppmAt(at))[0], retentionTime: 60 * at }));

async function assertFollowed(spectra, ppmAt, slack) {
  for (const [at, { massOffset }] of (await collect(recalibrate(inTime(spectra, ppmAt)))).entries()) {
    assertNear(massOffset.fragmentPpm, ppmAt(at), slack);
    assertNear(massOffset.precursorPpm, ppmAt(at), slack);
  }
}

describe('recalibration', () => {
  const cations = calibratedRun();

  it('follows an offset that drifts with time', async () => {
    await assertFollowed(cations, (at) => -4 + 0.7 * at, 1.5);
    await assertFollowed(cations, (at) => 30 - at, 1.5);
  });

  it('leaves steady precursors alone where only the fragments drift', async () => {
    const run = cations.map((one, at) => ({ ...shifted([one], 0.5 * at, 0)[0], retentionTime: 60 * at }));
    for (const [at, { massOffset }] of (await collect(recalibrate(run))).entries()) {
      assertNear(massOffset.fragmentPpm, 0.5 * at, 1.5);
      assertNear(massOffset.precursorPpm, 0, 0.7);
    }
  });

  it('finds no drift in a steady run', async () => {
    const spectra = await collect(recalibrate(inTime(cations, () => 8)));
    assert.equal(new Set(spectra.map(({ massOffset }) => massOffset.fragmentPpm)).size, 1);
  });

  it('gives each polarity its own offset', async () => {
    const both = cations
      .slice(0, 10)
      .flatMap((cation, at) => [
        cation,
        { ...simulateSpectrum(cation.id, '[M-H]-', { seed: at + 1, fragments: 14, ppm: 1 }), instrument: 'orbitrap' },
      ]);
    await assertFollowed(both, (at) => (at % 2 === 0 ? 12 : -9), 1);
  });
});
