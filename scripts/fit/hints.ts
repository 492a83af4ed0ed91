// Fits the hints: they make the true formula as likely as they can under the classes, given its mass and its spectrum.
// Unlike a ranking, this learns from every spectrum, however easy.
import { type Formula, parseFormula } from '../../lib/chemistry/formula.js';
import { Adam } from '../../lib/fit/adam.js';
import { takeCensus } from '../../lib/fit/census.js';
import { toMolecule } from '../../lib/fit/classes.js';
import type { Sample } from '../../lib/fit/sample.js';
import { BATCH, inBatches } from '../../lib/fit/weights.js';
import type { Random } from '../../lib/graph/generate/random.js';
import { ClassHints, HINT_TABLES, type Matches } from '../../lib/identify/model/class-hints.js';
import { ClassMixture } from '../../lib/identify/model/class-mixture.js';
import type { WholeModel } from '../../lib/identify/model/scoring-model.js';
import { prepare } from '../../lib/identify/prepared/prepare.js';

export interface HintPlan {
  readonly size: number;
  /** An ion or a loss has a vector if so many formulas show it. */
  readonly leastFormulas: number;
  readonly epochs: number;
  readonly rate: number;
  readonly decay: number;
  /** The share of the matches that each step leaves out. */
  readonly dropped: number;
}

export interface HintExample {
  readonly weight: number;
  readonly matches: Matches;
  /** Per class: its share at the molecule's mass, and given the molecule. */
  readonly before: Float64Array;
  readonly after: Float64Array;
}

export function hintExamples(samples: readonly Sample[], model: WholeModel, hints: ClassHints): HintExample[] {
  const mixture = new ClassMixture(model.classes);
  return samples.flatMap(({ formula, spectrum, weight }) => {
    const molecule = toMolecule(parseFormula(formula) as Formula, 1);
    if (molecule === undefined) return [];
    const before = mixture.sharesAt(molecule.mass);
    const joint = before.slice();
    const total = mixture.weigh(joint, molecule.counts, 0, molecule.unsaturation);
    return {
      weight,
      matches: hints.match(prepare(spectrum, { model })),
      before,
      after: joint.map((share) => share / total),
    };
  });
}

/** Returns −ln of the factor that the hints give the molecule, and adds `weight` times its gradient. */
export function addHintGradient(
  { weight, matches, before, after }: HintExample,
  hints: ClassHints,
  ofVectors: Float64Array,
  ofClasses: Float64Array,
): number {
  const { size, classes } = hints;
  const spectrum = hints.spectrumVector(matches);
  const factors = hints.logFactors(spectrum).map(Math.exp);
  const [all, own] = [before, after].map((shares) => factors.reduce((sum, factor, at) => sum + factor * shares[at], 0));
  const slopes = new Array<number>(size).fill(0);
  for (let column = 0; column < factors.length; column++) {
    const slope = weight * factors[column] * (before[column] / all - after[column] / own);
    for (let at = 0; at < size; at++) {
      ofClasses[column * size + at] += slope * spectrum[at];
      slopes[at] += slope * classes[column * size + at];
    }
  }
  for (const [match, row] of matches.rows.entries()) {
    for (let at = 0; at < size; at++) ofVectors[row * size + at] += matches.factors[match] * slopes[at];
  }
  return Math.log(all / own);
}

export function fitHints(
  samples: readonly Sample[],
  model: WholeModel,
  plan: HintPlan,
  random: Random,
): WholeModel['hints'] {
  const census = takeCensus(samples, plan.leastFormulas);
  const zeros = new Array<number>(plan.size).fill(0);
  const [cations, anions, losses] = [census.cations, census.anions, census.differences].map((counts) =>
    Object.fromEntries([...counts.keys()].map((key) => [key, zeros])),
  );
  const classes = model.classes.map(() => zeros.map(() => 0.3 * random.normal()));
  const hints = new ClassHints({ polarities: [zeros, zeros], cations, anions, losses, classes });
  const examples = hintExamples(samples, model, hints);
  const optimisers = [new Adam(hints.vectors), new Adam(hints.classes)];
  const thinned = ({ rows, factors }: Matches): Matches => ({
    rows,
    factors: factors.map((factor) => (random.uniform() < plan.dropped ? 0 : factor / (1 - plan.dropped))),
  });
  const [ofVectors, ofClasses] = optimisers.map(({ gradient }) => gradient);
  inBatches(
    examples,
    plan.epochs,
    random,
    (example) => addHintGradient({ ...example, matches: thinned(example.matches) }, hints, ofVectors, ofClasses),
    (rest) => {
      for (const adam of optimisers) adam.step(plan.rate * rest, (plan.decay * BATCH) / examples.length);
    },
  );
  const vectorAt = (values: Float64Array, row: number): number[] => [
    ...values.subarray(row * plan.size, (row + 1) * plan.size),
  ];
  const tables = hints.tables.map(({ keys, offset }) =>
    Object.fromEntries(keys.map((key, place) => [key, vectorAt(hints.vectors, offset + place)])),
  );
  return {
    polarities: [0, 1].map((row) => vectorAt(hints.vectors, row)),
    ...(Object.fromEntries(HINT_TABLES.map((name, place) => [name, tables[place]])) as Record<
      (typeof HINT_TABLES)[number],
      (typeof tables)[0]
    >),
    classes: classes.map((_, row) => vectorAt(hints.classes, row)),
  };
}
