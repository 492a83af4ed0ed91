import { CompiledModel } from '../../lib/identify/model/compiled.js';
import type { ScoringModel } from '../../lib/identify/model/model.js';
import { confidences, RIVALS } from '../../lib/identify/ranking/confidence.js';
import { scoreOf } from '../../lib/identify/ranking/scored-candidates.js';
import type { Sample } from './data.js';
import { search } from './search.js';

type Confidence = ScoringModel['confidence'];

interface Outcome {
  readonly scores: readonly number[];
  /** The answer's place among them, or −1. */
  readonly place: number;
}

function logLoss(outcomes: readonly Outcome[], confidence: Confidence): number {
  const losses = outcomes.map(({ scores, place }) => {
    const chances = confidences(scores, confidence);
    return -Math.log(chances[place] ?? 1 - chances.reduce((sum, chance) => sum + chance, 0));
  });
  return losses.reduce((sum, loss) => sum + loss, 0) / outcomes.length;
}

/** The parameters of the confidence under which the answers of unseen spectra are likeliest. */
export async function calibrate(
  unseen: readonly Sample[],
  source: ScoringModel,
  log: (line: string) => void,
): Promise<Confidence> {
  const model = new CompiledModel(source);
  const outcomes: Outcome[] = [];
  for (const sample of unseen) {
    const { best, truth } = await search(sample, model, RIVALS);
    outcomes.push({ scores: best.map(scoreOf), place: truth === undefined ? -1 : best.indexOf(truth) });
  }
  let best = { confidence: source.confidence, loss: Infinity };
  for (let twentieths = 12; twentieths <= 40; twentieths++) {
    for (const tail of [1, 2, 3, 4, 6, 8, 12, 16]) {
      for (const ceiling of [0.98, 0.99, 0.995, 0.998]) {
        const confidence = { temperature: twentieths / 20, tail, ceiling };
        const loss = logLoss(outcomes, confidence);
        if (loss < best.loss) best = { confidence, loss };
      }
    }
  }
  const rate = (top: number): string =>
    ((100 * outcomes.filter(({ place }) => place >= 0 && place < top).length) / outcomes.length).toFixed(1);
  log(
    `held out: ${unseen.length} spectra, top-1 ${rate(1)} %, top-5 ${rate(5)} %, log loss ${best.loss.toFixed(4)}, ${JSON.stringify(best.confidence)}`,
  );
  return best.confidence;
}
