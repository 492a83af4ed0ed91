import { readdirSync } from 'node:fs';
import { FragtreeError } from '../lib/support/errors.js';

/** What runs when no suite is named. All of them take graph files. */
const GRAPH_SUITES = ['solver', 'engines', 'paper'];

const SUITES = readdirSync(new URL('suites', import.meta.url))
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.slice(0, -'.ts'.length));

const USAGE = `Usage: npm run bench -- [suite] [files or folders…] [--against <folder>] [--time-limit <seconds>] [--write]

The suites are ${SUITES.join(', ')}. Without one, these run: ${GRAPH_SUITES.join(', ')}.
Without files, the graphs and spectra are generated. --against compares with the built package in another folder.
--write saves tables and plots under docs/benchmarks/.`;

async function runSuites(args: string[]): Promise<void> {
  const isNamed = SUITES.includes(args[0]);
  for (const name of isNamed ? [args[0]] : GRAPH_SUITES) {
    const suite: { run(args: string[]): Promise<void> } = await import(`./suites/${name}.js`);
    await suite.run(args.slice(isNamed ? 1 : 0));
  }
}

try {
  if (process.argv.includes('--help')) console.log(USAGE);
  else await runSuites(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof FragtreeError)) throw error;
  console.error(`${error.message}\n\n${USAGE}`);
  process.exitCode = 1;
}
