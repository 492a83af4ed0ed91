// Preloaded into a measured command: at its end, it writes what all its threads have used to descriptor 3.
const { existsSync, readFileSync, writeSync } = require('node:fs');

/** On Linux, `maxRSS` starts from the size of the process that started this one. */
function ownPeakKilobytes() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => writeSync(3, JSON.stringify({ ...process.resourceUsage(), maxRSS: ownPeakKilobytes() })));
}
