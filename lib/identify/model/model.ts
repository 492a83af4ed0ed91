import { badOption, checkChoice } from '../../support/check.js';
import { BLOCKS } from './all-terms.js';
import { checkModel, checkObject } from './check-model.js';
import { baseOf } from './earlier-versions.js';
import shipped from './parameters.json' with { type: 'json' };
import { FIRST_INPUTS, MODEL_VERSION, type WholeModel } from './scoring-model.js';

export type { ModelChanges, ScoringModel } from './scoring-model.js';

/** A term that is newer than the file has its starting weights. */
export const SHIPPED_MODEL: WholeModel = {
  ...shipped,
  weights: { ...Object.fromEntries(BLOCKS.map(({ name, start }) => [name, start])), ...shipped.weights },
};

/** A copy of the shipped parameters, to change and pass as the option `model`. */
export function defaultModel(): WholeModel {
  return structuredClone(SHIPPED_MODEL);
}

/** The shipped model with a caller's changes. Throws an OptionError that names the first wrong parameter. */
export function changedModel(changes: unknown): WholeModel {
  const sections = checkObject('model', changes);
  const { version = 1 } = sections;
  if (!Number.isInteger(version) || Number(version) < 1 || Number(version) > MODEL_VERSION) {
    throw badOption('model.version', `1 to ${MODEL_VERSION} (a later one needs a later fragtree)`, version);
  }
  const model: Record<string, unknown> = { ...baseOf(sections, SHIPPED_MODEL), fittedOn: {} };
  for (const [section, change] of Object.entries(sections)) {
    checkChoice('a key of model', section, Object.keys(SHIPPED_MODEL));
    if (section === 'version') continue;
    const before = model[section];
    if (section === 'fittedOn' || typeof before !== 'object' || Array.isArray(before)) {
      model[section] = change;
      continue;
    }
    const entries = checkObject(`model.${section}`, change);
    for (const key of Object.keys(entries)) {
      if (!Object.hasOwn(before as object, key))
        throw badOption(`model.${section}`, 'only keys of the shipped model', key);
    }
    const implied = section === 'confidence' && entries.network !== undefined && { inputs: FIRST_INPUTS };
    model[section] = { ...before, ...implied, ...entries };
  }
  checkModel(model as unknown as WholeModel);
  return model as unknown as WholeModel;
}
