// Prints the table of docs/formats.md: npx tsx test/support/measure-reading.ts [MEGABYTES]
import assert from 'node:assert/strict';
import { LARGE_FILES, readLargeFile } from './large-files.js';

console.log('| File | Compounds | Peak memory | CPU time |\n| --- | ---: | ---: | ---: |');
for (const kind of Object.keys(LARGE_FILES)) {
  const { compounds, read, peakBytes, cpuSeconds } = await readLargeFile(kind, Number(process.argv[2] ?? 200) * 1e6);
  assert.equal(read, compounds);
  console.log(
    `| ${kind} | ${read.toLocaleString('en')} | ${Math.round(peakBytes / 1e6)} MB | ${Math.round(cpuSeconds)} s |`,
  );
}
