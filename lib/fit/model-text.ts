import type { ScoringModel } from '../identify/model/model.js';

const DECIMALS = 3;

/** A model, or a part of one, as its file will hold it. */
export function rounded<Model>(model: Model, decimals = DECIMALS): Model {
  return JSON.parse(JSON.stringify(model), (_, value: unknown) =>
    typeof value === 'number' ? Number(value.toFixed(decimals)) + 0 : value,
  );
}

/** JSON with a line for each list or table, so that files can be compared. */
export function formatModel(model: ScoringModel): string {
  const format = (value: unknown, depth: number): string => {
    const isNested =
      typeof value === 'object' && value !== null && Object.values(value).some((part) => typeof part === 'object');
    if (!isNested) return JSON.stringify(value);
    const isList = Array.isArray(value);
    const lines = Object.entries(value).map(
      ([key, part]) => `${'  '.repeat(depth + 1)}${isList ? '' : `${JSON.stringify(key)}: `}${format(part, depth + 1)}`,
    );
    return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${'  '.repeat(depth)}${isList ? ']' : '}'}`;
  };
  return `${format(model, 0)}\n`;
}
