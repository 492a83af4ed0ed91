// Reads a file of large-files.ts from standard input with the built package, and prints what that took.
import { readSpectra } from '../../dist/index.js';

let read = 0;
for await (const { error, peaks } of readSpectra('-')) if (error === undefined && peaks.length === 100) read++;
const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
console.log(JSON.stringify({ read, peakBytes: maxRSS * 1024, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 }));
