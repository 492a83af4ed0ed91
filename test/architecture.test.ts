import assert from 'node:assert/strict';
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

describe('the layout of the source', () => {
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
