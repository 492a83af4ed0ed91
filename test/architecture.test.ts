import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const LAYERS = [
  'support',
  'graph',
  'engine',
  'reduce',
  'solve',
  'chemistry',
  'identify',
  'fit',
  'formats',
  'service',
  'page',
  'cli',
];

function filesIn(folder, pattern) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((file) => pattern.test(file))
    .map((file) => join(ROOT, folder, file));
}

const layerOf = (file) => relative(join(ROOT, 'lib'), file).split(sep)[0];

const STAGES = [
  'spectrum',
  'scoring',
  'terms',
  'model',
  'prepared',
  'candidates',
  'fragments',
  'bounds',
  'trees',
  'ranking',
];

function importsOf(file) {
  const found = readFileSync(file, 'utf8').matchAll(
    /(?:^(?:import|export) (type )?[^;']*? from |import\()'(\.[^']+)'/gm,
  );
  return [...found].map(([, type, path]) => ({
    isType: type !== undefined,
    target: join(dirname(file), path).replace(/js$/, 'ts'),
  }));
}

describe('the layout of the source', () => {
  it('takes a spectrum one way through the stages', () => {
    const stageOf = (file) => STAGES.indexOf(relative(join(ROOT, 'lib/identify'), file).split(sep)[0]);
    // A term names the types of what it sees.
    const maySee = (file, isType) => isType && stageOf(file) <= STAGES.indexOf('terms');
    const backward = STAGES.flatMap((stage) => filesIn(`lib/identify/${stage}`, /\.ts$/)).flatMap((file) =>
      importsOf(file)
        .filter(({ target, isType }) => stageOf(target) > stageOf(file) && !maySee(file, isType))
        .map(({ target }) => `${file} imports ${target}`),
    );
    assert.deepEqual(backward, []);
  });

  it('has no circle of imports in fitting, not even of types', () => {
    const visit = (file, path) => {
      assert.ok(!path.includes(file), [...path, file].join(' → '));
      for (const { target } of importsOf(file)) if (layerOf(target) === 'fit') visit(target, [...path, file]);
    };
    for (const file of filesIn('lib/fit', /\.ts$/)) visit(file, []);
  });

  it('keeps the twins to the engine', () => {
    const outside = ['lib', 'scripts']
      .flatMap((folder) => filesIn(folder, /\.ts$/))
      .filter((file) => layerOf(file) !== 'engine');
    const isTwin = ({ target }) => target.startsWith(join(ROOT, 'lib/engine/ts') + sep);
    assert.deepEqual(
      outside.filter((file) => importsOf(file).some(isTwin)),
      [],
    );
  });

  it('loads the twins only when they run', () => {
    const run = (engine) => {
      const code = `
        import { createRequire, register } from 'node:module';
        const refuse = 'export const load = (url, ...rest) => url.includes("/engine/ts/") ? {} : rest[1](url);';
        register('data:text/javascript,' + encodeURIComponent(refuse));
        const { decompose, readGraph } = await import('./dist/index.js');
        decompose(194.08, { engine: '${engine}' });
        await readGraph('examples/graph.txt', { engine: '${engine}' });
        console.log(Object.keys(createRequire(import.meta.url).cache).some((file) => /engine.twins\\.cjs$/.test(file)));`;
      return execFileSync(process.execPath, ['--input-type=module', '--eval', code], { cwd: ROOT, encoding: 'utf8' });
    };
    assert.deepEqual([run('native'), run('ts')], ['false\n', 'true\n']);
  });

  it('has imports that run one way', () => {
    const upward = LAYERS.flatMap((layer, level) =>
      filesIn(`lib/${layer}`, /\.ts$/).flatMap((file) =>
        [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)]
          .map(([, path]) => join(dirname(file), path))
          .filter((target) => !LAYERS.slice(0, level + 1).includes(layerOf(target)))
          .map((target) => `${relative(ROOT, file)} imports ${relative(ROOT, target)}`),
      ),
    );
    assert.deepEqual(upward, []);
  });

  it('keeps Node out of the C++ core', () => {
    const seesNode = filesIn('native', /\.[ch]pp$/).filter((file) => /napi|binding\//.test(readFileSync(file, 'utf8')));
    assert.deepEqual([...new Set(seesNode.map((file) => basename(dirname(file))))], ['binding']);
  });
});
