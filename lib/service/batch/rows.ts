// A result as the text that the command writes. It is made where the result is: copying a result between threads costs
// several times as much as formatting it, and copying text next to nothing.
import type { Compound, Run } from '../../formats/results/compound.js';
import type { SpectrumRecord } from '../../formats/spectra/read.js';
import type { IdentifyResult } from '../../identify/result.js';
import { bytesOfResult } from '../result-size.js';

/** A compound of a batch, with its place in the input, from 1. */
export interface Entry {
  readonly index: number;
  readonly spectrum: SpectrumRecord;
}

/** What to make of each result. */
export interface RowPlan {
  readonly run: Run;
  readonly format: 'text' | 'tsv' | 'json';
  readonly colors: boolean;
  readonly withReport: boolean;
  readonly withTrees: boolean;
  readonly withCompound: boolean;
  /** Only the result is wanted, as the rows' `compound`: with all of its trees, or with the first. */
  readonly only?: 'result' | 'first-tree';
}

/** Whether any but the best candidate's tree is written. */
export function needsTrees({ format, withReport, withTrees, withCompound, only }: RowPlan): boolean {
  return only ? only === 'result' : format === 'json' || withReport || withTrees || withCompound;
}

/** What the command itself reads of every result. Keep it small. */
export type Outline = Pick<IdentifyResult, 'status' | 'message' | 'warnings' | 'warningCodes'>;

export interface Rows {
  readonly outline: Outline;
  /** In the plan's format. */
  readonly results: string;
  readonly report?: string;
  readonly trees?: readonly (readonly [name: string, text: string])[];
  readonly compound?: Compound;
}

export type MakeRows = (entry: Entry, result: IdentifyResult) => Rows;

async function loadFormat({ format, run, colors }: RowPlan): Promise<(compound: Compound) => string> {
  if (format === 'text') {
    const { formatText } = await import('../../formats/results/terminal.js');
    return (compound) => formatText(compound, colors);
  }
  const write =
    format === 'tsv'
      ? (await import('../../formats/results/tsv.js')).formatTsv
      : (await import('../../formats/results/json-lines.js')).formatJsonLine;
  return (compound) => write(compound, run);
}

/** Loads only the writers that the plan needs. */
export async function loadWriters(plan: RowPlan): Promise<MakeRows> {
  const format = await loadFormat(plan);
  const report = plan.withReport ? await import('../../formats/report/report.js') : undefined;
  const trees = plan.withTrees ? await import('../../formats/results/tree-files.js') : undefined;
  return ({ index, spectrum }, result) => {
    const compound = { index, name: spectrum.name ?? null, featureId: spectrum.featureId ?? null, result };
    const { status, message, warnings, warningCodes } = result;
    return {
      outline: { status, message, warnings, warningCodes },
      results: plan.only ? '' : format(compound),
      report: report?.reportCompound(compound, plan.run),
      trees: trees && [...trees.treeFiles(compound, plan.run)],
      compound: plan.withCompound ? compound : undefined,
    };
  };
}

/** Roughly the memory that rows take. */
export function bytesOfRows({ results, report = '', trees = [], compound }: Rows): number {
  const characters = trees.reduce((sum, [, text]) => sum + text.length, results.length + report.length);
  return 1024 + 2 * characters + (compound ? bytesOfResult(compound.result) : 0);
}
