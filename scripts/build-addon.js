// Builds the native addon. With --optional, as on install, a failure is reported but is no error:
// the package then runs on its TypeScript engine.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const isOptional = process.argv.includes('--optional');

// For a git dependency, npm installs a scratch clone just to pack it. An addon built there would be thrown away.
if (isOptional && process.env._PACOTE_NO_PREPARE_ && root.includes(`${sep}git-clone`)) process.exit(0);

const cmakeJs = createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js');
const { status } = spawnSync(
  process.execPath,
  [cmakeJs, 'build', '--log-level', 'warn', '--parallel', String(availableParallelism())],
  { cwd: root, stdio: 'inherit' },
);

if (status !== 0) {
  // CMake would remember that there is no compiler, also once there is one.
  const isConfigured = existsSync(join(root, 'build', 'cmake_install.cmake'));
  if (!isConfigured) rmSync(join(root, 'build'), { recursive: true, force: true });
  console.error('fragtree: the native addon did not build. It needs CMake 3.16 and a C++20 compiler.');
  process.exitCode = isOptional ? 0 : 1;
}
