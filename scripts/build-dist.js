// Compiles lib/ into a fresh dist/, so that no file of a removed module is packed, and writes fragtree.html.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeDocuments } from './bundle/documents.js';
import { bundleEntryPoints } from './bundle/entry-points.js';
import { inlineHighs } from './bundle/inlined-highs.js';
import { deferTwins } from './bundle/twins.js';
import { writeFingerprint } from './native-fingerprint.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');

rmSync(join(root, 'dist'), { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { cwd: root, stdio: 'inherit' });
if (status !== 0) process.exit(1);
// The compiler indents the model, which every command parses.
const model = join(root, 'dist', 'identify', 'model', 'parameters.json');
writeFileSync(model, JSON.stringify(JSON.parse(readFileSync(model, 'utf8'))));
await deferTwins();
await Promise.all([inlineHighs(), bundleEntryPoints()]);
writeFingerprint();
chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);
try {
  await writeDocuments();
} catch (error) {
  console.error(`fragtree.html did not build. ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
