import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** The first truthy value of `probe`. */
export async function until(probe, describe = () => probe.toString()) {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline; await sleep(10)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${describe()}`);
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Child processes and a scratch folder for each test of the calling suite; none outlives its test. */
export function useProcesses() {
  const started = [];
  let folder;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
  });
  afterEach(async () => {
    await Promise.all(started.splice(0).map((child) => child.stop('SIGKILL')));
    rmSync(folder, { recursive: true });
  });

  function start(command, args, env = {}) {
    const handle = spawn(command, args, { cwd: ROOT, env: { ...process.env, FRAGTREE_TOKEN: undefined, ...env } });
    const child = {
      stdin: handle.stdin,
      stdout: '',
      stderr: '',
      /** The exit status, or the name of the signal. */
      ended: once(handle, 'close').then(([status, signal]) => status ?? signal),
      says: (pattern) =>
        until(
          () => pattern.exec(child.stdout + child.stderr),
          () => `${pattern} in ${child.stderr}`,
        ),
      stop(signal) {
        handle.kill(signal);
        return child.ended;
      },
    };
    for (const name of ['stdout', 'stderr'])
      handle[name].setEncoding('utf8').on('data', (text) => (child[name] += text));
    started.push(child);
    return child;
  }

  return {
    start,
    fragtree: (args, env) => start(process.execPath, [join(ROOT, 'dist/cli/main.js'), ...args], env),
    path: (name) => join(folder, name),
  };
}
