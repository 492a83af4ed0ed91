import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { fastify } from 'fastify';
import { register } from 'prom-client';
import { formatGraph } from '../../lib/formats/graph/format-graph.js';
import { identify } from '../../lib/identify/identify.js';
import plugin from '../../lib/server.js';
import { CAFFEINE, endlessGraph, SLOW_OPTIONS, slowSpectrum, toMgf, withoutTimes } from './support/inputs.js';
import { until } from './support/processes.js';

const GRAPH = { colors: [0, 1, 1, 2], from: [0, 0, 1], to: [1, 2, 3], weights: [1, 3, 4] };
const GRAPH_FILE = '4\n3\n3\n0 0\n1 1\n2 1\n3 2\n0 1 1\n0 2 3\n1 3 4\n';
const BODY_LIMIT = 1_000_000;

/** A server of a user's own, with the plugin under /ft. */
function useServer(options) {
  const server = {
    async post(path, body, init) {
      const isRaw = typeof body === 'string' || body instanceof Uint8Array || body instanceof Readable;
      const content = isRaw
        ? { body }
        : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
      const response = await fetch(`${server.url}/ft${path}`, { method: 'POST', duplex: 'half', ...content, ...init });
      return { code: response.status, headers: response.headers, json: await response.json() };
    },
    get: (path, init) => fetch(`${server.url}/ft${path}`, init),
    untilLoad: (running, queued) =>
      until(async () => {
        const health = await (await server.get('/health')).json();
        return health.running === running && health.queued === queued;
      }),
  };
  before(async () => {
    server.app = fastify({ forceCloseConnections: true });
    server.app.register(plugin, { prefix: '/ft', threads: 1, ...options });
    server.app.post('/echo', async (request) => request.body);
    server.url = await server.app.listen({ host: '127.0.0.1', port: 0 });
  });
  after(() => server.app.close());
  return server;
}

describe('the HTTP routes', () => {
  const server = useServer({ maxQueue: 1, bodyLimit: BODY_LIMIT, maxCompounds: 3, timeLimit: 600 });
  const { post, get, untilLoad } = server;

  it('takes required and excluded vertices, and gives the best few trees', async () => {
    assert.equal((await post('/v1/solve?exclude=3', GRAPH_FILE)).json.weight, 3);
    assert.equal((await post('/v1/solve', { graph: GRAPH, options: { require: [2] } })).json.weight, 3);
    for (const query of ['require=2,3', 'require=2&require=3']) {
      const { code, json } = await post(`/v1/solve?${query}`, GRAPH);
      assert.deepEqual([code, json.status, json.weight, json.edges], [200, 'infeasible', null, []]);
    }
    const { json } = await post('/v1/solve?count=3&exclude=2', GRAPH);
    assert.deepEqual([json.status, ...json.trees.map(({ weight }) => weight)], ['optimal', 5, 1, 0]);
    for (const query of ['require=4', 'exclude=x', 'require=1,', 'count=0', 'count=2&method=cuts']) {
      assert.equal((await post(`/v1/solve?${query}`, GRAPH)).code, 400, query);
    }
  });

  it('solves a graph in each of its forms', async () => {
    const windows = Buffer.from(`\uFEFF${GRAPH_FILE.replaceAll('\n', '\r\n')}`, 'utf16le');
    const json = JSON.stringify({ graph: GRAPH });
    for (const body of [
      { graph: GRAPH },
      GRAPH,
      { graph: GRAPH_FILE },
      GRAPH_FILE,
      windows,
      gzipSync(GRAPH_FILE),
      `\uFEFF ${json}`,
      gzipSync(json),
    ]) {
      const { code, json } = await post('/v1/solve', body);
      assert.deepEqual([code, json.status, json.weight, json.edges.length], [200, 'optimal', 5, 2]);
    }
  });

  it('sees nothing of an earlier, longer body', async () => {
    assert.equal((await post('/v1/solve', GRAPH_FILE.replace(/4\n$/, '4000\n'))).json.weight, 4001);
    assert.equal((await post('/v1/solve', GRAPH_FILE.trimEnd())).json.weight, 5);
  });

  it('takes options from the query, and above that from the body', async () => {
    assert.equal((await post('/v1/solve?engine=ts&timeLimit=50', GRAPH_FILE)).json.engine, 'ts');
    assert.equal(
      (await post('/v1/solve?engine=ts', { graph: GRAPH, options: { engine: 'native' } })).json.engine,
      'native',
    );
  });

  it('identifies spectra as the library does', async () => {
    const expected = withoutTimes(await identify(CAFFEINE, { top: 2 }));
    for (const body of [{ spectra: [CAFFEINE] }, { spectrum: CAFFEINE }, CAFFEINE, [CAFFEINE]]) {
      assert.deepEqual((await post('/v1/identify?top=2', body)).json.results.map(withoutTimes), [expected]);
    }
  });

  it('answers every compound of a file, a bad one with its line', async () => {
    const file = [
      { ...CAFFEINE, adduct: undefined },
      { ...CAFFEINE, adduct: '[M+Xyz]+' },
    ]
      .map(toMgf)
      .join('');
    const [good, bad] = (await post('/v1/identify?adduct=[M+H]+', gzipSync(file))).json.results;
    assert.deepEqual([good.candidates[0].formula, good.settings.adducts], ['C8H10N4O2', ['[M+H]+']]);
    assert.equal(bad.status, 'error');
    assert.match(bad.message, /^body:\d+: .*Xyz/);
  });

  for (const [path, body, message] of [
    ['/v1/solve', '', /empty/],
    ['/v1/solve', '{"graph":', /not valid JSON/],
    ['/v1/solve', GRAPH_FILE.replace('0 2 3', '0 2 NaN'), /^body:9: /],
    ['/v1/solve', { ...GRAPH, from: [0, 3, 1], to: [1, 1, 3] }, /cycle/i],
    ['/v1/solve', { graph: 7 }, /for the graph/],
    ['/v1/solve', null, /for the body/],
    ['/v1/solve', { graph: GRAPH, timeLimit: 1 }, /Unknown field 'timeLimit'/],
    ['/v1/solve?timelimit=1', GRAPH, /Unknown option 'timelimit'/],
    ['/v1/solve?timeLimit=soon', GRAPH, /timeLimit.*soon/],
    ['/v1/solve?reduce=(nonsense', GRAPH, /nonsense/],
    ['/v1/solve?bodyLimit=1e9', GRAPH, /Unknown option/],
    ['/v1/solve', gzipSync(GRAPH_FILE).subarray(0, 20), /cut short/],
    ['/v1/solve', gzipSync(gzipSync(GRAPH_FILE)), /twice/],
    ['/v1/identify', 'Dear server,\nhello.\n', /^body/],
    ['/v1/identify', { spectra: [CAFFEINE, 7] }, /spectra\[1\]/],
    ['/v1/identify?top=0', CAFFEINE, /top/],
    ['/v1/identify?elements=Xx', CAFFEINE, /Xx/],
  ]) {
    it(`answers 400 to ${path} with ${message}`, async () => {
      const { code, json } = await post(path, body);
      assert.equal(code, 400);
      assert.match(json.message, message);
    });
  }

  it('takes no name for a file', async () => {
    assert.equal((await post('/v1/solve', readFileSync('examples/graph.txt'))).code, 200);
    for (const [path, body] of [
      ['/v1/solve', { graph: 'examples/graph.txt' }],
      ['/v1/solve', { file: 'examples/graph.txt' }],
      ['/v1/identify', 'test/fixtures/consumer/caffeine.mgf'],
      ['/v1/identify', { spectra: 'test/fixtures/consumer/caffeine.mgf' }],
      ['/v1/identify?model=package.json', CAFFEINE],
    ]) {
      assert.equal((await post(path, body)).code, 400);
    }
  });

  it('answers 413 to a body that is too large, declared or not, or once unpacked', async () => {
    const padded = (size) => Buffer.from(GRAPH_FILE.padEnd(size, '\n'));
    assert.equal((await post('/v1/solve', padded(BODY_LIMIT))).code, 200);
    for (const body of [
      padded(BODY_LIMIT + 1),
      Readable.from([padded(5 * BODY_LIMIT)]),
      gzipSync(padded(BODY_LIMIT + 1)),
    ]) {
      const { code, json } = await post('/v1/solve', body);
      assert.deepEqual([code, json.code], [413, 'too-large']);
    }
    for (const body of [Array(4).fill(CAFFEINE), toMgf(CAFFEINE).repeat(4)]) {
      assert.equal((await post('/v1/identify', body)).code, 413);
    }
  });

  it('answers 429 when full, and cancels the jobs of clients that leave', async () => {
    const controller = new AbortController();
    const endless = formatGraph(endlessGraph());
    const held = [1, 2].map(() => post('/v1/solve', endless, { signal: controller.signal }));
    await untilLoad(1, 1);
    const { code, headers } = await post('/v1/solve', GRAPH);
    assert.deepEqual([code, headers.get('retry-after')], [429, '1']);
    controller.abort();
    await Promise.allSettled(held);
    await untilLoad(0, 0);
    assert.equal((await post('/v1/solve', GRAPH)).code, 200);
  });

  it('frees the places of pipelined requests and of broken uploads', async () => {
    const endless = formatGraph(endlessGraph());
    const head = `POST /ft/v1/solve HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${endless.length}\r\n\r\n`;
    for (const last of [endless, '12']) {
      const socket = connect(server.app.server.address().port, '127.0.0.1');
      socket.write(head + endless + head + last);
      await untilLoad(1, last === endless ? 1 : 0);
      await until(async () => (await post('/v1/solve', '')).code === 429);
      socket.destroy();
      await untilLoad(0, 0);
    }
    for (const { code } of await Promise.all([1, 2].map(() => post('/v1/solve', GRAPH)))) assert.equal(code, 200);
  });

  it("counts requests in Prometheus' format", async () => {
    const read = async () => {
      const lines = (await (await get('/metrics')).text()).split('\n').filter((line) => line && !line.startsWith('#'));
      for (const line of lines) assert.match(line, /^[a-z_]+(\{(\w+="[^"]+",?)+\})? [\d.e-]+$/);
      return Object.fromEntries(lines.map((line) => line.split(' ')));
    };
    const before = await read();
    await post('/v1/solve', GRAPH);
    await post('/v1/solve', '');
    const after = await read();
    for (const name of [
      'fragtree_requests_total{route="solve",code="200"}',
      'fragtree_requests_total{route="solve",code="400"}',
      'fragtree_results_total{route="solve",status="optimal"}',
      'fragtree_request_duration_seconds_bucket{le="+Inf",route="solve"}',
    ]) {
      assert.equal(after[name] - (before[name] ?? 0), 1, name);
    }
  });

  it("keeps its metrics out of prom-client's global registry", async () => {
    assert.match(await (await get('/metrics')).text(), /^fragtree_threads 1$/m);
    assert.deepEqual(register.getMetricsAsArray(), []);
  });

  it('answers as its OpenAPI description says', async () => {
    const { servers, paths, components } = await (await get('/openapi.json')).json();
    assert.equal(servers[0].url, '/ft');
    const validator = fastify({ ajv: { customOptions: { strict: false, coerceTypes: false } } });
    for (const [path, { post: operation }] of Object.entries(paths).filter(([, item]) => item.post)) {
      for (const [side, { content }] of [
        ['in', operation.requestBody],
        ['out', operation.responses[200]],
      ]) {
        validator.post(
          `${path}/${side}`,
          { schema: { body: { ...content['application/json'].schema, components } } },
          async () => 'valid',
        );
      }
    }
    const verdict = async (url, body) => (await validator.inject({ method: 'POST', url, body })).body;
    for (const [path, body] of [
      ['/v1/solve', { graph: GRAPH }],
      ['/v1/identify', { spectra: [CAFFEINE], options: { top: 1 } }],
    ]) {
      assert.equal(await verdict(`${path}/in`, body), 'valid');
      assert.equal(await verdict(`${path}/out`, (await post(path, body)).json), 'valid');
      assert.notEqual(await verdict(`${path}/out`, body), 'valid');
    }
  });

  it("leaves the host's routes alone, and works with inject", async () => {
    const inject = async (url, body) => (await server.app.inject({ method: 'POST', url, body })).json();
    assert.deepEqual(await inject('/echo', { a: 1 }), { a: 1 });
    for (let round = 0; round < 5; round++) assert.equal((await inject('/ft/v1/solve', GRAPH)).weight, 5);
  });
});

describe('a server with a token and a time limit', () => {
  const { post, get } = useServer({ token: 'sesame', timeLimit: 0.2 });
  const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });

  it('needs the token for work and metrics, but not for health', async () => {
    for (const init of [{}, bearer('sesam'), bearer('sesame2'), bearer('')]) {
      const { code, headers } = await post('/v1/solve', GRAPH, init);
      assert.deepEqual([code, headers.get('www-authenticate')], [401, 'Bearer']);
      assert.equal((await post('/v1/identify', CAFFEINE, init)).code, 401);
      assert.equal((await get('/metrics', init)).status, 401);
    }
    assert.equal((await post('/v1/solve', GRAPH, bearer('sesame'))).code, 200);
    assert.equal((await get('/metrics', bearer('sesame'))).status, 200);
    assert.equal((await get('/health')).status, 200);
  });

  it('does not let a client lift the limit', async () => {
    const { json } = await post('/v1/solve?timeLimit=Infinity', formatGraph(endlessGraph()), bearer('sesame'));
    assert.equal(json.status, 'time-limit');
    const body = { spectra: [slowSpectrum(), CAFFEINE], options: SLOW_OPTIONS };
    const { results } = (await post('/v1/identify', body, bearer('sesame'))).json;
    assert.deepEqual(
      results.map(({ status }) => status),
      ['time-limit', 'time-limit'],
    );
  });

  it('does no work on the compounds that remain after the limit, and still reports those that are unreadable', async () => {
    const spectra = [slowSpectrum(), slowSpectrum(), CAFFEINE, { peaks: [], error: 'unreadable' }];
    const { results } = (await post('/v1/identify', { spectra, options: SLOW_OPTIONS }, bearer('sesame'))).json;
    assert.deepEqual(
      results.slice(1).map(({ id, status, peaks, stats }) => [id, status, peaks.length, stats.candidates]),
      [
        ['slow', 'time-limit', 0, 0],
        ['caffeine', 'time-limit', 0, 0],
        [null, 'error', 0, 0],
      ],
    );
  });
});
