// Makes dist/solve/lp/inlined-highs.js a module that needs no other file, and so survives a user's bundler.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { build } from 'esbuild';
import { licences, ROOT } from './files.js';

export function bundledHighs() {
  return deflateSync(readFileSync(createRequire(import.meta.url).resolve('highs/runtime'))).toString('base64');
}

export async function inlineHighs() {
  const file = join(ROOT, 'dist/solve/lp/inlined-highs.js');
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [file],
    bundle: true,
    format: 'esm',
    // Under Node, HiGHS' loader would look for its own file.
    define: {
      BUNDLED_HIGHS: JSON.stringify(bundledHighs()),
      'globalThis.process': 'undefined',
      'import.meta.url': '"file:///"',
    },
    external: ['node:*'],
    minify: true,
    logLevel: 'error',
    metafile: true,
    write: false,
  });
  writeFileSync(file, `${outputFiles[0].text}${licences(Object.keys(metafile.inputs)).replace(/^/gm, '// ')}\n`);
}
