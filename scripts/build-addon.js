// Builds the native addon. With --optional, as on install, it builds only where no prebuilt addon fits, and a failure
// is reported but is no error: the package then runs on its TypeScript engine.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const build = join(root, 'build');
const isOptional = process.argv.includes('--optional');

/** For a git dependency, npm installs a scratch clone just to pack it. An addon built there would be thrown away. */
function isScratchClone() {
  return Boolean(process.env._PACOTE_NO_PREPARE_) && root.includes(`${sep}git-clone`);
}

/** Asks the package's own loader. Only a release has prebuilt addons, and it comes with dist/. */
async function prebuiltFits() {
  if (!existsSync(join(root, 'prebuilds'))) return false;
  const { addonFault } = await import(new URL('../dist/engine/native/addon.js', import.meta.url).href);
  return addonFault() === undefined;
}

/** CMake's cache holds absolute paths, and CMake refuses it in any other place. */
function wasConfiguredElsewhere() {
  const cache = join(build, 'CMakeCache.txt');
  if (!existsSync(cache)) return false;
  const home = /^CMAKE_HOME_DIRECTORY:INTERNAL=(.*)$/m.exec(readFileSync(cache, 'utf8'))?.[1] ?? '';
  return !existsSync(home) || realpathSync.native(home) !== realpathSync.native(root);
}

/** An addon from before stays, in case the new build fails. */
function forgetConfiguration() {
  for (const name of ['CMakeCache.txt', 'CMakeFiles', 'cmake_install.cmake']) {
    rmSync(join(build, name), { recursive: true, force: true });
  }
}

function compile() {
  if (wasConfiguredElsewhere()) forgetConfiguration();
  const cmakeJs = createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js');
  const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(availableParallelism());
  const args = [cmakeJs, 'build', '--log-level', 'warn', '--parallel', jobs];
  if (spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status === 0) return;

  // CMake would remember that there is no compiler, also once there is one.
  if (!existsSync(join(build, 'cmake_install.cmake'))) forgetConfiguration();
  console.error('fragtree: the native addon did not build. It needs CMake 3.16 and a C++20 compiler.');
  process.exitCode = isOptional ? 0 : 1;
}

// A local build comes before the prebuilt addon, so one that exists is kept up to date.
const wantsLocalBuild = Boolean(process.env.FRAGTREE_BUILD_FROM_SOURCE) || existsSync(join(build, 'Release'));
if (!isOptional || (!isScratchClone() && (wantsLocalBuild || !(await prebuiltFits())))) compile();
