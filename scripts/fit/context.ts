// Fits a network of the term `context` together with the weights, so that the true formula outscores its rivals.
import { chemistryEngine } from '../../lib/engine/chemistry.js';
import { placesOf, type SetShape } from '../../lib/engine/set-network.js';
import { Adam } from '../../lib/fit/adam.js';
import type { Example } from '../../lib/fit/example.js';
import { type Addition, addGradient, rankingLoss } from '../../lib/fit/objective.js';
import type { Parameters } from '../../lib/fit/parameters.js';
import { BATCH, inBatches } from '../../lib/fit/weights.js';
import type { Random } from '../../lib/graph/generate/random.js';
import { shapeOf } from '../../lib/identify/model/context-network.js';
import { MOST_ROWS, ROW_INPUTS, WHOLE_INPUTS } from '../../lib/identify/scoring/context-inputs.js';
import { CONTEXT, squash } from '../../lib/identify/terms/context.js';

export interface ContextPlan {
  readonly units: readonly number[];
  readonly epochs: number;
  readonly rate: number;
  readonly networkRate: number;
  /** The share of the steps without the network. They keep the other terms sharp, and with them the search's bounds. */
  readonly without: number;
  /** Per batch. */
  readonly decay: number;
  /**
   * Most spectra are easy, and would teach nothing. So a second loss of this weight has the network rank with only a
   * part of the other terms to help it.
   */
  readonly unaided: { readonly weight: number; readonly part: number };
}

/** Smaller slopes are not worth a pass back through the network. */
const NEGLIGIBLE = 2e-3;

export class ContextTrainer {
  readonly shape: SetShape;
  readonly weights: Float64Array;
  readonly adam: Adam;
  /** Of the last example. */
  unaidedLoss = 0;
  private readonly inputs = new Float64Array(WHOLE_INPUTS.length + MOST_ROWS * ROW_INPUTS.length);
  private readonly kernels = chemistryEngine();

  constructor(
    private readonly plan: ContextPlan,
    private readonly range: number,
    random: Random,
  ) {
    this.shape = shapeOf({ wholeInputs: WHOLE_INPUTS, rowInputs: ROW_INPUTS, units: plan.units });
    const { secondBias, output, end } = placesOf(this.shape);
    const deviationAt = (at: number): number => (at < secondBias ? 0.1 : at < output ? 0.17 : 0.03);
    this.weights = new Float64Array(end).map((_, at) => deviationAt(at) * random.normal());
    this.adam = new Adam(this.weights);
  }

  additionTo({ rivals, sample }: Example): Addition {
    const { shape, weights, inputs, kernels, range } = this;
    const { weight, part } = this.plan.unaided;
    const load = (rival: number): number => {
      inputs.set(rivals[rival].context);
      return (rivals[rival].context.length - shape.wholeInputs) / shape.rowInputs;
    };
    const values = rivals.map(
      ({ context }, rival) => context.length && squash(kernels.judgeSet(shape, weights, inputs, load(rival))),
    );
    let unaided: readonly number[] = [];
    return {
      scores: (others) => {
        const scores = others.map((score, rival) => part * score + range * values[rival]);
        ({ loss: this.unaidedLoss, slopes: unaided } = rankingLoss(scores, weight * sample.weight));
        return values.map((value) => range * value);
      },
      learn: (slopes) => {
        for (const [rival, value] of values.entries()) {
          const slope = (slopes[rival] + unaided[rival]) * range * value * (1 - value);
          if (Math.abs(slope) > NEGLIGIBLE)
            kernels.addSetGradient(shape, weights, inputs, load(rival), slope, this.adam.gradient);
        }
      },
    };
  }
}

/** Moves the parameters, and returns the network. `spectra` is how many the examples come from. */
export function fitContext(
  parameters: Parameters,
  examples: readonly Example[],
  spectra: number,
  plan: ContextPlan,
  random: Random,
): number[] {
  const trainer = new ContextTrainer(plan, parameters.weights[CONTEXT.at.range], random);
  inBatches(
    examples,
    plan.epochs,
    random,
    (example) =>
      addGradient(
        example,
        parameters.weights,
        parameters.gradient,
        random.uniform() < plan.without ? undefined : trainer.additionTo(example),
      ),
    (rest) => {
      parameters.step(plan.rate * rest, BATCH / spectra);
      trainer.adam.step(plan.networkRate * rest, plan.decay);
    },
  );
  return [...trainer.weights];
}
