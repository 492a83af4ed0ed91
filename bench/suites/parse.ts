import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { formatGraph } from '../../lib/formats/graph/format-graph.js';
import { parseGraph } from '../../lib/formats/graph/parse-graph.js';
import { generateGraph } from '../../lib/graph/generate.js';
import { parseSuiteArguments } from '../support/arguments.js';
import { graphFiles } from '../support/graphs.js';
import { Report } from '../support/report.js';
import { fastest } from '../support/timing.js';

/** The speed of both graph parsers, with all checks, from bytes in memory. */
export async function run(args: string[]): Promise<void> {
  const { files } = parseSuiteArguments(args);
  const inputs = graphFiles(files).map((file) => ({ name: basename(file), bytes: readFileSync(file) }));
  if (inputs.length === 0) {
    inputs.push({ name: 'generated', bytes: Buffer.from(formatGraph(generateGraph({ vertices: 1000, colors: 130 }))) });
  }
  const rows: [string, number, number, number][] = [];
  for (const { name, bytes } of inputs) {
    const native = await fastest(() => parseGraph(bytes, { engine: 'native' }));
    const ts = await fastest(() => parseGraph(bytes, { engine: 'ts' }));
    assert.deepEqual(native.result, ts.result, `${name}: the parsers differ`);
    const megabytes = bytes.length / 1e6;
    rows.push([name, megabytes, megabytes / native.seconds, megabytes / ts.seconds]);
  }
  const report = new Report('parse', 'Reading graphs', args);
  report.paragraph('`parseGraph` with all its checks, from bytes in memory. Both parsers must give the same graph.');
  report.table(['Graph', 'MB', 'Native MB/s', 'TypeScript MB/s'], rows);
  report.finish();
}
