import assert from 'node:assert/strict';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { fastify } from 'fastify';
import plugin from '../../lib/server.js';
import { MORPHINE, smallRun, toMgf } from '../support/linked-runs.js';
import { calibratedRun, runAsMgf, shifted } from '../support/runs.js';
import { CAFFEINE, FORMATS, mgf } from '../support/spectrum-files.js';

const BODY_LIMIT = 200_000;
const FILE = mgf(CAFFEINE);

describe('what a client may send', () => {
  let app;
  let url;
  before(async () => {
    app = fastify({ forceCloseConnections: true });
    app.register(plugin, { threads: 1, bodyLimit: BODY_LIMIT, maxCompounds: 40 });
    url = await app.listen({ host: '127.0.0.1', port: 0 });
  });
  after(() => app.close());

  async function post(body, headers, path = 'identify') {
    const response = await fetch(`${url}/v1/${path}`, { method: 'POST', body, headers });
    return { ...(await response.json()), httpStatus: response.status };
  }

  function form(fields) {
    const data = new FormData();
    for (const [name, value] of Object.entries(fields)) data.append(name, value);
    return data;
  }

  it('reads a form, with options in its fields or as JSON', async () => {
    const file = new Blob([gzipSync(FILE)]);
    for (const options of [{ top: '1', ppm: '' }, { options: '{"top": 1}' }, { options: new Blob(['{"top": 1}']) }]) {
      const { results } = await post(form({ file, ...options }));
      assert.deepEqual(
        results[0].candidates.map(({ formula }) => formula),
        ['C8H10N4O2'],
      );
    }
    assert.equal((await post(form({ graph: '2\n1\n2\n0 0\n1 1\n0 1 2.5\n' }), {}, 'solve')).weight, 2.5);
  });

  it('links the compounds of a request, and takes a list as a file, in the query or in JSON', async () => {
    const file = toMgf(smallRun());
    const known = new Blob([gzipSync(`name,formula\nmorphine,${MORPHINE}\nbad,X1\n`)]);
    const { results, molecules, warnings } = await post(form({ file: new Blob([file]), known, link: 'true' }));
    assert.deepEqual(
      results.map(({ molecule }) => molecule),
      ['M1', 'M1', 'M2', 'M1', 'M3'],
    );
    assert.deepEqual([molecules[0].known, warnings.length], [['morphine'], 1]);
    const inQuery = await post(file, {}, `identify?known=CH4,${MORPHINE}`);
    const inJson = await post(JSON.stringify({ spectra: smallRun(), options: { known: ['CH4', MORPHINE] } }));
    for (const answer of [inQuery, inJson])
      assert.deepEqual([answer.results[0].candidates[0].known, answer.molecules], [[MORPHINE], undefined]);
    assert.equal((await post(file, {}, 'identify?known=morphine')).httpStatus, 400);
  });

  it('says what is wrong with a form', async () => {
    const file = new Blob([FILE]);
    const type = { 'content-type': 'multipart/form-data; boundary=b' };
    const cases = [
      [/Unknown option 'tpo'/, form({ file, tpo: '1' })],
      [/0 files/, form({ top: '1' })],
      [/2 files/, form({ file, other: file })],
      [/object in JSON/, form({ file, options: 'top=1' })],
      [/not a valid form/, FILE, { 'content-type': 'multipart/form-data' }],
      [/not a valid form/, FILE, type],
      [/not a valid form/, `--b\r\nContent-Disposition: form-data; name="file"\r\n\r\n${FILE}`, type],
    ];
    for (const [message, ...request] of cases) {
      const answer = await post(...request);
      assert.equal(answer.httpStatus, 400);
      assert.match(answer.message, message);
    }
  });

  it('reads each encoding within the limit, and refuses others', async () => {
    const encoders = [
      ['br', brotliCompressSync],
      ['deflate', deflateSync],
      ['Deflate', deflateRawSync],
      ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
    ];
    for (const [name, encode] of encoders) {
      const headers = { 'content-encoding': name };
      assert.equal((await post(encode(FILE), headers)).results[0].candidates[0].formula, 'C8H10N4O2');
      assert.equal((await post(encode(' '.repeat(BODY_LIMIT + 1)), headers)).httpStatus, 413);
      assert.equal((await post(encode(FILE).subarray(0, 40), headers)).httpStatus, 400);
    }
    const refused = await post(FILE, { 'content-encoding': 'zstd' });
    assert.deepEqual([refused.httpStatus, /gzip, deflate, br/.test(refused.message)], [415, true]);
  });

  it('takes the JSON of a library for a file', async () => {
    for (const write of [FORMATS.gnps, FORMATS.mona]) {
      const { results } = await post(write([CAFFEINE]), { 'content-type': 'application/json' });
      assert.equal(results[0].candidates[0].formula, 'C8H10N4O2');
    }
  });

  it('merges scans, and counts the compounds after that', async () => {
    const scans = Array.from({ length: 50 }, (_, at) => mgf(CAFFEINE, `RTINSECONDS=${at} / SCANS=${at}`)).join('');
    assert.equal((await post(scans)).httpStatus, 413);
    const { results } = await post(scans, {}, 'identify?mergeScans=true');
    assert.deepEqual(
      results.map((result) => result.scans.length),
      [50],
    );
    assert.equal((await post(scans, {}, 'identify?mergeScans=maybe')).httpStatus, 400);
  });

  it('recalibrates', async () => {
    const run = runAsMgf(shifted(calibratedRun(), 20));
    const { results } = await post(run, {}, 'identify?recalibrate&top=1');
    assert.ok(Math.abs(results[0].massOffset.fragmentPpm - 20) < 1.5, JSON.stringify(results[0].massOffset));
  });

  it('fails a malformed spectrum alone under these steps too', async () => {
    const good = { precursorMz: 195.0877, retentionTime: 1, peaks: [{ mz: 138.0662, intensity: 1 }] };
    const bad = [
      { peaks: [null] },
      { peaks: [[1, 2]] },
      { ms1: 3 },
      { precursorMz: 'x' },
      { scans: 1, adduct: 7, warnings: 1 },
    ];
    const spectra = [
      good,
      ...bad.flatMap((fault) => [
        { ...good, ...fault },
        { ...good, ...fault },
      ]),
    ];
    const answer = await post(JSON.stringify({ spectra, options: { mergeScans: true, recalibrate: true } }));
    assert.equal(answer.results?.[0].status, 'optimal', answer.message);
  });
});
