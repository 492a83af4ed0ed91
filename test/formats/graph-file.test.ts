import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { formatGraph } from '../../lib/formats/graph/format-graph.js';
import { parseGraph } from '../../lib/formats/graph/parse-graph.js';
import { readGraph } from '../../lib/formats/graph/read-graph.js';
import { createGraph } from '../../lib/graph/create-graph.js';
import { generateGraph } from '../../lib/graph/generate.js';
import { InputError } from '../../lib/support/errors.js';
import { bruteForce, randomGraph, seededRandom } from '../support/graphs.js';
import { ENGINES } from '../support/shared.js';

const CLEAN = '3\n2\n3\n0 0\n1 2\n2 1\n0 1 1.5\n1 2 -2e-1\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

const SAME_GRAPH = {
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  CR: CLEAN.replaceAll('\n', '\r'),
  'tabs and spaces': CLEAN.replaceAll(' ', '\t ').replaceAll('\n', ' \t\n  '),
  'blank lines': `\n${CLEAN.replaceAll('\n', '\n \n\n')}`,
  'no final line end': CLEAN.trim(),
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16': utf16(`\ufeff${CLEAN}`),
  'UTF-16 BE': utf16(`\ufeff${CLEAN}`).swap16(),
  'UTF-16 without a mark': utf16(CLEAN),
  gzip: gzipSync(utf16(`\ufeff${CLEAN}`)),
  'vertices out of order': CLEAN.replace('0 0\n1 2\n', '1 2\n0 0\n'),
  'other spellings': CLEAN.replace('1.5', '+15.E-1').replace('-2e-1', '-.20'),
};

const FAULTS = [
  ['', 1, /empty/],
  [' \n\n', 1, /empty/],
  ['3\n2\n', 2, /ends before the number of colours/],
  ['BEGIN IONS\n', 1, /number of vertices, but found "BEGIN IONS"/],
  ['0\n0\n0\n', 1, /no vertices/],
  ['3\n-2\n3\n', 2, /number of edges/],
  ['3\n20000001\n3\n', 2, /limit is 20000000/],
  ['3\n20000000\n3\n0 0\n', 2, /more than a file of \d+ bytes can hold/],
  [CLEAN.replace('0 0', 'best\n0 0'), 4, /score line/],
  [CLEAN.replace('1 2\n', '1 3\n'), 5, /Colour 3 is out of range/],
  [CLEAN.replace('2 1\n', '1 1\n'), 6, /Vertex 1 is listed twice/],
  [CLEAN.replace('2 1\n', ''), 6, /vertex line 3 of 3/],
  [CLEAN.replace('0 1 1.5', '0 3 1.5'), 7, /Vertex 3 is out of range/],
  [CLEAN.replace('0 1 1.5', '-1 1 1.5'), 7, /Vertex -1 is out of range/],
  [CLEAN.replace('0 1 1.5', '4294967296 1 1.5'), 7, /out of range/],
  [CLEAN.replace('0 1 1.5', '0 1'), 7, /edge line 1 of 2/],
  ...['NaN', '-inf', 'Infinity', '1e999', '1e101', '0x10', '1e', '.', '-', '1.2.3'].map((weight) => [
    CLEAN.replace('1.5', weight).replaceAll('\n', '\r\n'),
    7,
    /finite weight/,
  ]),
  [CLEAN.replace('1.5', '1,5'), 7, /decimal point/],
  [CLEAN.replace('1 2 -2e-1\n', ''), 7, /ends after 1 of the 2 edge lines/],
  [`${CLEAN}\n0 2 1\n`, 10, /more lines follow/],
  [CLEAN.replace('0 1 1.5', '2 1 1.5\n'), 9, /cycle: 1 → 2 → 1/],
  [CLEAN.replace('0 1 1.5', '0 0 1.5'), 7, /cycle: 0 → 0/],
  [gzipSync(CLEAN).subarray(0, 30), undefined, /gzip/],
];

/** Numbers of every length, and the hardest of all: those at, or a hair beside, the middle between two doubles. */
function awkwardNumbers() {
  const random = seededRandom(7);
  const below = (count) => Math.floor(random() * count);
  const digits = (count) => Array.from({ length: count }, () => below(10)).join('');
  const numbers = [
    '-0',
    '5e-324',
    '2e-324',
    '2.2250738585072011e-308',
    '0e99999999999999999999',
    '1e-99999999999999999999',
  ];
  numbers.push(`0.${'0'.repeat(2000)}1e2001`, `9007199254740993.${'0'.repeat(1000)}1`, '9999999999999999999', '1e100');
  for (let count = 0; count < 20_000; count++) {
    numbers.push(`${digits(below(6))}.${digits(1 + below(24))}${count % 4 ? '' : `e${below(60) - 40}`}`);
    const shift = count % 2 ? below(5) : below(64);
    const middle = String((2n ** 53n + 2n * BigInt(below(2 ** 52)) + 1n) * 5n ** BigInt(shift) + BigInt(below(3) - 1));
    const padded = middle.padStart(shift + 1, '0');
    const number = `${padded.slice(0, padded.length - shift)}.${padded.slice(padded.length - shift)}`;
    numbers.push(number, number.slice(0, 18 + below(5)));
  }
  return numbers;
}

for (const engine of ENGINES) {
  describe(`parseGraph (${engine})`, () => {
    const parse = (source) => parseGraph(source, { engine, file: 'g.txt' });
    const expected = createGraph({ colors: [0, 2, 1], from: [0, 1], to: [1, 2], weights: [1.5, -0.2] });

    for (const [name, source] of Object.entries({ 'a clean file': CLEAN, ...SAME_GRAPH })) {
      it(`reads ${name}`, () => assert.deepEqual(parse(source), expected));
    }

    it('reads score lines, and writes them back', () => {
      const scored = (line) => parse(formatGraph(parse(CLEAN.replace('0 0', `${line}\n0 0`))));
      assert.deepEqual(scored('1.5'), { ...expected, knownOptimum: 1.5 });
      assert.deepEqual(scored('1.5 + -3'), { ...expected, knownOptimum: 1.5, rootScore: -3 });
    });

    it('takes a root whose colour the header does not count', () => {
      assert.equal(parse(CLEAN.replace('0 0', '0 3')).colorCount, 4);
    });

    it('names the file, the line and the cause of each fault', () => {
      for (const [source, line, message] of FAULTS)
        assert.throws(() => parse(source), { file: 'g.txt', line, message });
    });

    it('rounds every weight correctly', () => {
      const numbers = awkwardNumbers();
      const { weights } = parse(`2\n${numbers.length}\n2\n0 0\n1 1\n0 1 ${numbers.join('\n0 1 ')}`);
      for (const [edge, number] of numbers.entries()) assert.equal(weights[edge], Number(number), number);
    });

    it('reads back what formatGraph writes, with the root as vertex 0', () => {
      for (let seed = 0; seed < 100; seed++) {
        const graph = randomGraph(seed, { vertices: 8, scale: Math.PI * 10 ** ((seed % 50) - 25) });
        const copy = parse(formatGraph(graph));
        assert.ok(copy.weights.every((weight, edge) => weight === graph.weights[edge]));
        assert.equal(bruteForce(copy).toPrecision(10), bruteForce(graph).toPrecision(10));
      }
    });
  });
}

describe('both parsers', () => {
  function outcome(bytes, engine) {
    try {
      return parseGraph(bytes, { engine });
    } catch (error) {
      assert.ok(error instanceof InputError, error.stack);
      return error.message;
    }
  }

  it('give the same valid graph or the same typed error for mutated files', () => {
    const random = seededRandom(3);
    const below = (count) => Math.floor(random() * count);
    const pieces = [...'0123456789 \t\n\r.-+eE,\0\xff', '', '', '99999999999', 'nan', '\n0 1 1\n', '\x1f\x8b'];
    let accepted = 0;
    for (let round = 0; round < 4000; round++) {
      let text = formatGraph(randomGraph(round % 200, { vertices: 6 }));
      for (let edits = 1 + below(3); edits > 0; edits--) {
        const at = below(text.length + 1);
        text = text.slice(0, at) + pieces[below(pieces.length)] + (below(20) ? text.slice(at + below(3)) : '');
      }
      const [native, ts] = ENGINES.map((engine) => outcome(Buffer.from(text, 'latin1'), engine));
      assert.deepEqual(native, ts, JSON.stringify(text));
      if (typeof native === 'string') continue;
      assert.deepEqual(createGraph(native).weights, native.weights);
      accepted++;
    }
    assert.ok(accepted > 120, `${accepted} accepted`);
  });
});

describe('readGraph', () => {
  let folder = '';
  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
  });
  after(() => rmSync(folder, { recursive: true }));

  it('reads the example, which the generator makes', async () => {
    const example = new URL('../../examples/graph.txt', import.meta.url);
    const generated = generateGraph({ vertices: 75, colors: 25, bonus: 1 });
    assert.deepEqual(await readGraph(example), generated);
    assert.equal(readFileSync(example, 'utf8'), formatGraph(generated));
  });

  it('keeps apart files that are read at once, or one after the other', async () => {
    const graphs = [40, 10, 20].map((colors) => generateGraph({ colors }));
    const files = graphs.map((_, index) => join(folder, `${index}.txt`));
    for (const [index, file] of files.entries()) writeFileSync(file, formatGraph(graphs[index]));
    for (const [index, file] of files.entries()) assert.deepEqual(await readGraph(file), graphs[index]);
    assert.deepEqual(await Promise.all(files.map((file) => readGraph(file))), graphs);
  });

  it('names a file that is missing, a folder, or empty', async () => {
    const file = join(folder, 'none.txt');
    await assert.rejects(readGraph(file), { name: 'InputError', file, message: /no such file/ });
    await assert.rejects(readGraph(folder), { name: 'InputError', message: /directory/ });
    writeFileSync(file, '');
    await assert.rejects(readGraph(file), { name: 'InputError', file, message: /empty/ });
  });

  it('refuses a huge file by its size', async () => {
    const file = join(folder, 'huge.txt');
    writeFileSync(file, CLEAN);
    truncateSync(file, 2 ** 30 + 1);
    await assert.rejects(readGraph(file), { name: 'LimitError', file });
  });
});
