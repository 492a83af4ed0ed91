import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export { parseTsv } from '../../lib/formats/text/tsv.js';

export const IDENTIFY = [resolve('dist/cli/main.js'), 'identify'];

/** Runs `fragtree identify` in a folder that each test of the suite gets anew. */
export function useIdentifyCommand() {
  let folder = '';
  const children = [];
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
  });
  afterEach(() => {
    for (const child of children.splice(0)) child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  });

  const path = (...names) => join(folder, ...names);
  const run = (args, input = '') =>
    spawnSync(process.execPath, [...IDENTIFY, ...args], { cwd: folder, input, encoding: 'utf8', maxBuffer: 1 << 28 });
  return {
    path,
    run,
    save: (name, content) => writeFileSync(path(name), content),
    start(args) {
      children.push(spawn(process.execPath, [...IDENTIFY, ...args], { cwd: folder }));
      // The command may end before it has read all that a test sends.
      children.at(-1).stdin.on('error', () => {});
      return children.at(-1);
    },
    /** The JSON results for `text` on standard input, and the exit status. */
    identify(text, ...args) {
      const { stdout, stderr, status } = run(['-', '--format', 'json', '--threads', '1', ...args], text);
      return { results: parseJsonLines(stdout), stderr, status };
    },
  };
}

export function parseJsonLines(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export async function until(condition) {
  while (!condition()) await new Promise((done) => setTimeout(done, 20));
}
