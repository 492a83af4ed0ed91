import { placesOf, type SetShape } from '../../engine/set-network.js';
import { ROW_INPUTS, WHOLE_INPUTS } from '../scoring/context-inputs.js';
import type { WholeModel } from './scoring-model.js';

export interface ContextNetwork {
  readonly shape: SetShape;
  readonly weights: Float64Array;
}

export function shapeOf({ wholeInputs, rowInputs, units }: Omit<WholeModel['context'], 'networks'>): SetShape {
  const [firstUnits, secondUnits, lastUnits] = units;
  return { wholeInputs: wholeInputs.length, rowInputs: rowInputs.length, firstUnits, secondUnits, lastUnits };
}

/** The stored networks, arranged for today's inputs: they read those that they name, and give the others no weight. */
export function compileContext(stored: WholeModel['context']): ContextNetwork | undefined {
  if (stored.networks.length === 0) return undefined;
  const shape = shapeOf({ ...stored, wholeInputs: WHOLE_INPUTS, rowInputs: ROW_INPUTS });
  const [from, to] = [placesOf(shapeOf(stored)), placesOf(shape)];
  const weights = new Float64Array(stored.networks.length * to.end);
  for (const [member, network] of stored.networks.entries()) {
    const copy = (start: number, count: number, target: number): void =>
      weights.set(network.slice(start, start + count), member * to.end + target);
    const copyByName = (
      part: keyof typeof from,
      names: readonly string[],
      today: readonly string[],
      units: number,
    ): void => {
      for (const [row, name] of names.entries())
        copy(from[part] + row * units, units, to[part] + today.indexOf(name) * units);
    };
    copy(0, from.wholeToFirst, 0);
    copyByName('wholeToFirst', stored.wholeInputs, WHOLE_INPUTS, shape.firstUnits);
    copyByName('rowToFirst', stored.rowInputs, ROW_INPUTS, shape.firstUnits);
    copy(from.secondBias, from.wholeToLast - from.secondBias, to.secondBias);
    copyByName('wholeToLast', stored.wholeInputs, WHOLE_INPUTS, shape.lastUnits);
    copy(from.secondToLast, from.end - from.secondToLast, to.secondToLast);
  }
  return { shape, weights };
}
