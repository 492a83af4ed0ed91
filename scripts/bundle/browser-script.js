// Bundles a part of the library for a browser. The few modules that need Node have substitutes; any other use of Node fails
// the build, and not the page.
import { relative, resolve } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from './files.js';

/** From a module in lib/ to its substitute in lib/page/substitutes/. */
const SUBSTITUTES = new Map(
  Object.entries({
    'engine/native/addon.js': 'addon.ts',
    'formats/report/node.js': 'report.ts',
    'formats/text/node.js': 'text.ts',
    'solve/lp/mip-thread.js': 'mip-thread.ts',
    'support/installation.js': 'installation.ts',
    'support/version.js': 'version.ts',
  }).map(([module, substitute]) => [resolve(ROOT, 'lib', module), resolve(ROOT, 'lib/page/substitutes', substitute)]),
);
const NODE_GLOBALS = ['Buffer', 'process', 'setImmediate'];
const ADVICE =
  'which the page cannot use. Do without it, or give the module a substitute in scripts/bundle/browser-script.js.';

/** @type {import('esbuild').Plugin} */
const withoutNode = {
  name: 'without-node',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ resolveDir, path }) => {
      const substitute = SUBSTITUTES.get(resolve(resolveDir, path));
      return substitute === undefined ? undefined : { path: substitute };
    });
    bundler.onResolve({ filter: /^node:/ }, ({ importer, path }) => {
      const from = relative(ROOT, importer).replaceAll('\\', '/');
      // HiGHS' loader asks where it runs before it imports anything.
      if (from.includes('node_modules/highs/')) return { external: true };
      return { errors: [{ text: `${from} imports ${path}, ${ADVICE}` }] };
    });
  },
};

/**
 * Looks at what is left after unused code has gone. The bundler heads each module with its path.
 * @param {string} script
 */
function refuseNodeGlobals(script) {
  const uses = script.split(/^\s*\/\/ (?=\S+\.\w+$)/m).flatMap((module) => {
    const [path] = module.split('\n', 1);
    const name = /\bonlyInNode\.(\w+)/.exec(module)?.[1];
    return name && !path.includes('node_modules/') ? [`${path} uses ${name}, ${ADVICE}`] : [];
  });
  if (uses.length > 0) throw new Error(uses.join('\n'));
}

/**
 * One script, and the files that it was made of. It is not minified, so that anyone can read what the page does.
 * @param {string} entry
 * @param {Record<string, string>} [constants] Global names, and the text that each stands for.
 */
export async function browserScript(entry, constants = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    // A page that was opened from a file cannot start a worker that is a module.
    format: 'iife',
    target: 'es2022',
    define: Object.fromEntries([
      ['import.meta.url', '"about:blank"'],
      ...NODE_GLOBALS.map((name) => [name, `onlyInNode.${name}`]),
      ...Object.entries(constants).map(([name, text]) => [name, JSON.stringify(text)]),
    ]),
    plugins: [withoutNode],
    logLevel: 'silent',
    metafile: true,
    write: false,
  });
  refuseNodeGlobals(outputFiles[0].text);
  return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}
