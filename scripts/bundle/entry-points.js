// Replaces the two compiled files that start a thread, the command and the pool's worker, by bundles. Finding and
// linking a hundred modules takes longer than most solves. The library and its types stay as the compiler wrote them.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { licences, ROOT } from './files.js';

const DIST = join(ROOT, 'dist');
/** Small, needed at once, and of many files or slow to import. Other packages load from node_modules. */
const INLINED = /^(?:@streamparser\/json|chemical-elements|commander|d3-hierarchy|saxes|xmlchars)(?:\/|$)/;

/**
 * Leaves files where they are: each module keeps its own `import.meta.url`, and large data is read when it is needed.
 * @param {string} folder Where the bundle will be.
 * @returns {import('esbuild').Plugin}
 */
function inPlace(folder) {
  const pathTo = (/** @type {string} */ file) => `./${relative(folder, file).replaceAll(sep, '/')}`;
  return {
    name: 'in-place',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
        kind === 'entry-point' || INLINED.test(path) ? undefined : { external: true },
      );
      bundler.onResolve({ filter: /\.json$|\/(?:inlined-highs\.js|twins\.cjs)$/ }, ({ resolveDir, path }) => ({
        path: pathTo(resolve(resolveDir, path)),
        external: true,
      }));
      bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
        if (!path.startsWith(DIST + sep)) return undefined;
        const url = `new URL(${JSON.stringify(pathTo(path))}, BUNDLE_URL).href`;
        return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) };
      });
    },
  };
}

/**
 * The package lists every isotope, and picks the stable ones as it loads. That is done here, once.
 * @type {import('esbuild').Plugin}
 */
const stableIsotopes = {
  name: 'stable-isotopes',
  setup(bundler) {
    bundler.onLoad({ filter: /elementsAndStableIsotopes\.js$/ }, ({ path }) => ({
      contents: `module.exports = JSON.parse(${JSON.stringify(JSON.stringify(createRequire(path)(path)))});`,
    }));
  },
};

/**
 * esbuild leaves patterns as they are written, and one such character makes V8 keep all the code in two bytes for each.
 * @param {string} code
 */
function toAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * As CommonJS, whose `require` lets the packages of a command that is not called stay unloaded.
 * @param {string} entry In dist/.
 * @returns {Promise<string>} Code that loads the bundle, which lies beside the entry.
 */
async function bundle(entry) {
  const file = join(DIST, entry);
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [file],
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20.19',
    supported: { 'dynamic-import': false },
    banner: { js: `'use strict';\nconst BUNDLE_URL = require('node:url').pathToFileURL(__filename);` },
    minifyWhitespace: true,
    lineLimit: 120,
    plugins: [inPlace(dirname(file)), stableIsotopes],
    logLevel: 'error',
    metafile: true,
    write: false,
  });
  const notices = licences(Object.keys(metafile.inputs)).replace(/^/gm, '// ');
  writeFileSync(join(dirname(file), 'bundle.cjs'), toAscii(`${outputFiles[0].text}${notices}\n`));
  return "createRequire(import.meta.url)('./bundle.cjs')";
}

export async function bundleEntryPoints() {
  const [command, worker] = await Promise.all(['cli/main.js', 'service/jobs/index.js'].map(bundle));
  const start = "import { createRequire } from 'node:module';\n\n";
  writeFileSync(join(DIST, 'cli/main.js'), `#!/usr/bin/env node\n${start}${command};\n`);
  writeFileSync(join(DIST, 'service/jobs/index.js'), `${start}export default ${worker}.default;\n`);
}
