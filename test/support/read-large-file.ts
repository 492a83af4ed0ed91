// Reads a generated file in a process of its own, and prints what that took: read-large-file.ts KIND MEGABYTES
import { readSpectra } from '../../lib/formats/spectra/read.js';
import { largeFile } from './large-files.js';

const made = {};
let read = 0;
for await (const { error, peaks } of readSpectra(largeFile(process.argv[2], Number(process.argv[3]) * 1e6, made))) {
  if (error === undefined && peaks.length === 100) read++;
}
const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
console.log(
  JSON.stringify({ ...made, read, peakBytes: maxRSS * 1024, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 }),
);
