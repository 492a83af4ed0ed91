// Records what a release promises, from synthetic input: `npx tsx test/promises/record.ts BUILT_RELEASE`.
// Each release gets a folder in test/fixtures/releases, which never changes afterwards.
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeSurface, importFrom, runCommand, SPECTRUM } from './surface.js';

const release = process.argv[2];
const library = await importFrom(release, 'index.js');
const target = fileURLToPath(new URL(`../fixtures/releases/${library.VERSION}`, import.meta.url));

async function recordGraphs() {
  runCommand(release, ['generate', '--seed', '7', '--colors', '10', '-o', 'generated.txt'], target);
  runCommand(release, ['reduce', 'generated.txt', '-o', 'reduced.txt'], target);
  const scratch = mkdtempSync(join(tmpdir(), 'fragtree-'));
  runCommand(release, ['identify', 'examples/caffeine.mgf', '--top', '1', '--graphs', scratch], release);
  copyFileSync(
    join(
      scratch,
      readdirSync(scratch).find((file) => file.endsWith('.txt')),
    ),
    join(target, 'caffeine.txt'),
  );
  rmSync(scratch, { recursive: true });
  const optima = {};
  for (const file of ['generated.txt', 'reduced.txt', 'caffeine.txt']) {
    optima[file] = (await library.solve(await library.readGraph(join(target, file)))).weight;
  }
  return optima;
}

/** Without those that install the package or start its tests. */
function recordExamples() {
  const pages = ['README.md', ...readdirSync(join(release, 'docs')).map((file) => `docs/${file}`)];
  return pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(join(release, page), 'utf8').matchAll(/^```(js|sh)\n(.*?)^```/gms)].map(
        ([, language, code]) => ({
          page,
          language,
          code: code.replace(/^npm (install|test)\b( && )?/, '').trim(),
        }),
      ),
    )
    .filter(({ code }) => code !== '');
}

async function recordRedis() {
  const { createJob, encodeResult, KEY_PREFIX } = await importFrom(release, 'service/queue/protocol.js');
  const result = await library.identify({ ...SPECTRUM, peaks: SPECTRUM.peaks.slice(4) }, { top: 1 });
  return {
    prefix: KEY_PREFIX,
    job: createJob(SPECTRUM, { top: 1, timeLimit: Infinity }),
    stored: encodeResult(result).toString('base64'),
    result: JSON.stringify(result),
  };
}

mkdirSync(target, { recursive: true });
const promises = {
  optima: await recordGraphs(),
  examples: recordExamples(),
  redis: await recordRedis(),
  ...(await describeSurface(release)),
};
writeFileSync(join(target, 'promises.json'), `${JSON.stringify(promises, undefined, 2)}\n`);
