import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { MOST_LINE_CHARACTERS, MOST_PEAKS, MOST_RECORD_CHARACTERS } from '../../lib/formats/spectra/limits.js';
import { InputError } from '../../lib/support/errors.js';
import { readLargeFile } from '../support/large-files.js';
import {
  CAFFEIC_ACID,
  CAFFEINE,
  FORMATS,
  mgf,
  mzmlScan,
  mzmlStart,
  mzxmlScan,
  peakLines,
  readAll,
} from '../support/spectrum-files.js';

const TOKENS = [
  ...[
    '\n',
    '\r',
    '\0',
    '"',
    '<',
    '>',
    '&',
    '=',
    ':',
    ';',
    ',',
    '-',
    '.',
    '(',
    '{',
    ']',
    '\xff',
    '\xe2\x82',
    '9'.repeat(400),
    'NaN',
    '1e999',
  ],
  ...[
    'BEGIN IONS\n',
    'END IONS\n',
    'FEATURE_ID=1\n',
    'CHARGE=',
    'MSLEVEL=1\n',
    'Name:',
    'Num Peaks: 2\n',
    'Comments: "Parent=',
    '//\n',
  ],
  ...[
    '>compound\n',
    '>ms1\n',
    '>ppm-max ',
    '>__proto__ 1\n',
    'PK$PEAK:\n',
    '<spectrum>',
    '</spectrum>',
    '<binary>',
    '<!--',
    '</mzML>',
    '<scan>',
    '</scan>',
    '<peaks>',
    '<precursorMz>',
    'MSTYPE: MS1\n',
  ],
];

const MUTATION = fc.record({
  at: fc.noBias(fc.nat(9999)),
  remove: fc.oneof(fc.nat(3), fc.nat(80)),
  insert: fc.oneof(fc.constant(''), fc.constantFrom(...TOKENS), fc.string({ unit: 'binary-ascii', maxLength: 3 })),
  copies: fc.nat(2),
});

/** Replaces a stretch by the insert and some copies of itself. */
function mutate(bytes, mutations) {
  let text = bytes.toString('latin1');
  for (const { at, remove, insert, copies } of mutations) {
    const start = Math.floor((at / 10_000) * text.length);
    text =
      text.slice(0, start) + insert + text.slice(start, start + remove).repeat(copies) + text.slice(start + remove);
  }
  return Buffer.from(text, 'latin1');
}

async function answersOrRefuses(bytes) {
  const spectra = await readAll(bytes).catch((error) => (error instanceof InputError ? [] : Promise.reject(error)));
  for (const spectrum of spectra) {
    assert.deepEqual(JSON.parse(JSON.stringify(spectrum)), spectrum);
    for (const { mz, intensity } of [...spectrum.peaks, ...(spectrum.ms1 ?? [])]) assert.ok(mz > 0 && intensity >= 0);
    if (spectrum.error !== undefined) assert.match(spectrum.error, /^in:\d+: ./);
  }
}

/** `start`, then `filler` without end. Counts the bytes that were taken. */
async function* endless(start, filler, taken) {
  yield start;
  const chunk = filler.repeat(Math.ceil(65_536 / filler.length));
  for (taken.bytes = 0; ; taken.bytes += chunk.length) yield chunk;
}

describe('mutated spectrum files', () => {
  const compounds = [CAFFEINE, CAFFEIC_ACID];
  const samples = Object.entries(FORMATS).map(([format, write]) => [format, Buffer.from(write(compounds))]);
  samples.push([
    'a list of peaks',
    Buffer.from(`"",m/z,Intensity\n1,${peakLines(CAFFEINE.peaks, ',').replaceAll('\n', '\n1,')}`),
  ]);
  samples.push(['gzip', gzipSync(FORMATS.mgf(compounds))], ['UTF-16', Buffer.from(FORMATS.msp(compounds), 'utf16le')]);
  for (const [format, bytes] of samples) {
    it(`give an answer or a typed error: ${format}`, async () => {
      const property = fc.asyncProperty(fc.array(MUTATION, { minLength: 1, maxLength: 6 }), (mutations) =>
        answersOrRefuses(mutate(bytes, mutations)),
      );
      await fc.assert(property, { seed: 1, numRuns: Number(process.env.MUTATIONS ?? 500) });
    });
  }

  // A pattern that backtracks would take hours on these, and so run into the test's time limit.
  it('take no long time over the longest lines', async () => {
    const starts = {
      mgf: ['', 'NAME=', 'TITLE=', 'ADDUCT=', 'PEPMASS=', '1 '],
      msp: ['', 'Comments: ', '1 1 '],
      ms: ['>', '>formula '],
      massbank: ['', 'A'],
      list: ['', '1.5 1;', '1.5:1 1'],
    };
    for (const [format, write] of Object.entries({ ...FORMATS, list: () => 'mz,intensity\n50.5,1' })) {
      const [first, ...rest] = write(compounds).split('\n');
      for (const start of starts[format] ?? []) {
        for (const filler of ['1', '1,', ' ', '"', 'a', '1.', '(', 'M+']) {
          const line = `${start}${filler.repeat(MOST_LINE_CHARACTERS / 4)}!`;
          await answersOrRefuses([first, line, ...rest].join('\n'));
        }
      }
    }
  });
});

describe('limits of spectrum files', () => {
  for (const format of ['mgf', 'msp', 'mat', 'mzvault', 'ms', 'massbank']) {
    it(`fail only the record with too long a line or too many peaks: ${format}`, async () => {
      const long = { ...CAFFEINE, peaks: [[50, '1'.repeat(MOST_LINE_CHARACTERS)]] };
      const crowded = { ...CAFFEINE, peaks: new Array(MOST_PEAKS + 1).fill([50, 1]) };
      const spectra = await readAll(FORMATS[format]([CAFFEINE, long, crowded, CAFFEIC_ACID]));
      assert.deepEqual(
        spectra.map(({ peaks }) => peaks.length),
        [6, 0, 0, 6],
      );
      assert.match(spectra[1].error, /line is longer than the limit/);
      assert.match(spectra[2].error, /more than 100000 peaks/);
    });
  }

  const xml = mzmlStart() + mzmlScan(CAFFEINE);
  const openArray = mzmlScan(CAFFEINE).split('<binary>')[0];
  const ENDLESS = {
    line: [`${mgf(CAFFEINE)}BEGIN IONS\n`, 'x', MOST_RECORD_CHARACTERS],
    record: [`${mgf(CAFFEINE)}BEGIN IONS\n`, `#${'x'.repeat(999)}\n`, MOST_RECORD_CHARACTERS],
    attribute: [`${xml}<a b="`, 'x', MOST_LINE_CHARACTERS],
    array: [`${xml}${openArray}<binary>`, 'A', 4 << 20],
    'mzXML array': [`<mzXML><msRun>${mzxmlScan(CAFFEINE)}<scan><peaks>`, 'A', 4 << 20],
    nesting: [xml, '<a>', 1],
    'JSON string': [`${FORMATS.gnps([CAFFEINE])}{"a":"`, 'x', MOST_RECORD_CHARACTERS],
    'JSON nesting': [`${FORMATS.gnps([CAFFEINE])}{"a":`, '[', 1],
  };
  for (const [title, [start, filler, limit]] of Object.entries(ENDLESS)) {
    it(`end the file at an endless ${title}`, async () => {
      const taken = {};
      const [good, bad, ...rest] = await readAll(endless(start, filler, taken));
      assert.deepEqual([good.error, rest], [undefined, []]);
      assert.match(bad.error, /limit|nested/);
      assert.ok(taken.bytes <= limit + 200_000);
    });
  }

  it('refuse endless input in no format', async () => {
    await assert.rejects(readAll(endless('', 'x', {})), { name: 'InputError', message: /limit/ });
  });

  for (const kind of ['mgf with features', 'mzml', 'gnps']) {
    it(`let a file be larger than the heap: ${kind}`, async () => {
      const { read, compounds } = await readLargeFile(kind, 60e6, ['--max-old-space-size=40']);
      assert.ok(compounds > 1000);
      assert.equal(read, compounds);
    });
  }
});
