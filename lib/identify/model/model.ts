import { badOption, checkChoice } from '../../support/check.js';
import { checkModel, checkObject } from './check-model.js';
import { baseOfFirstVersion } from './first-version.js';
import shipped from './parameters.json' with { type: 'json' };
import type { WholeModel } from './scoring-model.js';

export type { ModelChanges, ScoringModel } from './scoring-model.js';

export const SHIPPED_MODEL: WholeModel = shipped;

/** A copy of the shipped parameters, to change and pass as the option `model`. */
export function defaultModel(): WholeModel {
  return structuredClone(SHIPPED_MODEL);
}

function baseOf(sections: Record<string, unknown>): WholeModel {
  const { version = 1 } = sections;
  if (version === 1) return baseOfFirstVersion(sections, SHIPPED_MODEL);
  if (version === SHIPPED_MODEL.version) return SHIPPED_MODEL;
  throw badOption('model.version', `1 or ${SHIPPED_MODEL.version} (a later one needs a later fragtree)`, version);
}

/** The shipped model with a caller's changes. Throws an OptionError that names the first wrong parameter. */
export function changedModel(changes: unknown): WholeModel {
  const sections = checkObject('model', changes);
  const model: Record<string, unknown> = { ...baseOf(sections) };
  for (const [section, change] of Object.entries(sections)) {
    checkChoice('a key of model', section, Object.keys(SHIPPED_MODEL));
    if (section === 'version') continue;
    const before = model[section];
    if (typeof before !== 'object' || Array.isArray(before)) {
      model[section] = change;
      continue;
    }
    const entries = checkObject(`model.${section}`, change);
    for (const key of Object.keys(entries)) {
      if (!Object.hasOwn(before as object, key))
        throw badOption(`model.${section}`, 'only keys of the shipped model', key);
    }
    model[section] = { ...before, ...entries };
  }
  checkModel(model as unknown as WholeModel);
  return model as unknown as WholeModel;
}
