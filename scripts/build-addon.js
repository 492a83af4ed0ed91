// Builds the native addon. With --optional, as on install, a failure is reported but is no error:
// the package then runs on its TypeScript engine.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

const cmakeJs = createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js');
const { status } = spawnSync(
  process.execPath,
  [cmakeJs, 'build', '--log-level', 'warn', '--parallel', String(availableParallelism())],
  { cwd: fileURLToPath(new URL('..', import.meta.url)), stdio: 'inherit' },
);

if (status !== 0) {
  console.error('fragtree: the native addon did not build. It needs CMake 3.16 and a C++20 compiler.');
  process.exitCode = process.argv.includes('--optional') ? 0 : 1;
}
