import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatGraph, identify, readGraph, solve } from '../../lib/index.js';
import { decodeResult, KEY_PREFIX } from '../../lib/service/queue/protocol.js';
import { ENGINES } from '../support/shared.js';
import { describeSurface } from './surface.js';

const RELEASES = 'test/fixtures/releases';

for (const version of readdirSync(RELEASES)) {
  describe(`the promises of release ${version}`, () => {
    const { optima, examples, redis, names, columns } = JSON.parse(
      readFileSync(join(RELEASES, version, 'promises.json')),
    );
    let today;
    before(async () => {
      today = await describeSurface('.');
    });

    for (const [topic, promised] of Object.entries(names)) {
      it(`keeps every name: ${topic}`, () => {
        assert.notEqual(promised.length, 0);
        assert.deepEqual(
          promised.filter((name) => !today.names[topic].includes(name)),
          [],
        );
      });
    }

    for (const [topic, promised] of Object.entries(columns)) {
      it(`keeps the columns in their places: ${topic}`, () => {
        assert.deepEqual(today.columns[topic].slice(0, promised.length), promised);
      });
    }

    for (const [name, optimum] of Object.entries(optima)) {
      it(`reads the whole of its graph ${name}, and finds the same optimum`, async () => {
        const file = join(RELEASES, version, name);
        for (const engine of ENGINES) {
          const graph = await readGraph(file, { engine });
          assert.equal(formatGraph(graph), readFileSync(file, 'utf8').replaceAll('\r', ''));
          assert.ok(Math.abs((await solve(graph, { engine })).weight - optimum) < 1e-6);
        }
      });
    }

    it('reads the job and the result that it stored in Redis', async () => {
      assert.equal(KEY_PREFIX, redis.prefix);
      assert.deepEqual(decodeResult(Buffer.from(redis.stored, 'base64')), JSON.parse(redis.result));
      const { spectrum, options } = redis.job.data;
      assert.equal((await identify(spectrum, options)).candidates[0].formula, 'C8H10N4O2');
    });

    for (const [index, { page, language, code }] of examples.entries()) {
      it(`runs its example ${index + 1}, from ${page}`, () => {
        const [program, ...args] =
          language === 'js' ? [process.execPath, '--input-type=module', '--eval'] : ['bash', '-euc'];
        const output = execFileSync(program, [...args, code], { encoding: 'utf8', stdio: 'pipe' });
        assert.match(output, /\S/);
        assert.doesNotMatch(output, /\bundefined\b|\bNaN\b/);
      });
    }
  });
}
