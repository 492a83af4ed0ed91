// A child process, for Linux: it is sent a graph, and answers with the bytes by which R3 raised its peak memory.
import { readFileSync, writeFileSync } from 'node:fs';
import { loadEngine } from '../../../lib/engine/select.js';
import type { Graph } from '../../../lib/graph/graph.js';
import { reduceInstance } from '../../../lib/reduce/run.js';
import { Stop } from '../../../lib/support/stop.js';

function peakBytes(): number {
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
}

process.once('message', async (graph: Graph) => {
  const engine = await loadEngine();
  const instance = engine.load(graph);
  writeFileSync('/proc/self/clear_refs', '5'); // Forgets the peak of the start-up.
  const before = peakBytes();
  reduceInstance(engine, instance, 'r3', new Stop());
  process.send?.(peakBytes() - before, () => process.disconnect());
});
