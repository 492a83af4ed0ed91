// What formulas look like, before any spectrum is ranked.
import { SLOTS } from '../../lib/engine/chemistry-kernels.js';
import { fitClasses, type Molecule } from '../../lib/fit/classes.js';
import type { Sample } from '../../lib/fit/sample.js';
import type { Random } from '../../lib/graph/generate/random.js';
import { ClassMixture } from '../../lib/identify/model/class-mixture.js';
import { type NetworkRounds, trainNetwork } from './network.js';
import type { Plan } from './plan.js';
import { ionPool, moleculePool } from './pools.js';

/** The classes, and the network that corrects them. */
export function fitMoleculePrior(
  molecules: readonly Molecule[],
  plan: Plan,
  random: Random,
): { classes: number[][]; molecule: number[] } {
  const classes = fitClasses(molecules, plan.classes.count, plan.classes.rounds, random);
  const mixture = new ClassMixture(classes);
  const heaviest = molecules.reduce((most, { weight }) => Math.max(most, weight), 0);
  const pick = (): Molecule => {
    const molecule = molecules[random.below(molecules.length)];
    return random.uniform() * heaviest < molecule.weight ? molecule : pick();
  };
  return {
    classes,
    molecule: trainNetwork({ ...plan.moleculeNetwork, draw: () => moleculePool(pick(), mixture) }, random),
  };
}

/** The network for the fragments of one polarity, from the trees of the true formulas. */
export function fitIonNetwork(
  samples: readonly Sample[],
  sign: '+' | '-',
  plan: NetworkRounds,
  random: Random,
): number[] {
  const ions: Uint8Array[] = [];
  for (const { tree } of samples.filter(({ adduct }) => adduct.endsWith(sign))) {
    for (let start = 2 * SLOTS; start < tree.length; start += 2 * SLOTS) ions.push(tree.subarray(start, start + SLOTS));
  }
  return trainNetwork({ ...plan, draw: (weights) => ionPool(ions[random.below(ions.length)], weights) }, random);
}
