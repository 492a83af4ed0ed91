import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as fragtree from '../lib/index.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((file) => join('docs', file)),
].filter((file) => file.endsWith('.md'));

const read = (page) => readFileSync(join(ROOT, page), 'utf8');

function anchorsOf(page) {
  const anchorOf = (title) =>
    title
      .toLowerCase()
      .replaceAll(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  return [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) => anchorOf(title));
}

function runExample(language, code) {
  const options = { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' };
  if (language === 'js') return execFileSync(process.execPath, ['--input-type=module', '--eval', code], options);
  // Whoever runs this test has installed the package and started the tests already.
  return execFileSync(
    'bash',
    ['-euo', 'pipefail', '-c', code.replaceAll(/^npm (install|test)\b( &&)?/gm, '')],
    options,
  );
}

describe('the manual', () => {
  for (const page of PAGES) {
    for (const [index, [, language, code]] of [...read(page).matchAll(/^```(js|sh)\n(.*?)^```/gms)].entries()) {
      if (code.trim() === 'npm test') continue;
      it(`has a working example ${index + 1} in ${page}`, () => assert.notEqual(runExample(language, code), ''));
    }
  }

  it('has no broken link', () => {
    const broken = PAGES.flatMap((page) =>
      [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)]
        .filter(([, path, anchor]) => {
          const target = path === '' ? page : join(dirname(page), path);
          return !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
        })
        .map(([link]) => `${page}: ${link}`),
    );
    assert.deepEqual(broken, []);
  });

  it('describes everything that the package exports', () => {
    const api = read('docs/api.md');
    assert.deepEqual(
      Object.keys(fragtree).filter((name) => !api.includes(`\`${name}`)),
      [],
    );
  });
});
