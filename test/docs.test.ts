import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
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

/** From the heading that starts so, to the next of any level. */
function sectionOf(page, start) {
  const section = read(page)
    .split(/^#+ /m)
    .find((text) => text.startsWith(start));
  assert.ok(section, `${page} has no heading ${start}`);
  return section;
}

function helpOf(...command) {
  return execFileSync(process.execPath, [join(ROOT, 'dist/cli/main.js'), ...command, '--help'], { encoding: 'utf8' });
}

/** Fails with the names that the text never has as code. */
function assertNames(text, names) {
  assert.notEqual(names.length, 0);
  assert.deepEqual(
    names.filter((name) => !new RegExp(`\`(npm run )?${name}[\`(]`).test(text)),
    [],
  );
}

function runExample(language, code) {
  const options = { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' };
  if (language === 'js') return execFileSync(process.execPath, ['--input-type=module', '--eval', code], options);
  // Whoever runs this test has installed the package already.
  return execFileSync('bash', ['-euo', 'pipefail', '-c', code.replaceAll(/^npm install && /gm, '')], options);
}

describe('the manual', () => {
  for (const page of PAGES) {
    for (const [index, [, language, code]] of [...read(page).matchAll(/^```(js|sh)\n(.*?)^```/gms)].entries()) {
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

  it('leads from the README to every page', () => {
    const indexes = read('README.md') + read('docs/benchmarks.md').replaceAll('](', '](docs/');
    assert.deepEqual(
      PAGES.filter((page) => page !== 'README.md' && !indexes.includes(`](${page.replaceAll(sep, '/')}`)),
      [],
    );
  });

  it('names no data that a reader lacks', () => {
    assert.deepEqual(
      PAGES.filter((page) => read(page).includes('../shared')),
      [],
    );
  });

  it('describes everything that the package exports', () => assertNames(read('docs/api.md'), Object.keys(fragtree)));

  it('describes every key of the results', async () => {
    const { value: spectrum } = await fragtree.readSpectra(join(ROOT, 'examples/caffeine.mgf')).next();
    const compound = await fragtree.identify(spectrum);
    const tree = await fragtree.solve(await fragtree.readGraph(join(ROOT, 'examples/graph.txt')));
    assertNames(sectionOf('docs/api.md', '`identify('), [compound, compound.candidates[0]].flatMap(Object.keys));
    assertNames(sectionOf('docs/api.md', '`solve('), [tree, tree.stats].flatMap(Object.keys));
  });

  it('lists the flags of each command, and no others', () => {
    const commands = helpOf().match(/(?<=^ {2})\w+(?= \[options\])/gm);
    assert.ok(commands.includes('identify'));
    for (const command of commands) {
      const offered = helpOf(command).match(/(?<=^ {2}(-\w, )?)--(?!help)[\w-]+/gm);
      const firstCells = sectionOf('docs/command-line.md', `\`fragtree ${command}`).match(/^\| `[^|]*/gm);
      assert.deepEqual(
        firstCells
          .join()
          .match(/--[\w-]+/g)
          .sort(),
        offered.sort(),
        command,
      );
    }
  });

  it('names every layer, check and benchmark suite', () => {
    const layers = readdirSync(join(ROOT, 'lib')).filter((name) => !name.includes('.'));
    const checks = Object.keys(JSON.parse(read('package.json')).scripts).filter((name) => name.startsWith('test:'));
    assertNames(read('docs/architecture.md'), [...layers, ...checks]);
    const suites = readdirSync(join(ROOT, 'bench/suites')).flatMap((name) => name.match(/.*(?=\.ts$)/) ?? []);
    assertNames(read('docs/benchmarks.md'), suites);
  });
});
