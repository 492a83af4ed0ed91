// The stages of fitting a model from nothing. Each has a seed of its own, so that a change to one leaves the others be.
import { LEAST_FORMULAS, takeCensus } from '../../lib/fit/census.js';
import { Parameters } from '../../lib/fit/parameters.js';
import type { Sample } from '../../lib/fit/sample.js';
import { descend, fitWeights } from '../../lib/fit/weights.js';
import { Random } from '../../lib/graph/generate/random.js';
import type { WholeModel } from '../../lib/identify/model/scoring-model.js';
import { gatherOutcomes, type Outcome } from './confidence.js';
import { partOf, readFormulaLists } from './data.js';
import { fitIsotopes } from './isotopes.js';
import { gatherMolecules } from './molecules.js';
import { fitIonNetwork, fitMoleculePrior } from './priors.js';
import { RESTRAINT, TEXTBOOK_LOSSES } from './start.js';
import { clusterSamples, disguise } from './variants.js';

const RATE = 0.04;
const EPOCHS = 8;
const FOLDS = 3;
const FOLD_EPOCHS = 7;

export interface Ranking {
  readonly model: WholeModel;
  /** Each has not seen the spectra of one part of the formulas. */
  readonly folds: readonly WholeModel[];
}

export function withPrior(model: WholeModel, folder: string, samples: readonly Sample[]): WholeModel {
  const random = new Random(1);
  const { classes, molecule } = fitMoleculePrior(gatherMolecules(readFormulaLists(folder), samples, random), random);
  return { ...model, classes, networks: { ...model.networks, molecule } };
}

export async function withIonsAndIsotopes(model: WholeModel, samples: readonly Sample[]): Promise<WholeModel> {
  const random = new Random(2);
  const [cation, anion] = (['+', '-'] as const).map((sign) => fitIonNetwork(samples, sign, random));
  const isotopes = await fitIsotopes(samples, model);
  return { ...model, isotopes, networks: { ...model.networks, cation, anion } };
}

export function withClusters(samples: readonly Sample[]): Sample[] {
  return [...samples, ...clusterSamples(samples, new Random(3))];
}

export async function fitRanking(start: WholeModel, samples: readonly Sample[]): Promise<Ranking> {
  const random = new Random(4);
  const counted = takeCensus(samples);
  const textbook = TEXTBOOK_LOSSES.map((loss): [string, number] => [loss, LEAST_FORMULAS]);
  const census = { ...counted, losses: new Map([...textbook, ...counted.losses]) };
  const fresh = (): Parameters =>
    new Parameters({ ...start, tables: { ...start.tables, losses: {} } }, census, RESTRAINT);
  const training = {
    samples,
    disguise: (sample: Sample) => disguise(sample, samples, start, random),
    rate: RATE,
    epochs: EPOCHS,
    random,
  };
  const parameters = fresh();
  const examples = await fitWeights(parameters, training);
  const folds = Array.from({ length: FOLDS }, (_, fold) => {
    const partial = fresh();
    descend(
      partial,
      examples.filter(({ formula }) => partOf(formula, FOLDS) !== fold),
      FOLD_EPOCHS,
      training,
    );
    return partial.model();
  });
  return { model: parameters.model(), folds };
}

/** What the model of one fold makes of the spectra that it has not seen, and of decoys made from them. */
export async function rankUnseen({ folds }: Ranking, fold: number, samples: readonly Sample[]): Promise<Outcome[]> {
  const unseen = samples.filter(({ formula }) => partOf(formula, FOLDS) === fold);
  return gatherOutcomes(unseen, folds[fold], new Random(10 + fold));
}
