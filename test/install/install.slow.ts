// Installs the package as users do, into empty folders. It needs the npm registry, and compiles the addon three times.
// Its tarball has no prebuilt addons, as on a system that none fits; test/platforms runs the release's.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { systemName } from '../../lib/engine/native/find-addon.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CONSUMER = fileURLToPath(new URL('../fixtures/consumer', import.meta.url));
const GRAPH = 'node_modules/fragtree/examples/graph.txt';
const HOW_TO_BUILD = /npm rebuild fragtree/g;

/** Without what the `npm run` around this test adds. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package_|lifecycle_|config_(local_prefix|nodedir)$)/.test(name),
  ),
);

/** Where ccache is in use, this lets the builds in different folders share their objects. */
const SHARED_CACHE = { CCACHE_BASEDIR: tmpdir() };

function attempt(cwd, command, args, env = {}) {
  return spawnSync(command, args, {
    cwd,
    env: { ...ENV, ...SHARED_CACHE, ...env },
    encoding: 'utf8',
    timeout: 800_000,
  });
}

function run(cwd, command, args, env) {
  const outcome = attempt(cwd, command, args, env);
  assert.equal(outcome.status, 0, `${command} ${args.join(' ')}\n${outcome.stdout}${outcome.stderr}`);
  return outcome;
}

describe('an installed package', function () {
  this.timeout(900_000);
  let scratch;
  let tarball;
  let optimum;

  before(() => {
    scratch = mkdtempSync(join(tmpdir(), 'fragtree-install-'));
    run(ROOT, 'npm', ['pack', '--pack-destination', scratch]);
    tarball = join(scratch, `fragtree-${JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version}.tgz`);
    optimum = JSON.parse(
      run(ROOT, 'node', ['dist/cli/main.js', 'solve', 'examples/graph.txt', '--format', 'json']).stdout,
    ).weight;
  });
  after(() => rmSync(scratch, { recursive: true, force: true }));

  /** A repository of the working tree as it is now, committed or not. */
  function gitUrl() {
    const repository = join(scratch, 'repository');
    const files = run(ROOT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).stdout.split('\0');
    for (const file of files.filter((name) => name && existsSync(join(ROOT, name)))) {
      cpSync(join(ROOT, file), join(repository, file));
    }
    run(repository, 'git', ['init']);
    run(repository, 'git', ['add', '.']);
    run(repository, 'git', [
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      'commit',
      '-m',
      'Snapshot',
    ]);
    return `git+${pathToFileURL(repository)}`;
  }

  function install(name, args, env) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{}');
    // A `nodedir` in the user's settings would hide a download of Node's headers.
    run(folder, 'npm', ['install', '--prefer-offline', '--nodedir=', ...args], env);
    cpSync(CONSUMER, folder, { recursive: true });
    return folder;
  }

  const fragtree = (folder, ...args) => attempt(folder, join(folder, 'node_modules/.bin/fragtree'), args);

  /** The command, `import` and `require()`, each on the calling thread and in a pool. */
  function assertWorks(folder, engine) {
    const notices = engine === 'native' ? 0 : 1;
    const solved = fragtree(folder, 'solve', GRAPH, GRAPH, '--threads', '2', '--format', 'json');
    assert.equal(solved.status, 0, solved.stderr);
    const trees = solved.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      trees.map((tree) => [tree.status, tree.weight, tree.engine]),
      Array(2).fill(['optimal', optimum, engine]),
    );
    const identified = fragtree(
      folder,
      'identify',
      'caffeine.mgf',
      'caffeine.mgf',
      '--threads',
      '2',
      '--top',
      '1',
      '--format',
      'tsv',
    );
    assert.equal(identified.stdout.match(/\tC8H10N4O2\t/g)?.length, 2, identified.stdout + identified.stderr);
    const scripts = ['import.mjs', 'require.cjs'].map((script) => run(folder, 'node', [script]));
    for (const { stdout } of scripts) {
      assert.deepEqual(JSON.parse(stdout), {
        trees: Array(4).fill(['optimal', 5, engine]),
        formulas: Array(2).fill('C8H10N4O2'),
      });
    }
    for (const { stderr } of [solved, identified, ...scripts]) {
      assert.equal(stderr.match(HOW_TO_BUILD)?.length ?? 0, notices, stderr);
    }
  }

  function assertFallsBack(folder) {
    assertWorks(folder, 'ts');
    const { status, stdout, stderr } = fragtree(folder, 'solve', GRAPH, '--engine', 'native');
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, /native addon is not built.*npm rebuild fragtree/);
    assert.doesNotMatch(stderr, /^\s+at /m);
  }

  function typecheck(folder, file) {
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', '--types', 'node'];
    run(folder, join(ROOT, 'node_modules/.bin/tsc'), [...flags, file]);
  }

  describe('from the tarball', () => {
    let folder;
    before(() => {
      folder = install('tarball', [tarball, '@types/node@20']);
    });

    it('works natively', () => assertWorks(folder, 'native'));

    it('was built on the headers of an npm package', () => {
      const cache = readFileSync(join(folder, 'node_modules/fragtree/build/CMakeCache.txt'), 'utf8');
      const includes = /^CMAKE_JS_INC:\w+=(.*)$/m.exec(cache)[1].split(';');
      assert.ok(
        includes.every((path) => path.includes(join('tarball', 'node_modules'))),
        includes.join(),
      );
    });

    it('has the page, and writes a copy', () => {
      assert.equal(fragtree(folder, 'page', '-o', 'copy.html').status, 0);
      assert.ok(readFileSync(join(folder, 'copy.html')).equals(readFileSync(join(ROOT, 'fragtree.html'))));
    });

    it('has types that need none of the optional peers', () => typecheck(folder, 'library.mts'));

    it('says which optional peer to install', () => {
      for (const [args, advice] of [
        [['serve', '--port', '0'], 'npm install fastify@5'],
        [['worker', '--redis', 'redis://127.0.0.1'], 'npm install bullmq@6 ioredis@6'],
        [['identify', 'caffeine.mgf', '--redis', 'redis://127.0.0.1'], 'npm install bullmq@6 ioredis@6'],
      ]) {
        const { status, stderr } = fragtree(folder, ...args);
        assert.equal(status, 1);
        assert.ok(stderr.includes(advice), stderr);
      }
    });

    it('serves, with types, once fastify is installed', () => {
      run(folder, 'npm', ['install', '--prefer-offline', 'fastify@5']);
      typecheck(folder, 'server.mts');
      run(folder, join(ROOT, 'node_modules/.bin/tsx'), ['server.mts']);
    });
  });

  it('works natively from a git URL', () => assertWorks(install('git', [gitUrl()]), 'native'));

  it('falls back to TypeScript after --ignore-scripts, and compiles nothing once a prebuilt addon fits', () => {
    const folder = install('no-scripts', [tarball, '--ignore-scripts']);
    assertFallsBack(folder);
    const installed = join(folder, 'node_modules/fragtree');
    cpSync(join(ROOT, 'build/Release/fragtree.node'), join(installed, 'prebuilds', systemName(), 'fragtree.node'));
    run(folder, 'npm', ['rebuild', 'fragtree']);
    assert.ok(!existsSync(join(installed, 'build')));
    assertWorks(folder, 'native');
  });

  it('falls back without a compiler, and is native after the rebuild that it advises, also in another place', () => {
    const before = install('no-compiler', [tarball], { CXX: join(scratch, 'no-such-compiler') });
    assertFallsBack(before);
    // This compiler passes CMake's checks and fails on the sources, which leaves a configured build within seconds.
    run(before, 'npm', ['rebuild', 'fragtree'], { CXXFLAGS: '-Dfragtree=0' });
    assert.ok(existsSync(join(before, 'node_modules/fragtree/build/cmake_install.cmake')));
    const after = join(scratch, 'moved');
    renameSync(before, after);
    run(after, 'npm', ['rebuild', 'fragtree']);
    assertWorks(after, 'native');
  });
});
