import type { Engine } from '../../../lib/engine/engine.js';
import type { Support } from '../../../lib/engine/flow.js';
import type { Instance, InstanceArrays } from '../../../lib/engine/instance.js';
import { parseGraph } from '../../../lib/formats/graph/parse-graph.js';
import type { Graph } from '../../../lib/graph/graph.js';
import { reduceInstance } from '../../../lib/reduce/run.js';
import { Stop } from '../../../lib/support/stop.js';
import { plainRound } from '../../support/rounds.js';

const NO_STOP = new Stop();
const DUAL_ROUNDS = 4;
const SUPPORT_PARENTS = 3;

/** The seconds that each kernel took in one run, and what it computed, for the engines to be compared by. */
export class Sample {
  readonly seconds = new Map<string, number>();
  readonly answers: unknown[] = [];

  add(kernel: string, seconds: number): void {
    this.seconds.set(kernel, (this.seconds.get(kernel) ?? 0) + seconds);
  }

  time<T>(kernel: string, work: () => T): T {
    const start = performance.now();
    const result = work();
    this.add(kernel, (performance.now() - start) / 1000);
    return result;
  }
}

/** Stands in for a solution of the LP: each vertex shares its colour's unit evenly among its heaviest parents. */
function evenSupport({ color, colorCount, firstOut, head, weight }: InstanceArrays): Support {
  const tail = new Int32Array(head.length);
  for (let vertex = 0; vertex < color.length; vertex++) tail.fill(vertex, firstOut[vertex], firstOut[vertex + 1]);
  const intoVertex = new Int32Array(color.length);
  const intoColor = new Int32Array(colorCount);
  const byWeight = head.map((_, edge) => edge).sort((a, b) => weight[b] - weight[a]);
  const edges = byWeight.filter((edge) => ++intoVertex[head[edge]] <= SUPPORT_PARENTS).sort();
  for (const edge of edges) intoColor[color[head[edge]]]++;
  const capacity = Float64Array.from(edges, (edge) => 1 / intoColor[color[head[edge]]]);
  return { color, colorCount, from: edges.map((edge) => tail[edge]), to: edges.map((edge) => head[edge]), capacity };
}

function sampleDual(engine: Engine, instance: Instance, sample: Sample): void {
  const dual = sample.time('dual: start', () => engine.startDual(instance, NO_STOP));
  if (dual === undefined) return;
  const crew = engine.startCrew(() => 1);
  for (let count = 0; count < DUAL_ROUNDS; count++) {
    const round = plainRound(dual, count === 0 ? 0 : 8);
    const [{ bound, tree }] = sample.time('dual: rounds', () => crew.run([round], NO_STOP));
    sample.answers.push(bound, Array.from(tree));
  }
  crew.dispose();
  dual.dispose();
}

/** Runs every kernel of the solver on the input that it gets in real use. */
export function sampleKernels(engine: Engine, graph: Graph, text: Uint8Array): Sample {
  const sample = new Sample();
  sample.answers.push(sample.time('parse', () => parseGraph(text, { engine: engine.name })).weights);
  for (const script of ['r1 plain-slide-rule', 'r3']) {
    const instance = sample.time('load', () => engine.load(graph));
    for (const { name, seconds } of reduceInstance(engine, instance, script, NO_STOP).rules) sample.add(name, seconds);
    sample.answers.push(instance.arrays().inputEdge);
    if (script === 'r3') {
      const support = evenSupport(instance.arrays());
      sample.answers.push(sample.time('separate cuts', () => engine.separateCuts(support, 1e-6, NO_STOP)).members);
    } else {
      sampleDual(engine, instance, sample);
    }
    instance.dispose();
  }
  return sample;
}
