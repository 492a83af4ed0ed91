// Other systems, as far as a Debian machine on x64 can stand in for them. Each fetches what it needs on first use,
// from conda-forge or Debian.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findZig, fromCondaForge, installMissing, ROOT, run, WORK } from '../../scripts/release/tools.js';
import { fromDebian } from './debian.js';

function spawn(cwd, [program, ...args], env = {}) {
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 1 << 28, timeout: 600_000 };
  return spawnSync(program, args, options);
}

/** A function that runs Node in a folder, by the given words. */
const startedBy =
  (...words) =>
  (cwd, args) =>
    spawn(cwd, [...words, ...args]);

const nodeVersion = (version) => startedBy(join(fromCondaForge(`nodejs=${version}`), 'bin/node'));

function olderProcessor(model) {
  installMissing({ 'qemu-x86_64': 'qemu-user' });
  return startedBy('qemu-x86_64', '-cpu', model, process.execPath);
}

/** Debian's Node for arm64, and the words that let qemu look for files in its folder first. */
function armSystem() {
  installMissing({ 'qemu-aarch64': 'qemu-user' });
  const root = fromDebian('nodejs', 'arm64');
  if (!existsSync(join(root, 'lib'))) symlinkSync('usr/lib', join(root, 'lib'));
  return { root, node: join(root, 'usr/bin/node'), qemu: ['qemu-aarch64', '-L', root] };
}

function arm() {
  const { qemu, node } = armSystem();
  return startedBy(...qemu, node);
}

/** The words that start a program with musl as its only C library: see glibc-on-musl.c. */
function onMusl({ processor, debianName, glibcLoader }, libraries) {
  const loader = join(fromDebian('musl', debianName), `usr/lib/${processor}-linux-musl/libc.so`);
  const folder = join(WORK, `glibc-on-musl-${processor}`);
  mkdirSync(folder, { recursive: true });
  const cpp = readFileSync(join(libraries, 'libstdc++.so.6'), 'latin1');
  writeFileSync(join(folder, 'libstdc++.so.6'), cpp.replaceAll('thread_atexit_impl', 'thread_atexit_node'), 'latin1');
  // Node asks for glibc's loader by name, and so gets the missing symbols.
  const flags = ['-target', `${processor}-linux-none`, '-O2', '-shared', '-fPIC', '-nostdlib', '-fno-builtin'];
  run(findZig(), ['cc', ...flags, join(ROOT, 'test/platforms/glibc-on-musl.c'), '-o', join(folder, glibcLoader)]);
  return [loader, '--library-path', `${folder}:${libraries}`];
}

function muslOnX64() {
  const root = fromCondaForge('nodejs=22');
  const names = { processor: 'x86_64', debianName: 'amd64', glibcLoader: 'ld-linux-x86-64.so.2' };
  return startedBy(...onMusl(names, join(root, 'lib')), join(root, 'bin/node'));
}

function muslOnArm() {
  const { root, qemu, node } = armSystem();
  const names = { processor: 'aarch64', debianName: 'arm64', glibcLoader: 'ld-linux-aarch64.so.1' };
  return startedBy(...qemu, ...onMusl(names, join(root, 'usr/lib/aarch64-linux-gnu')), node);
}

export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;

/** Through `cmd`, with the output redirected to files: Node cannot use the pipes of a Unix process. */
function windows(scratch) {
  // Not in the project: the prefix has a link to the root folder, which tools that search the project would follow.
  const env = { WINEPREFIX: join(scratch, 'wine'), WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=' };
  installMissing({ wine: 'wine', '/usr/lib/wine/wine64': 'wine64' });
  const node = windowsPath(join(fromCondaForge('nodejs=22', 'win-64'), 'node.exe'));
  const setUp = spawn(scratch, ['sh', '-c', 'wine winecfg -v win10 > wine.log 2>&1'], env);
  if (setUp.status !== 0) throw new Error(`Wine did not start:\n${readFileSync(join(scratch, 'wine.log'), 'utf8')}`);
  return (cwd, args) => {
    const words = [node, ...args].map((word) => `"${word}"`).join(' ');
    writeFileSync(join(cwd, 'run.cmd'), `@${words} <NUL >run.out 2>run.err\r\n@exit /b %errorlevel%\r\n`);
    const { status } = spawn(cwd, ['sh', '-c', 'wine cmd /c run.cmd > run.log 2>&1'], env);
    const [stdout, stderr] = ['run.out', 'run.err'].map((name) => readFileSync(join(cwd, name), 'utf8'));
    return { status, stdout, stderr };
  };
}

export const thisSystem = startedBy(process.execPath);

/** `vectors` is the fastest instruction set that the addon must choose, unless that is this processor's own. */
export const SYSTEMS = [
  { name: 'Node 22', addon: 'linux-x64-glibc', open: () => nodeVersion(22) },
  { name: 'Node 24', addon: 'linux-x64-glibc', open: () => nodeVersion(24) },
  { name: 'Node 26', addon: 'linux-x64-glibc', open: () => nodeVersion(26) },
  { name: 'musl on x64', addon: 'linux-x64-musl', open: muslOnX64 },
  { name: 'Windows under Wine', addon: 'win32-x64', open: windows },
  { name: 'arm64 under qemu', addon: 'linux-arm64-glibc', vectors: 'baseline', open: arm },
  { name: 'musl on arm64 under qemu', addon: 'linux-arm64-musl', vectors: 'baseline', open: muslOnArm },
  { name: 'x64 without AVX', addon: 'linux-x64-glibc', vectors: 'baseline', open: () => olderProcessor('Nehalem') },
];
