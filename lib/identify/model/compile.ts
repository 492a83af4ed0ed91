// Turns the option `model` into a compiled model, once.
import { CompiledModel } from './compiled.js';
import { changedModel, SHIPPED_MODEL } from './model.js';
import type { WholeModel } from './scoring-model.js';

/** By objects that nobody will change. */
const settled = new WeakMap<object, CompiledModel>();
let last: { readonly changes: unknown; readonly model: CompiledModel } | undefined;

/** The option that stands for this model from now on, at no cost, is its `source`. */
export function settleModel(source: WholeModel): CompiledModel {
  const model = settled.get(source) ?? new CompiledModel(source);
  settled.set(source, model);
  return model;
}

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  if (Array.isArray(a) || Array.isArray(b)) {
    return (
      Array.isArray(a) &&
      Array.isArray(b) &&
      a.length === b.length &&
      a.every((item, at) => item === b[at] || isSame(item, b[at]))
    );
  }
  const keys = Object.keys(a) as (keyof typeof a)[];
  return keys.length === Object.keys(b).length && keys.every((key) => key in b && isSame(a[key], b[key]));
}

/**
 * A caller may change an object in place between calls, so one that is not settled is checked against a copy of the
 * last, number by number. Throws an OptionError that names the first wrong parameter.
 */
export function compileModel(changes?: unknown): CompiledModel {
  if (changes === undefined) return settleModel(SHIPPED_MODEL);
  const known = settled.get(changes as object);
  if (known !== undefined) return known;
  if (last === undefined || !isSame(last.changes, changes)) {
    last = { model: settleModel(structuredClone(changedModel(changes))), changes: structuredClone(changes) };
  }
  return last.model;
}

/** The same options, with a model that every later step finds at once. */
export function withSettledModel<Options extends { readonly model?: unknown }>(options: Options): Options {
  return options.model === undefined ? options : { ...options, model: compileModel(options.model).source };
}
