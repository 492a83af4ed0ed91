import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import type { Target } from './targets.js';
import { ROOT, run, WORK } from './tools.js';

function folderOf(name: string, from: string): string {
  return dirname(createRequire(join(from, 'package.json')).resolve(`${name}/package.json`));
}

function configuration({ triple, cmakeSystem }: Target, zig: string): string[] {
  const headers = folderOf('node-api-headers', folderOf('cmake-js', ROOT));
  return Object.entries({
    CMAKE_TOOLCHAIN_FILE: join(ROOT, 'scripts/release/toolchain.cmake'),
    CMAKE_SYSTEM_NAME: cmakeSystem,
    CMAKE_BUILD_TYPE: 'Release',
    CMAKE_CXX_COMPILER_LAUNCHER: '',
    CMAKE_JS_INC: `${join(headers, 'include')};${folderOf('node-addon-api', ROOT)}`,
    FRAGTREE_PREBUILT: 'ON',
    NODE_API_DEF: join(headers, 'def/node_api.def'),
    ZIG: zig,
    ZIG_TARGET: triple,
  }).map(([name, value]) => `-D${name}=${value}`);
}

/** Builds what has changed of one target's addon, and returns the file. */
export function crossBuild(target: Target, zig: string): string {
  const folder = join(WORK, target.name);
  const args = ['-S', ROOT, '-B', folder, ...configuration(target, zig)];
  // CMake's cache survives neither a move of the folder nor another compiler.
  const stamp = join(folder, 'configured-with.txt');
  const wanted = [run(zig, ['version']), ...args].join('\n');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
    rmSync(folder, { recursive: true, force: true });
    run('cmake', args);
    writeFileSync(stamp, wanted);
  }
  const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(availableParallelism());
  run('cmake', ['--build', folder, '--parallel', jobs]);
  return join(folder, 'fragtree.node');
}
