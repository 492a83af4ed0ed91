import { VERSION } from '../../support/version.js';
import type { Limits } from './options.js';
import { IDENTIFY_PARAMETERS, type Parameter, SOLVE_PARAMETERS } from './parameters.js';

type Schema = Readonly<Record<string, unknown>>;

const number = { type: 'number' };
const integer = { type: 'integer' };
const string = { type: 'string' };
const nullable = (type: string): Schema => ({ type: [type, 'null'] });
const choice = (...values: string[]): Schema => ({ type: 'string', enum: values });
const list = (items: Schema): Schema => ({ type: 'array', items });
const ref = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });

function record(required: Schema, optional: Schema = {}): Schema {
  return { type: 'object', required: Object.keys(required), properties: { ...required, ...optional } };
}

const EDGES = list(record({ from: integer, to: integer, weight: number }));
/** JSON has null for a weight or bound of −Infinity: there is no such tree. */
const SOLVED = {
  status: choice('optimal', 'time-limit', 'below-min-weight', 'within-gap', 'heuristic', 'infeasible'),
  upperBound: nullable('number'),
  engine: choice('native', 'ts'),
  stats: { type: 'object' },
};

const SCHEMAS = {
  Graph: record(
    { colors: list(integer), from: list(integer), to: list(integer), weights: list(number) },
    { root: integer },
  ),
  SolveResult: record({ ...SOLVED, weight: nullable('number'), edges: EDGES }),
  BestTreesResult: record({ ...SOLVED, trees: list(record({ weight: number, edges: EDGES })) }),
  Peak: record({ mz: number, intensity: number }),
  Spectrum: record(
    { precursorMz: number, peaks: list(ref('Peak')) },
    {
      id: string,
      ms1: list(ref('Peak')),
      adduct: string,
      polarity: choice('positive', 'negative'),
      charge: integer,
      possibleCharges: list(integer),
      instrument: string,
      retentionTime: number,
    },
  ),
  TreeNode: record({
    parent: nullable('integer'),
    formula: string,
    mz: number,
    massErrorPpm: number,
    loss: nullable('string'),
    score: number,
  }),
  Candidate: record(
    {
      rank: integer,
      formula: string,
      adduct: string,
      score: number,
      confidence: nullable('number'),
      massErrorPpm: number,
      explainedPeaks: integer,
      explainedIntensity: nullable('number'),
      tree: list(ref('TreeNode')),
    },
    { charge: integer, known: list(string), links: list({ type: 'object' }) },
  ),
  IdentifyResult: record(
    {
      id: nullable('string'),
      precursorMz: nullable('number'),
      status: choice('optimal', 'time-limit', 'no-candidates', 'error'),
      message: nullable('string'),
      warnings: list(string),
      warningCodes: list(string),
      candidates: list(ref('Candidate')),
    },
    { molecule: nullable('string') },
  ),
  Molecule: record({
    name: string,
    formula: string,
    confidence: nullable('number'),
    retentionTime: nullable('number'),
    adducts: list(string),
    known: list(string),
    compounds: list(integer),
    intensities: list(nullable('number')),
  }),
  Error: record({ code: string, message: string }, { line: integer }),
};

function response(description: string, schema: Schema, type = 'application/json'): Schema {
  return { description, content: { [type]: { schema } } };
}

interface Operation {
  readonly operationId: string;
  readonly summary: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly input: Schema;
  readonly file: string;
  readonly output: Schema;
}

function describeOperation(
  { operationId, summary, parameters, input, file, output }: Operation,
  limits: Limits,
): Schema {
  const options = { type: 'object', properties: parameters, additionalProperties: false };
  const inQuery = Object.entries(parameters).filter(([, { type }]) => type !== 'object');
  const content = {
    'application/json': { schema: record(input, { options }) },
    'application/octet-stream': {
      schema: { type: 'string', format: 'binary', description: `${file}, gzipped or not.` },
    },
    'multipart/form-data': {
      schema: record({ file: { type: 'string', format: 'binary', description: file } }, { ...parameters, options }),
    },
  };
  const responses = {
    200: response(`The answer. After ${limits.timeLimit} s it is the best so far, with the status time-limit.`, output),
    400: response('The input or an option is wrong; the message says why.', ref('Error')),
    401: response('The bearer token is missing or wrong.', ref('Error')),
    413: response(`The body is past ${limits.bodyLimit} bytes, or its content past another limit.`, ref('Error')),
    415: response(
      'The Content-Type header is malformed, or the Content-Encoding is not gzip, deflate or br.',
      ref('Error'),
    ),
    429: response('The queue is full. Try again after Retry-After seconds.', ref('Error')),
  };
  const query = inQuery.map(([name, { description, ...schema }]) => ({ name, in: 'query', description, schema }));
  return { post: { operationId, summary, parameters: query, requestBody: { required: true, content }, responses } };
}

const SOLVE: Operation = {
  operationId: 'solve',
  summary: 'Find a maximum colorful subtree, or with count the best few',
  parameters: SOLVE_PARAMETERS,
  input: { graph: ref('Graph') },
  file: 'A graph file',
  output: { oneOf: [ref('SolveResult'), ref('BestTreesResult')] },
};

const IDENTIFY: Operation = {
  operationId: 'identify',
  summary: 'Rank the molecular formulas of spectra, each with its fragmentation tree',
  parameters: IDENTIFY_PARAMETERS,
  input: { spectra: list(ref('Spectrum')) },
  file: 'A spectrum file, such as MGF, MSP or mzML',
  output: record(
    { results: list(ref('IdentifyResult')) },
    { molecules: list(ref('Molecule')), files: list(string), warnings: list(string) },
  ),
};

/** The OpenAPI description of a server with these limits, mounted under `prefix`. */
export function describeApi(limits: Limits, prefix: string, needsToken: boolean): Schema {
  const health = response('The server is up.', record({ status: string, version: string, engine: string }));
  const metrics = response("Metrics in Prometheus' text format.", string, 'text/plain');
  return {
    openapi: '3.1.0',
    info: { title: 'fragtree', version: VERSION, license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: prefix || '/' }],
    security: needsToken ? [{ bearer: [] }] : [],
    paths: {
      '/v1/solve': describeOperation(SOLVE, limits),
      '/v1/identify': describeOperation(IDENTIFY, limits),
      '/health': { get: { operationId: 'health', security: [], responses: { 200: health } } },
      '/metrics': { get: { operationId: 'metrics', responses: { 200: metrics } } },
    },
    components: { schemas: SCHEMAS, securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
  };
}
