import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measureCommand, openBuild } from '../../bench/support/builds.js';
import { checkOptima, selectGraphs } from '../../bench/support/graphs.js';
import { readLibrary, selectLibraries } from '../../bench/support/libraries.js';
import { inScratchFolder } from '../../bench/support/processes.js';
import { identify, VERSION } from '../../lib/index.js';

describe('the input of the benchmarks', () => {
  it('is a folder of graphs, whose stated optima may be rounded or ranges', () =>
    inScratchFolder(async (folder) => {
      for (const name of ['a.txt', 'b.txt']) writeFileSync(join(folder, name), '2\n1\n2\n0 0\n1 1\n0 1 1.5\n');
      writeFileSync(join(folder, 'expected.tsv'), 'file\toptimum\na.txt\t1.50\nb.txt\t1.0..2.0\n');
      const [a, b] = await selectGraphs([folder]);
      checkOptima(a, [1.504]);
      checkOptima(b, [1.9, 1.9]);
      for (const [graph, weights] of [
        [a, [1.51]],
        [a, [1.49]],
        [a, [Number.NaN]],
        [b, [2.1]],
        [b, [1.2, 1.3]],
      ]) {
        assert.throws(() => checkOptima(graph, weights), /differ/);
      }
    }));

  it('is a library that states its formulas, or has them in a table', () =>
    inScratchFolder(async (folder) => {
      const file = join(folder, 'library.msp');
      const record = (name, formula) => `Name: ${name}\n${formula}PrecursorMZ: 61.03\nNum Peaks: 1\n43.02 1\n\n`;
      writeFileSync(file, record('a', 'Formula: CH3COOH\n') + record('b', ''));
      const formulas = async () => (await readLibrary(file)).samples.map(({ formula }) => formula);
      assert.deepEqual(await formulas(), ['C2H4O2']);
      writeFileSync(join(folder, 'library.truth.tsv'), 'id\tformula\nb\tCH4N2O\n');
      assert.deepEqual(await formulas(), ['C2H4O2', 'CH4N2O']);
    }));

  it('is generated without a file, with answers that can be found', async () => {
    const [{ samples, skipped }] = await selectLibraries([], 10);
    assert.deepEqual([samples.length, skipped], [10, 0]);
    let found = 0;
    for (const { spectrum, formula } of samples) {
      found += (await identify(spectrum, { top: 5 })).candidates.some((candidate) => candidate.formula === formula);
    }
    assert.ok(found >= 8, `${found} of 10`);
  });

  it('may be another build', async () => {
    assert.throws(() => openBuild('docs'), /no build/);
    const build = openBuild('.');
    assert.equal((await build.load()).VERSION, VERSION);
    const { stdout, processorSeconds, peakBytes } = measureCommand(build, ['--version']);
    assert.equal(stdout.trim(), build.version);
    assert.ok(processorSeconds > 0 && peakBytes > 1e7);
    assert.throws(() => measureCommand(build, ['no-such-command']), /failed/);
  });
});
