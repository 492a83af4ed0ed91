// Builds of the package that a suite compares: this one, and the one that `--against` names.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { OptionError } from '../../lib/support/errors.js';

const THIS_FOLDER = fileURLToPath(new URL('../..', import.meta.url));
const REPORT_USAGE = fileURLToPath(new URL('report-usage.cjs', import.meta.url));

export type Library = typeof import('../../lib/index.js');

export interface Build {
  readonly version: string;
  /** The script of its `fragtree` command. */
  readonly command: string;
  /** Its public functions, from its own dist/ and with its own addon. An older build may lack some. */
  load(): Promise<Library>;
}

export interface CommandRun {
  readonly stdout: string;
  readonly seconds: number;
  /** User and system time of all threads, with the start of Node. */
  readonly processorSeconds: number;
  readonly peakBytes: number;
}

/** A built checkout or an installed package; this one by default. */
export function openBuild(folder: string = THIS_FOLDER): Build {
  const [entry, command] = ['index.js', 'cli/main.js'].map((file) => resolve(folder, 'dist', file));
  if (!existsSync(command)) throw new OptionError(`${folder} holds no build of fragtree: run \`npm ci\` there`);
  const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { version: string };
  return { version, command, load: () => import(pathToFileURL(entry).href) };
}

/** Runs a build's command in a new process. It throws unless the exit status is among those allowed. */
export function measureCommand(build: Build, args: readonly string[], allowed: readonly number[] = [0]): CommandRun {
  const start = performance.now();
  const child = spawnSync(process.execPath, ['--require', REPORT_USAGE, build.command, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  if (!allowed.includes(child.status ?? -1)) {
    throw new Error(`fragtree ${args.join(' ')} failed in version ${build.version}: ${child.error ?? child.stderr}`);
  }
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(String(child.output[3])) as NodeJS.ResourceUsage;
  return {
    stdout: child.stdout,
    seconds,
    processorSeconds: (userCPUTime + systemCPUTime) / 1e6,
    peakBytes: 1024 * maxRSS,
  };
}
