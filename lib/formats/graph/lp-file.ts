import type { EngineChoice } from '../../engine/engine.js';
import type { InstanceArrays } from '../../engine/instance.js';
import { loadEngine } from '../../engine/select.js';
import { checkGraph } from '../../graph/check-graph.js';
import type { Graph } from '../../graph/graph.js';
import { reduceInstance } from '../../reduce/run.js';
import { checkClassicSize, classicRows } from '../../solve/lp/classic-model.js';
import { badOption } from '../../support/check.js';
import { Stop } from '../../support/stop.js';

export interface ExportOptions {
  /** Reductions to run first: `none` (the default), `r1`, `r2`, `r3` or a script. */
  readonly reduce?: string;
  readonly engine?: EngineChoice;
}

/** About 300 MB of text, which still fits a string. */
const MOST_ENTRIES = 20_000_000;
/** Some solvers read no more than 255 characters of a line. */
const TERMS_PER_LINE = 5;
const CHUNK_CHARACTERS = 1 << 16;

/** Solvers refuse a model without variables. */
const ROOT_ALONE = 'Maximize\n weight: 0 nothing\nSubject To\n r0: nothing <= 0\nBinary\n nothing\nEnd\n';

function wrap(terms: readonly string[]): string {
  return terms.map((term, index) => (index > 0 && index % TERMS_PER_LINE === 0 ? `\n ${term}` : term)).join('');
}

function variableNames({ firstOut, head, inputVertex }: InstanceArrays): string[] {
  let tail = 0;
  return Array.from(head, (vertex, edge) => {
    while (firstOut[tail + 1] <= edge) tail++;
    return ` x_${inputVertex[tail]}_${inputVertex[vertex]}`;
  });
}

function* modelChunks(arrays: InstanceArrays): Generator<string> {
  const names = variableNames(arrays);
  const objective = Array.from(
    arrays.weight,
    (weight, edge) => ` ${weight < 0 ? '-' : '+'} ${Math.abs(weight)}${names[edge]}`,
  );
  let text = `Maximize\n weight:${wrap(objective)}\nSubject To\n`;
  let row = 0;
  for (const { plus, minus, most } of classicRows(arrays)) {
    const terms = [...plus.map((edge) => ` +${names[edge]}`), ...minus.map((edge) => ` -${names[edge]}`)];
    text += ` r${row++}:${wrap(terms)} <= ${most}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    yield text;
    text = '';
  }
  yield `${text}Binary\n${wrap(names)}\nEnd\n`;
}

/** The text of `exportIlp` piece by piece. */
export async function ilpChunks(graph: Graph, options: ExportOptions = {}): Promise<Iterable<string>> {
  checkGraph(graph);
  const { reduce = 'none' } = options;
  if (typeof reduce !== 'string') throw badOption('reduce', 'a schedule or a script', reduce);
  const engine = await loadEngine(options.engine);
  const instance = engine.load(graph);
  try {
    reduceInstance(engine, instance, reduce, new Stop());
    const arrays = instance.arrays();
    checkClassicSize(arrays, MOST_ENTRIES, 'Reduce the graph first, with r1 or r3.');
    return arrays.head.length === 0 ? [ROOT_ALONE] : modelChunks(arrays);
  } finally {
    instance.dispose();
  }
}

/**
 * The classic ILP of a graph in LP format, for CBC, Gurobi or CPLEX. The variable `x_u_v` is the edge from u to v, in
 * the caller's numbers.
 *
 * @throws LimitError if the model would have more than 20 million non-zeros.
 */
export async function exportIlp(graph: Graph, options: ExportOptions = {}): Promise<string> {
  return [...(await ilpChunks(graph, options))].join('');
}
