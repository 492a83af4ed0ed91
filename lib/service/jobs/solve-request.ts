import type { EngineName } from '../../engine/engine.js';
import { parseGraph } from '../../formats/graph/parse-graph.js';
import { createGraph, type GraphInput } from '../../graph/create-graph.js';
import type { Graph } from '../../graph/graph.js';
import { checkSolveOptions } from '../../solve/options.js';
import { badOption } from '../../support/check.js';
import { Stop } from '../../support/stop.js';
import {
  type Answer,
  BODY,
  chooseEngine,
  createAnswer,
  type Document,
  openDocument,
  type RequestJob,
} from '../http/document.js';
import { checkNames, isRecord, readOptions, SOLVE_PARAMETERS } from '../http/parameters.js';
import type { JobContext } from '../threads/host.js';
import { solveOrRank } from './solve-or-rank.js';

const GRAPH_FIELDS = ['colors', 'from', 'to', 'weights', 'root', 'colorCount', 'knownOptimum', 'rootScore'];

/** A file, `{ graph, options }` whose graph is arrays or a file's text, or the arrays alone. */
function readRequest(document: Document, engine: EngineName): { graph: Graph; options?: unknown } {
  if ('file' in document) return { graph: parseGraph(document.file, { ...BODY, engine }) };
  if (!isRecord(document.json)) throw badOption('the body', 'an object', document.json);
  const { options, ...rest } = document.json;
  checkNames('field', document.json, ['options', ...('graph' in rest ? ['graph'] : GRAPH_FIELDS)]);
  const graph = 'graph' in rest ? rest.graph : rest;
  if (typeof graph === 'string') return { graph: parseGraph(graph, { file: 'graph', engine }), options };
  return { graph: createGraph(graph as GraphInput), options };
}

export async function run(job: RequestJob, context: JobContext): Promise<Answer> {
  const allowed = new Stop(job.limits.timeLimit);
  const document = await openDocument(job);
  const request = readRequest(document, job.engine);
  const options = readOptions(SOLVE_PARAMETERS, document, request.options);
  checkSolveOptions(options);
  const stop = new Stop(Math.min(options.timeLimit ?? Infinity, allowed.secondsLeft()), context.cancel);
  const result = await solveOrRank(request.graph, { ...options, engine: chooseEngine(job, options.engine) }, stop);
  return createAnswer(JSON.stringify(result), [result.status], context);
}
