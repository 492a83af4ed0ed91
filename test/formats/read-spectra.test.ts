import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { readSpectra } from '../../lib/formats/spectra/read.js';
import { EDITS, ENCODINGS } from '../support/saved-files.js';
import { describeWithShared, sharedPath, sharedTable } from '../support/shared.js';
import { CAFFEIC_ACID, CAFFEINE, FORMATS, mgf, pairs, readAll } from '../support/spectrum-files.js';

const COMPOUNDS = [{ ...CAFFEINE, id: 'caféine – 5 µM™' }, CAFFEIC_ACID];

const essence = (spectra) =>
  spectra.map(({ id, precursorMz, peaks, error }) => [id?.replace(/^scan=/, ''), precursorMz, pairs(peaks), error]);
const expected = (compounds) => compounds.map(({ id, precursorMz, peaks }) => [id, precursorMz, peaks, undefined]);

async function* bytewise(bytes) {
  for (const byte of bytes) yield Uint8Array.of(byte);
}

for (const [format, write] of Object.entries(FORMATS)) {
  describe(`saving ${format}`, () => {
    const text = write(COMPOUNDS);

    it('in any encoding gives the same spectra and lines, however the bytes arrive', async () => {
      const clean = await readAll(text);
      assert.deepEqual(essence(clean), expected(COMPOUNDS));
      for (const [name, save] of Object.entries(ENCODINGS)) {
        assert.deepEqual(await readAll(save(text)), clean, name);
        assert.deepEqual(await readAll(bytewise(save(text))), clean, `${name}, byte by byte`);
      }
    });

    it('in an editor or a spreadsheet gives the same spectra', async () => {
      const edits = /^[<[]/.test(text) ? ['padded rows', 'indented', 'blank lines first'] : Object.keys(EDITS);
      const compounds = [CAFFEINE, { ...CAFFEIC_ACID, id: 'acid' }];
      for (const name of edits)
        assert.deepEqual(essence(await readAll(EDITS[name](write(compounds)))), expected(compounds), name);
    });

    it('and cutting it short loses only the last record', async () => {
      const many = Array.from({ length: 3000 }, (_, at) => ({ ...CAFFEINE, id: `c${at}` }));
      const whole = write(many);
      const plain = await readAll(whole.slice(0, whole.indexOf('c2000') + 50));
      assert.deepEqual(essence(plain.slice(0, -1)), expected(many.slice(0, 2000)));
      if (!['msp', 'mat', 'mzvault', 'ms'].includes(format)) assert.match(plain.at(-1).error, /cut short/);

      const zipped = gzipSync(whole);
      const spectra = await readAll(zipped.subarray(0, zipped.length - 40));
      assert.ok(spectra.length > 2900, `only ${spectra.length} records are left`);
      assert.deepEqual(essence(spectra.slice(0, -1)), expected(many.slice(0, spectra.length - 1)));
      assert.match(spectra.at(-1).error, /^in:\d+: The gzip stream is cut short/);
    });
  });
}

describe('readSpectra', () => {
  it('takes Node and web streams, of bytes or text', async () => {
    const text = mgf(CAFFEINE);
    for (const source of [Readable.from([text]), new Blob([text]).stream(), new TextEncoder().encode(text)]) {
      assert.deepEqual(essence(await readAll(source)), expected([CAFFEINE]));
    }
  });

  it('yields a compound before more input arrives, and closes the source when left', async () => {
    const stream = new Readable({ read() {} });
    stream.push(mgf(CAFFEINE));
    for await (const spectrum of readSpectra(stream)) {
      assert.equal(spectrum.id, 'caffeine');
      break;
    }
    assert.ok(stream.destroyed);
  });

  it('never takes text for a path', async () => {
    await assert.rejects(readSpectra(mgf(CAFFEINE)).next(), { name: 'OptionError', message: /Buffer\.from/ });
    await assert.rejects(readAll(Readable.from(['examples/spectra.mgf'])), /Found no spectrum/);
    await assert.rejects(readSpectra(42).next(), { name: 'OptionError' });
  });

  it('names the file and the cause when nothing can be read', async () => {
    await assert.rejects(readSpectra('absent.mgf').next(), {
      name: 'InputError',
      message: /^absent\.mgf: .*no such file/,
    });
    await assert.rejects(readSpectra('test').next(), { name: 'InputError', message: /^test: .*directory/ });
    const cases = {
      '': /empty/,
      ' \n': /empty/,
      'a,b\n1,2\n': /Found no spectrum/,
      'PK\x03\x04....': /ZIP/,
      '<?xml version="1.0"?><mzData a="">': /mzData/,
    };
    for (const [text, message] of Object.entries(cases))
      await assert.rejects(readAll(text), { name: 'InputError', message });
  });

  it('reports a wrong checksum of a gzip file', async () => {
    const zipped = gzipSync(mgf(CAFFEINE).repeat(3000));
    zipped[zipped.length - 6] ^= 1;
    assert.match((await readAll(zipped)).at(-1).error, /gzip stream is corrupt/);
  });
});

describeWithShared('real files', () => {
  for (const row of sharedTable('formats', 'expected.tsv')) {
    it(`reads ${row.file}`, async () => {
      const all = await readAll(new URL(`file://${sharedPath('formats', row.file)}`));
      assert.deepEqual(
        all.filter(({ error }) => error),
        [],
      );
      // A row's note says how many records it leaves out for having no precursor.
      const uncounted = /(2 records|first two) (?:are EI )?without a precursor/.test(row.note) ? 2 : 0;
      assert.ok(all.slice(0, uncounted).every(({ precursorMz }) => precursorMz === undefined));
      const spectra = all.slice(uncounted);
      const sum = (count) => spectra.reduce((total, spectrum) => total + count(spectrum), 0);
      assert.equal(spectra.length, Number(row.compounds));
      assert.equal(
        sum(({ scanSizes }) => scanSizes?.length ?? 1),
        Number(row.ms2_spectra),
      );
      // In mzML many compounds share a survey scan, so each is checked to have one.
      assert.equal(
        sum(({ ms1Scans = 0 }) => ms1Scans),
        Number(row.file.endsWith('mzML') ? row.compounds : row.ms1_spectra),
      );
      if (spectra.length === 0) return;
      const [first] = spectra;
      assert.equal(first.precursorMz, Number(row.first_precursor_mz) || undefined);
      assert.equal(first.scanSizes?.[0] ?? first.peaks.length, Number(row.first_ms2_peak_count));
      assert.equal(first.statedFormula ?? '', row.first_formula);
    });
  }
});
