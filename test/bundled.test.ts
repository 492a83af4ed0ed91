import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const PROGRAM = `
import { createPool, generateGraph, identify, readSpectra, solve } from 'fragtree';

async function main() {
  const graph = generateGraph({ colors: 40 });
  const { value } = await readSpectra(process.argv[2]).next();
  const { status, engine } = await solve(graph);
  const attempt = (work) => work().then((tree) => tree.status, (error) => error.message);
  const cuts = await attempt(() => solve(graph, { method: 'cuts' }));
  const pool = await attempt(async () => createPool({ threads: 1 }).solve(graph));
  console.log(JSON.stringify({ status, engine, formula: (await identify(value)).candidates[0].formula, cuts, pool }));
}
main();`;

for (const [format, name] of [
  ['esm', 'app.mjs'],
  ['cjs', 'app.cjs'],
]) {
  describe(`a program that esbuild has bundled as ${format}`, () => {
    let folder;
    before(async () => {
      folder = mkdtempSync(join(tmpdir(), 'fragtree-bundle-'));
      const stdin = { contents: PROGRAM, resolveDir: resolve('.') };
      await build({ stdin, bundle: true, platform: 'node', format, outfile: join(folder, name), logLevel: 'error' });
    });
    after(() => rmSync(folder, { recursive: true }));

    function run() {
      const { stdout, stderr, status } = spawnSync(process.execPath, [name, resolve('examples/caffeine.mgf')], {
        cwd: folder,
        encoding: 'utf8',
      });
      assert.equal(status, 0, stderr);
      return { ...JSON.parse(stdout), stderr };
    }

    it('solves and identifies alone, and says how to get the rest', () => {
      const { status, engine, formula, cuts, ...messages } = run();
      assert.deepEqual([status, engine, formula, cuts], ['optimal', 'ts', 'C8H10N4O2', 'optimal']);
      for (const message of Object.values(messages)) assert.match(message, /--external:fragtree/);
    });

    it('finds the addon, HiGHS and the threads of an installation beside it', () => {
      mkdirSync(join(folder, 'node_modules'));
      symlinkSync(resolve('.'), join(folder, 'node_modules/fragtree'), 'junction');
      const { engine, cuts, pool, stderr } = run();
      assert.deepEqual([engine, cuts, pool, stderr], ['native', 'optimal', 'optimal', '']);
    });
  });
}
