// Prints the table of docs/raw-runs.md: npx tsx test/support/measure-runs.ts [MEGABYTES…]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../../lib/graph/generate/random.js';
import { IDENTIFY, parseTsv } from './identify-command.js';
import { calibratedRun, mzmlScanAt, shifted } from './runs.js';
import { assertNear } from './spectra.js';
import { MZML_END, mzmlStart, pairs } from './spectrum-files.js';

const OFFSET_PPM = 15;
const COMPOUNDS = shifted(calibratedRun(), OFFSET_PPM);
/** So many compounds elute together, for so many seconds, and each is fragmented once a second. */
const [AT_ONCE, SECONDS] = [4, 8];

/** Writes a run of at least `bytes`, and returns how many chromatographic peaks it has. */
function writeRun(path, bytes) {
  const random = new Random(1);
  const withNoise = (peaks, count, low, high, height) =>
    [
      ...peaks,
      ...Array.from({ length: count }, () => [low + (high - low) * random.uniform(), height * random.uniform()]),
    ].sort((a, b) => a[0] - b[0]);
  let [peaks, time, scan] = [0, 0, 0];
  for (writeFileSync(path, mzmlStart()); statSync(path).size < bytes; peaks += AT_ONCE) {
    const eluting = COMPOUNDS.slice(peaks % COMPOUNDS.length).slice(0, AT_ONCE);
    for (let second = 0; second < SECONDS; second++, time++) {
      const ions = eluting.map(({ precursorMz }) => [precursorMz, 1e6 / (1 + Math.abs(second - SECONDS / 2))]);
      const survey = mzmlScanAt(time, { id: `scan=${++scan}`, peaks: withNoise(ions, 1500, 100, 1200, 1e3) });
      const fragmented = eluting.map(({ precursorMz, peaks: own }) =>
        mzmlScanAt(time, { id: `scan=${++scan}`, precursorMz, peaks: withNoise(pairs(own), 85, 50, precursorMz, 1) }),
      );
      appendFileSync(path, survey + fragmented.join(''));
    }
  }
  appendFileSync(path, MZML_END);
  return peaks;
}

function measure(folder, megabytes) {
  const [input, output] = [join(folder, 'run.mzML'), join(folder, 'run.tsv')];
  const compounds = writeRun(input, megabytes * 1e6);
  const flags = ['--merge-scans', '--recalibrate', '--top', '1', '--format', 'tsv', '--threads', '2', '-o', output];
  const command = ['--require', './bench/support/report-usage.cjs', ...IDENTIFY, input, ...flags];
  const ended = spawnSync(process.execPath, command, { stdio: ['ignore', 'ignore', 'pipe', 'pipe'], encoding: 'utf8' });
  assert.equal(ended.status, 0, ended.stderr);
  const rows = parseTsv(readFileSync(output), output);
  assert.equal(rows.length, compounds);
  assert.ok(rows.every(({ scans }) => scans.split(';').length === SECONDS));
  assertNear(Number(rows[0].mass_offset_ppm), OFFSET_PPM, 1);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(ended.output[3]);
  const counts = [SECONDS * compounds, compounds].map((count) => count.toLocaleString('en'));
  return [
    `${megabytes} MB`,
    ...counts,
    `${Math.round((maxRSS * 1024) / 1e6)} MB`,
    `${Math.round((userCPUTime + systemCPUTime) / 1e6)} s`,
  ];
}

const folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
try {
  console.log('| File | MS2 scans | Compounds | Peak memory | CPU time |\n| ---: | ---: | ---: | ---: | ---: |');
  for (const megabytes of process.argv.length > 2 ? process.argv.slice(2) : [100, 1000])
    console.log(`| ${measure(folder, Number(megabytes)).join(' | ')} |`);
} finally {
  rmSync(folder, { recursive: true });
}
