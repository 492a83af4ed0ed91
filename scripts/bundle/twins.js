// Makes the functions of dist/engine/twins.js load their code on first use. Their callers are synchronous, so only
// `require` can; a bundle of its own keeps that away from ES modules, and other bundlers can follow it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { ROOT } from './files.js';

export async function deferTwins() {
  const [entry, bundle, loader] = ['twins.js', 'twins.cjs', 'load-twins.cjs'].map((file) =>
    join(ROOT, 'dist/engine', file),
  );
  const names = Object.keys(await import(pathToFileURL(entry).href));
  await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outfile: bundle,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    logLevel: 'error',
  });
  writeFileSync(loader, "module.exports = () => require('./twins.cjs');\n");
  const functions = names.map((name) => `export const ${name} = () => load().${name}();\n`);
  writeFileSync(entry, `import load from './load-twins.cjs';\n\n${functions.join('')}`);
}
