// Runs beside an installed package, on any system, and prints what its addon does there.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { createPool, readGraph, solve } from 'fragtree';

const { addon } = await import(new URL('engine/native/addon.js', import.meta.resolve('fragtree')).href);
const [graph, ties, hard] = await Promise.all(['medium.txt', 'ties.txt', 'hard.txt'].map((file) => readGraph(file)));

// Between them, the default method and the reductions run every vector kernel of the solver.
const trees = {};
for (const set of addon().instructionSets()) {
  addon().useInstructionSet(set);
  trees[set] = [];
  for (const options of [{}, { reduce: 'r3' }]) {
    const { status, weight, edges } = await solve(graph, options);
    trees[set].push({ status, weight, edges });
  }
}

// The addon's own threads start and end with each solve, and free their memory as they end.
const onThreads = [];
for (const threads of [1, 2, 3, 8, 2, 3, 8]) {
  const { status, weight, edges, stats } = await solve(ties, { threads });
  onThreads.push({ status, weight, edges, nodes: stats.nodes });
}

let exception;
try {
  addon().useInstructionSet('none');
} catch (error) {
  exception = error.message;
}

const pool = createPool({ threads: 2 });
const cancelled = await pool.solve(hard, { signal: AbortSignal.timeout(1000) }).catch((error) => error.name);
const { status: onHighs } = await pool.solve(await readGraph('node_modules/fragtree/examples/graph.txt'), {
  method: 'cuts',
});
await pool.close();

// Ending a worker in the middle of native code must not end the process.
const worker = new Worker(
  `import('fragtree').then(async ({ readGraph, solve }) => {
    const graph = await readGraph('hard.txt');
    require('node:worker_threads').parentPort.postMessage('busy');
    await solve(graph, { timeLimit: 2, threads: 2 });
  });`,
  { eval: true },
);
await once(worker, 'message');
await new Promise((resolve) => setTimeout(resolve, 300));
await worker.terminate();

const files = Object.keys(createRequire(import.meta.url).cache).filter((file) => /fragtree\.node$/.test(file));
const folders = files.map((file) => file.split(/[\\/]/).at(-2));
console.log(JSON.stringify({ folders, trees, onThreads, exception, cancelled, onHighs }));
