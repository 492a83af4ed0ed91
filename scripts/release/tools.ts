import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Tools and intermediate files. Git ignores it, and it makes the next run short. */
export const WORK = join(ROOT, 'build-release');

/** Runs a program to its end, and returns its standard output. */
export function run(program: string, args: readonly string[], cwd = ROOT): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${error?.message ?? stdout + stderr}`);
  return stdout;
}

export function findOnPath(program: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => resolve(folder, program))
    .find((file) => existsSync(file));
}

/** Installs the Debian packages whose file or program is missing, which takes root. */
export function installMissing(packageByFile: Readonly<Record<string, string>>): void {
  const missing = Object.entries(packageByFile).flatMap(([file, name]) => (findOnPath(file) ? [] : [name]));
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !findOnPath('apt-get')) {
    throw new Error(`Please install what Debian calls ${missing.join(', ')}.`);
  }
  console.log(`Installing ${missing.join(', ')}`);
  run('apt-get', ['update', '-qq']);
  run('env', ['DEBIAN_FRONTEND=noninteractive', 'apt-get', 'install', '-qq', '--no-install-recommends', ...missing]);
}

/** The folder of a tool, which `fetch` fills on first use. One that was left half full is fetched anew. */
export function toolFolder(name: string, fetch: (folder: string) => void): string {
  const folder = join(WORK, 'tools', name.replace(/[^\w.]+/g, '-'));
  const stamp = `${folder}.complete`;
  if (existsSync(stamp) && existsSync(folder)) return folder;
  for (const path of [stamp, folder]) rmSync(path, { recursive: true, force: true });
  mkdirSync(dirname(folder), { recursive: true });
  fetch(folder);
  writeFileSync(stamp, '');
  return folder;
}

/** The folder of conda-forge's package `spec`, for this system unless `platform` names another, such as `win-64`. */
export function fromCondaForge(spec: string, platform?: string): string {
  return toolFolder(platform ? `${spec} for ${platform}` : spec, (folder) => {
    if (!findOnPath('micromamba'))
      throw new Error(`Please install micromamba, which fetches ${spec} from conda-forge.`);
    console.log(`Fetching ${spec} from conda-forge`);
    const source = ['--override-channels', '--channel', 'conda-forge', ...(platform ? ['--platform', platform] : [])];
    run('micromamba', ['create', '--yes', '--quiet', '--prefix', folder, ...source, spec]);
  });
}

const ZIG_VERSION = '0.14.1';

/** The one that `ZIG` names, or the one on the PATH, or else conda-forge's. Debian 12 has none. */
export function findZig(): string {
  const { ZIG } = process.env;
  const installed = findOnPath(ZIG?.includes('/') ? resolve(ZIG) : ZIG || 'zig');
  if (installed !== undefined) return installed;
  if (ZIG) throw new Error(`ZIG is ${ZIG}, which does not exist.`);
  try {
    return join(fromCondaForge(`zig=${ZIG_VERSION}`), 'bin', 'zig');
  } catch (error) {
    const advice = `The addons are built with zig ${ZIG_VERSION}: put it on the PATH, or name it in ZIG.`;
    throw new Error(`${advice} It could not be fetched instead:\n${(error as Error).message}`);
  }
}
