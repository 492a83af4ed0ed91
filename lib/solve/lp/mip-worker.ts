import { parentPort } from 'node:worker_threads';
import type { CallbackData, Highs, ModelData } from 'highs';
import type { InstanceArrays } from '../../engine/instance.js';
import { FragtreeError } from '../../support/errors.js';
import { classicRows } from './classic-model.js';
import { withModel } from './highs.js';
import { SparseLines } from './sparse.js';

export interface MipJob extends Pick<InstanceArrays, 'color' | 'colorCount' | 'firstOut' | 'head' | 'weight'> {
  /** What the weights are multiplied by for HiGHS. Bounds come back in the weights' own scale. */
  readonly scale: number;
}

export type MipEvent =
  | { readonly kind: 'solution'; readonly values: Float64Array }
  | { readonly kind: 'bound'; readonly bound: number }
  | { readonly kind: 'end'; readonly isTooLarge: boolean };

function post(event: MipEvent): void {
  parentPort?.postMessage(event);
}

function buildModel(job: MipJob, highs: Highs): ModelData {
  const numCols = job.head.length;
  const lines = new SparseLines();
  const rowUpper: number[] = [];
  for (const { plus, minus, most } of classicRows(job)) {
    for (const edge of plus) lines.add(edge, 1);
    for (const edge of minus) lines.add(edge, -1);
    lines.endLine();
    rowUpper.push(most);
  }
  return {
    numCols,
    numRows: lines.lineCount,
    colCost: job.weight.map((weight) => -weight * job.scale),
    colLower: new Float64Array(numCols),
    colUpper: new Float64Array(numCols).fill(1),
    rowLower: lines.filled(-Infinity),
    rowUpper,
    matrix: lines.asRows(numCols),
    integrality: new Int32Array(numCols).fill(highs.constants.variableType.integer),
  };
}

function solve(job: MipJob): Promise<void> {
  let lowest = Infinity;
  const postBound = (dualBound: number | undefined): undefined => {
    const bound = -(dualBound ?? NaN) / job.scale;
    if (!(bound < lowest && Number.isFinite(bound))) return;
    lowest = bound;
    post({ kind: 'bound', bound });
  };
  const postSolution = (values: CallbackData['mip_solution']): undefined => {
    if (values !== undefined) post({ kind: 'solution', values });
  };
  return withModel((guard, highs) =>
    guard((model) => {
      const { callbackType, modelStatus } = highs.constants;
      model.passModel(buildModel(job, highs));
      model.options.set({ mip_rel_gap: 0, mip_abs_gap: 0 });
      const result = model.run({
        [callbackType.mipImprovingSolution]: ({ data }) => postSolution(data.mip_solution),
        [callbackType.mipInterrupt]: ({ data }) => postBound(data.mip_dual_bound),
      });
      if (result.modelStatus !== modelStatus.optimal) return;
      postSolution(model.getSolution().colValue);
      postBound(Number(model.info.get('mip_dual_bound')));
    }),
  );
}

parentPort?.on('message', (job: MipJob) => {
  solve(job).then(
    () => post({ kind: 'end', isTooLarge: false }),
    (error: unknown) => post({ kind: 'end', isTooLarge: error instanceof FragtreeError && error.code === 'too-large' }),
  );
});
