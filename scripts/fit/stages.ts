// Fits a model from nothing. Each stage has random numbers of its own, so that a change to one leaves the others be.
import { ElementSlots } from '../../lib/chemistry/element-slots.js';
import { type Census, LEAST_FORMULAS, takeCensus } from '../../lib/fit/census.js';
import { improveClasses, type Molecule } from '../../lib/fit/classes.js';
import type { Example } from '../../lib/fit/example.js';
import { rounded } from '../../lib/fit/model-text.js';
import { Parameters } from '../../lib/fit/parameters.js';
import type { Sample } from '../../lib/fit/sample.js';
import { fitWeights } from '../../lib/fit/weights.js';
import { Random } from '../../lib/graph/generate/random.js';
import { settleModel } from '../../lib/identify/model/compile.js';
import type { WholeModel } from '../../lib/identify/model/scoring-model.js';
import { ROW_INPUTS, WHOLE_INPUTS } from '../../lib/identify/scoring/context-inputs.js';
import { analogueSamples } from './analogues.js';
import { fitConfidence, gatherOutcomes, type Outcome } from './confidence.js';
import { fitContext } from './context.js';
import { hashInputs, partOf, readFormulaLists, readSamples } from './data.js';
import { fitHints } from './hints.js';
import { fitIsotopes } from './isotopes.js';
import { gatherMolecules } from './molecules.js';
import { peptideSample } from './peptides.js';
import type { Plan } from './plan.js';
import { fitIonNetwork, fitMoleculePrior } from './priors.js';
import { RESTRAINT, startingModel, TEXTBOOK_LOSSES } from './start.js';
import { clusterSamples, disguise } from './variants.js';

/** Runs a stage, and may report on it. */
export type Runner = <T>(name: string, stage: () => T | Promise<T>) => Promise<T>;
type Prior = Pick<WholeModel, 'classes' | 'hints'>;

/** The classes as they would be had no list and no library held these formulas. */
function classesWithout(
  formulas: ReadonlySet<string>,
  molecules: readonly Molecule[],
  { classes }: WholeModel,
  plan: Plan,
): WholeModel['classes'] {
  const slots = ElementSlots.of([]);
  const others = molecules.filter(({ counts }) => !formulas.has(slots.format(counts, 0)));
  let refitted = classes;
  for (let round = 0; round < plan.classes.refits; round++) refitted = improveClasses(refitted, others);
  return refitted;
}

function censusOf(measured: readonly Sample[], all: readonly Sample[]): Census {
  const counted = takeCensus(measured);
  const textbook = TEXTBOOK_LOSSES.map((loss): [string, number] => [loss, LEAST_FORMULAS]);
  return { ...counted, losses: new Map([...textbook, ...counted.losses]), adducts: takeCensus(all).adducts };
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

/** The folds' weights and tables are averaged, and their networks vote. */
function average(folds: readonly WholeModel[]): Pick<WholeModel, 'weights' | 'tables' | 'context'> {
  const mapValues = <T, U>(object: Readonly<Record<string, T>>, map: (value: T, key: string) => U): Record<string, U> =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
  const tablesOf = ({ tables }: WholeModel): Readonly<Record<string, Readonly<Record<string, number>>>> => tables;
  const [first] = folds;
  return {
    weights: mapValues(first.weights, (list, name) =>
      list.map((_, at) => mean(folds.map(({ weights }) => weights[name][at]))),
    ),
    tables: mapValues(first.tables, (table, name) =>
      mapValues(table, (_, key) => mean(folds.map((fold) => tablesOf(fold)[name][key]))),
    ) as WholeModel['tables'],
    context: { ...first.context, networks: folds.flatMap(({ context }) => context.networks) },
  };
}

/**
 * Every spectrum is scored as if its compound were new: by a prior that was fitted without its formula, so that the
 * weights learn how far to trust one. Likewise the confidence learns from folds that have not seen the spectrum.
 */
export async function fitModel(folder: string, plan: Plan, seed: number, run: Runner): Promise<WholeModel> {
  const randomFor = (stage: number, fold = 0): Random => new Random(1000 * seed + 20 * stage + fold);
  const foldOf = ({ origin }: Sample): number => partOf(origin, plan.folds);
  const eachFold = async <T>(name: string, stage: (fold: number) => T | Promise<T>): Promise<T[]> => {
    const results: T[] = [];
    for (let fold = 0; fold < plan.folds; fold++) results.push(await run(`${name} ${fold + 1}`, () => stage(fold)));
    return results;
  };

  const blank = settleModel(startingModel()).source;
  const measured = await run('spectra', () => readSamples(folder, { model: blank }));
  const molecules = gatherMolecules(readFormulaLists(folder), measured, plan.molecules, randomFor(1));
  const { classes, molecule } = await run('prior', () => fitMoleculePrior(molecules, plan, randomFor(2)));
  const [cation, anion] = await run('ions', () =>
    (['+', '-'] as const).map((sign) => fitIonNetwork(measured, sign, plan.ionNetworks, randomFor(3))),
  );
  const isotopes = await run('isotopes', () => fitIsotopes(measured, blank));
  const start = {
    ...blank,
    classes,
    isotopes,
    networks: { molecule, cation, anion },
    tables: { ...blank.tables, losses: {} },
  };

  const random = randomFor(4);
  const peptides = Array.from({ length: plan.spectra.peptides }, () => peptideSample(2 * plan.spectra.weight, random));
  const analogues = analogueSamples(measured, plan.spectra.analogues, plan.spectra.weight, random);
  const samples = [...measured, ...peptides, ...clusterSamples(measured, random), ...analogues];
  const priorWithout = (fold: number): Prior => {
    const unseen = new Set(measured.filter((sample) => foldOf(sample) === fold).map(({ formula }) => formula));
    const model = settleModel({
      ...start,
      classes: unseen.size > 0 ? classesWithout(unseen, molecules, start, plan) : classes,
    }).source;
    const seen = [...measured, ...peptides].filter((sample) => foldOf(sample) !== fold);
    return { classes: model.classes, hints: fitHints(seen, model, plan.hints, randomFor(5, fold)) };
  };
  const priors = await eachFold('hints', priorWithout);
  const wholePrior = await run('hints of all', () => priorWithout(plan.folds));

  const census = censusOf(measured, samples);
  let examples: Promise<Example[]> | undefined;
  const findExamples = (): Promise<Example[]> => {
    const own = randomFor(6);
    return fitWeights(new Parameters(start, census, RESTRAINT), {
      ...plan.weights,
      samples,
      disguise: (sample) => disguise(sample, measured, start, own),
      changesFor: (sample) => priors[foldOf(sample)],
      withContext: true,
      random: own,
    });
  };
  const folds = await eachFold('weights', async (fold): Promise<WholeModel> => {
    examples ??= run('rivals', findExamples);
    const seen = (await examples).filter(({ sample }) => foldOf(sample) !== fold);
    const parameters = new Parameters(start, census, RESTRAINT);
    const network = fitContext(parameters, seen, samples.length, plan.context, randomFor(7, fold));
    const context = {
      wholeInputs: WHOLE_INPUTS,
      rowInputs: ROW_INPUTS,
      units: plan.context.units,
      networks: [network],
    };
    return { ...parameters.model(), ...priors[fold], context };
  });
  examples = undefined;

  const outcomes = await eachFold('outcomes', (fold): Promise<Outcome[]> => {
    const unseen = measured.filter((sample) => foldOf(sample) === fold);
    return gatherOutcomes(unseen, folds[fold], randomFor(8, fold));
  });
  const confidence = await run('confidence', () =>
    fitConfidence(outcomes.flat(), start.confidence, plan.confidence, randomFor(9)),
  );
  return rounded({
    ...start,
    classes: wholePrior.classes,
    // They are most of the file, and need no more.
    hints: rounded(wholePrior.hints, 2),
    ...average(folds),
    confidence,
    fittedOn: { seed, files: hashInputs(folder) },
  });
}
