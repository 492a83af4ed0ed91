// What formulas look like, before any spectrum is ranked.
import { SLOTS } from '../../lib/engine/chemistry-kernels.js';
import { fitClasses, type Molecule } from '../../lib/fit/classes.js';
import type { Sample } from '../../lib/fit/sample.js';
import type { Random } from '../../lib/graph/generate/random.js';
import { ClassMixture } from '../../lib/identify/model/class-mixture.js';
import { trainNetwork } from './network.js';
import { ionPool, moleculePool } from './pools.js';

const CLASSES = 256;
const CLASS_ROUNDS = 50;
const MOLECULE_PLAN = { rounds: 12, poolsPerRound: 8000, stepsPerRound: 1800 };
const ION_PLAN = { rounds: 8, poolsPerRound: 2500, stepsPerRound: 800 };

/** The classes, and the network that corrects them. */
export function fitMoleculePrior(
  molecules: readonly Molecule[],
  random: Random,
): { classes: number[][]; molecule: number[] } {
  const classes = fitClasses(molecules, CLASSES, CLASS_ROUNDS, random);
  const mixture = new ClassMixture(classes);
  const heaviest = molecules.reduce((most, { weight }) => Math.max(most, weight), 0);
  const pick = (): Molecule => {
    const molecule = molecules[random.below(molecules.length)];
    return random.uniform() * heaviest < molecule.weight ? molecule : pick();
  };
  return { classes, molecule: trainNetwork({ ...MOLECULE_PLAN, draw: () => moleculePool(pick(), mixture) }, random) };
}

/** The network for the fragments of one polarity, from the trees of the true formulas. */
export function fitIonNetwork(samples: readonly Sample[], sign: '+' | '-', random: Random): number[] {
  const ions: Uint8Array[] = [];
  for (const { tree } of samples.filter(({ adduct }) => adduct.endsWith(sign))) {
    for (let start = 2 * SLOTS; start < tree.length; start += 2 * SLOTS) ions.push(tree.subarray(start, start + SLOTS));
  }
  return trainNetwork({ ...ION_PLAN, draw: (weights) => ionPool(ions[random.below(ions.length)], weights) }, random);
}
