// Writes the package's tarball, with prebuilt addons, into the project's root: npm run release:pack [-- TARGET...]
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crossBuild } from './cross-build.js';
import { chooseTargets, type Target } from './targets.js';
import { findZig, installMissing, ROOT, run, WORK } from './tools.js';

/** The package is put together here. In the clone, prebuilt addons would go stale unnoticed. */
const STAGE = join(WORK, 'package');

function stageFiles(): void {
  run('node', ['scripts/build-dist.js']);
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const path of [...manifest.files, 'README.md', 'LICENSE']) {
    cpSync(join(ROOT, path), join(STAGE, path), { recursive: true });
  }
  manifest.files.push('prebuilds');
  // Of the scripts, only this one works without the sources.
  manifest.scripts = { install: manifest.scripts.install };
  writeFileSync(join(STAGE, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

function stageAddon(target: Target, zig: string): void {
  const start = performance.now();
  process.stdout.write(`${target.name}: `);
  cpSync(crossBuild(target, zig), join(STAGE, 'prebuilds', target.name, 'fragtree.node'));
  console.log(`${Math.round((performance.now() - start) / 1000)} s`);
}

try {
  const targets = chooseTargets(process.argv.slice(2));
  installMissing({ cmake: 'cmake', make: 'make' });
  const zig = findZig();
  rmSync(STAGE, { recursive: true, force: true });
  for (const target of targets) stageAddon(target, zig);
  stageFiles();
  console.log(run('npm', ['pack', '--loglevel=error', '--pack-destination', ROOT], STAGE).trim());
} catch (error) {
  console.error(`release:pack: ${(error as Error).message}`);
  process.exitCode = 1;
}
