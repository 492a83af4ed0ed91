// Compiles lib/ into a fresh dist/, so that no file of a removed module is packed.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');

rmSync(join(root, 'dist'), { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { cwd: root, stdio: 'inherit' });
if (status !== 0) process.exit(1);
// The report's page and style sheet.
cpSync(join(root, 'lib'), join(root, 'dist'), { recursive: true, filter: (path) => !path.endsWith('.ts') });
chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);
