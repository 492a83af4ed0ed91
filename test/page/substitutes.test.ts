import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import * as inNode from '../../lib/formats/text/node.js';
import * as inBrowser from '../../lib/page/substitutes/text.js';
import { browserScript } from '../../scripts/bundle/browser-script.js';
import { bundledHighs } from '../../scripts/bundle/inlined-highs.js';

const plain = (outcome) => (outcome instanceof Uint8Array ? Buffer.from(outcome) : outcome);

async function gunzipAll({ gunzipChunks }, bytes, size) {
  async function* chunks() {
    for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
  }
  const reader = gunzipChunks(chunks());
  const pieces = [];
  for (let next = await reader.next(); ; next = await reader.next()) {
    if (next.done) return { bytes: Buffer.concat(pieces), fault: next.value };
    pieces.push(next.value);
  }
}

describe("the page's substitute of Node's zlib", () => {
  const content = fc
    .tuple(fc.string({ minLength: 1 }), fc.integer({ min: 1, max: 30_000 }))
    .map(([text, times]) => text.repeat(times));

  it('inflates an array alike, whole, cut short or too large', () => {
    fc.assert(
      fc.property(content, fc.nat(20), fc.constantFrom(100, 1 << 30), (text, cut, most) => {
        const packed = deflateSync(text);
        const bytes = packed.subarray(0, cut > 8 ? packed.length : packed.length - cut);
        assert.deepEqual(plain(inBrowser.inflateWhole(bytes, most)), plain(inNode.inflateWhole(bytes, most)));
      }),
      { seed: 1 },
    );
  });

  it('inflates a stream alike: of several members, padded or cut short, in chunks of any size', async () => {
    const members = fc.array(content, { minLength: 1, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(
        members,
        fc.integer({ min: -15, max: 15 }),
        fc.integer({ min: 1, max: 300 }),
        async (texts, extra, size) => {
          const whole = Buffer.concat(texts.map((text) => gzipSync(text)));
          const bytes = Buffer.concat([whole], whole.length + extra);
          assert.deepEqual(await gunzipAll(inBrowser, bytes, size), await gunzipAll(inNode, bytes, size));
        },
      ),
      { seed: 1, numRuns: 60 },
    );
  });

  it('names corruption alike', async () => {
    const bytes = gzipSync('some text');
    bytes[bytes.length - 6] ^= 1;
    assert.deepEqual((await gunzipAll(inBrowser, bytes, 100)).fault, { corrupt: 'incorrect data check' });
    assert.deepEqual(inBrowser.inflateWhole(bytes, 100), inNode.inflateWhole(bytes, 100));
  });
});

describe('bundling for a browser', () => {
  const FOLDER = 'build-test-bundle';
  before(() => mkdirSync(FOLDER, { recursive: true }));
  after(() => rmSync(FOLDER, { recursive: true }));

  function bundle(code, constants) {
    writeFileSync(`${FOLDER}/entry.ts`, code);
    return browserScript(`${FOLDER}/entry.ts`, constants);
  }

  it('names the file that needs Node', async () => {
    await assert.rejects(bundle("import 'node:fs';"), /entry\.ts imports node:fs, which the page cannot use/);
    await assert.rejects(bundle('console.log(Buffer.alloc(1));'), /entry\.ts uses Buffer, which the page cannot use/);
  });

  // `identify` needs HiGHS too seldom for a spectrum to show this.
  it('carries HiGHS, which then needs no file', async () => {
    const { text } = await bundle(
      `import { generateGraph } from '../lib/graph/generate.js';
      import { solve } from '../lib/solve/solve.js';
      const graph = generateGraph({ colors: 40 });
      globalThis.trees = Promise.all(['auto', 'cuts'].map((method) => solve(graph, { method, engine: 'ts' })));`,
      { BUNDLED_HIGHS: bundledHighs() },
    );
    const worker = {
      WorkerGlobalScope: {},
      location: { href: 'blob:null/1' },
      URL,
      atob,
      performance,
      setInterval,
      clearInterval,
      setTimeout,
      clearTimeout,
      TextDecoder,
      TextEncoder,
      console,
    };
    runInNewContext(`var self = globalThis; ${text}`, worker);
    const [auto, cuts] = await worker.trees;
    assert.deepEqual([cuts.status, cuts.weight], ['optimal', auto.weight]);
  });
});
