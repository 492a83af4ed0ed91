// What a program can see of a build of the package, as lists of names. The same code describes a release, for the
// fixtures, and today's build, for the tests.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fastify } from 'fastify';
import { CAFFEINE, toMgf } from '../service/support/inputs.js';

const COMMANDS = ['identify', 'solve', 'reduce', 'export', 'generate', 'serve', 'worker'];
const GRAPH = { colors: [0, 1, 1, 2], from: [0, 0, 1, 2], to: [1, 2, 3, 3], weights: [2, -1, 0.5, 4] };
/** With a peak that nothing explains. */
export const SPECTRUM = { ...CAFFEINE, peaks: [...CAFFEINE.peaks, { mz: 77.77, intensity: 30 }] };
const SPECTRA = toMgf(SPECTRUM) + toMgf({ ...CAFFEINE, id: 'bad', adduct: '[M+Xyz]+' });

export function importFrom(root, file) {
  return import(pathToFileURL(resolve(root, 'dist', file)).href);
}

export function runCommand(root, args, cwd = '.') {
  return spawnSync(process.execPath, [resolve(root, 'dist/cli/main.js'), ...args], { cwd, encoding: 'utf8' }).stdout;
}

/** Each key as a path, with the type of its value unless that is null: `candidates[].score: number`. */
function keysOf(value, path = '') {
  if (value === null || value === undefined) return [];
  if (ArrayBuffer.isView(value)) return [`${path}: ${value.constructor.name}`];
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => {
    const keys = keysOf(item, `${path}.${key}`);
    return item === undefined ? [] : [`${path}.${key}`, ...keys];
  });
}

const keysOfLines = (text) =>
  keysOf(
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
const headerOf = (text) => text.split('\n')[0].split('\t');

/** Each flag in each spelling, whether it takes a value, and its choices. */
function flagsOf(help) {
  return help
    .split(/\n(?= {2}-)/)
    .slice(1)
    .flatMap((entry) => {
      const [, names, value = ''] = /^ {2}(-[\w-]+(?:, -[\w-]+)?)( <)?/.exec(entry);
      const choices = /choices:\s+((?:"[^"]+",?\s*)+)/.exec(entry)?.[1].match(/[\w-]+/g) ?? [];
      return names
        .split(', ')
        .flatMap((name) => [value ? `${name} VALUE` : name, ...choices.map((choice) => `${name} ${choice}`)]);
    });
}

async function describeLibrary(root) {
  const library = await importFrom(root, 'index.js');
  const graph = library.createGraph(GRAPH);
  const records = [];
  for await (const record of library.readSpectra(Buffer.from(SPECTRA))) records.push(record);
  const pool = library.createPool({ threads: 1 });
  return {
    exports: keysOf({ ...library }),
    'exports of fragtree/server': keysOf({ ...(await importFrom(root, 'server.js')) }),
    'declared names': [...readFileSync(join(root, 'dist/index.d.ts'), 'utf8').matchAll(/\{(.*?)\}/gs)].flatMap(
      ([, names]) => names.match(/\w+(?=\s*(,|$))/g),
    ),
    createGraph: keysOf(graph),
    solve: keysOf([await library.solve(graph), await library.solve(graph, { method: 'cuts' })]),
    reduce: keysOf(await library.reduce(graph)),
    readSpectra: keysOf(records),
    identify: keysOf(await library.identify(SPECTRUM)),
    fragmentationGraph: keysOf(library.fragmentationGraph(SPECTRUM, { formula: 'C8H10N4O2' })),
    decompose: keysOf(library.decompose(194.0804)),
    createPool: keysOf(pool),
    InputError: keysOf({ ...new library.InputError('reason', { file: 'file', line: 1 }) }),
  };
}

async function describeServer(root) {
  const app = fastify().register((await importFrom(root, 'server.js')).default, { threads: 1 });
  const post = async (url, body) => keysOf((await app.inject({ method: 'POST', url, body })).json());
  try {
    const { paths } = (await app.inject('/openapi.json')).json();
    const operations = Object.entries(paths).flatMap(([path, item]) =>
      Object.entries(item).map(([method, operation]) => [`${method} ${path}`, operation]),
    );
    return {
      routes: operations.flatMap(([route, { parameters = [] }]) => [
        route,
        ...parameters.map(({ name }) => `${route}?${name}`),
      ]),
      'POST /v1/solve': await post('/v1/solve', { graph: GRAPH }),
      'POST /v1/identify': await post('/v1/identify', { spectrum: SPECTRUM }),
      'a refused request': await post('/v1/solve', '1\nx\n'),
      'GET /health': keysOf((await app.inject('/health')).json()),
      'GET /metrics': (await app.inject('/metrics')).body.match(/(?<=^# TYPE ).*/gm),
    };
  } finally {
    await app.close();
  }
}

function describeCommand(root, folder) {
  const run = (...args) => runCommand(root, args, folder);
  const filesIn = (name) => readdirSync(join(folder, name));
  const read = (name, end) =>
    readFileSync(
      join(
        folder,
        name,
        filesIn(name).find((file) => file.endsWith(end)),
      ),
      'utf8',
    );
  writeFileSync(join(folder, 'in.mgf'), SPECTRA);
  run('generate', '--colors', '8', '-o', 'graph.txt');
  const json = run('identify', 'in.mgf', '--format', 'json');
  const tsv = run('identify', 'in.mgf', '--format', 'tsv', '--top', '1', '--trees', 'trees', '--graphs', 'graphs');
  const names = {
    ...Object.fromEntries(COMMANDS.map((command) => [`flags of ${command}`, flagsOf(run(command, '--help'))])),
    'identify --format json': [...keysOfLines(json), /"schemaVersion":\d+/.exec(json)[0]],
    'solve --format json': keysOfLines(run('solve', 'graph.txt', 'missing.txt', '--format', 'json', '--threads', '1')),
    'files of --trees and --graphs': [...filesIn('trees'), ...filesIn('graphs')],
    'a JSON file of --trees': keysOf(JSON.parse(read('trees', '.json'))),
  };
  const columns = {
    'identify --format tsv': headerOf(tsv),
    'the vertices of --graphs': headerOf(read('graphs', '.tsv')),
  };
  return { names, columns };
}

/** `names` are sets; `columns` are in their order. */
export async function describeSurface(root) {
  const folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
  try {
    const { names, columns } = describeCommand(root, folder);
    const all = Object.entries({ ...(await describeLibrary(root)), ...(await describeServer(root)), ...names });
    return { names: Object.fromEntries(all.map(([topic, list]) => [topic, [...new Set(list)].sort()])), columns };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
