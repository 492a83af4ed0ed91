// What each choice lacks of the precursor, by the model's table `differences`.
//
// An adduct first falls apart to its core, such as [M-H]- for [M+HCOO]-, which may leave no peak. So for a fragment of
// the core, the table should judge what it lacks of the core. The late rule makes that exchange.
import { coreMz, hasCore } from '../../chemistry/adduct-families.js';
import { subtract, WORDS } from '../../engine/formula-rows.js';
import { CoreLosses } from '../scoring/core-losses.js';
import type { LateRule, Scene, Term } from '../scoring/term.js';
import { FIXED, list } from '../scoring/weights.js';
import { onePpm } from '../spectrum/tolerance.js';

/** A factor on the table, and no addend: so it cannot be fitted with the others. */
const EXCHANGE = list('adductEvidence.core', ['share'], { share: 1 }, FIXED);

/** The most that the exchange adds for an adduct whose core lies at this m/z. */
function boundAt(coreMz: number, share: number, { conditions, precursor, mz, vertices }: Scene): number {
  const { losses, weights, differenceOffset } = conditions.model;
  const { errors, firstRoot, first, emphasis } = vertices;
  const largestNear = (mass: number, slack: number, factor: number): number => {
    let largest = 0;
    for (
      let at = losses.firstFrom(mass - slack);
      at < losses.masses.length && losses.masses[at] <= mass + slack;
      at++
    ) {
      largest = Math.max(largest, factor * weights[differenceOffset + at]);
    }
    return largest;
  };
  const rootError = errors.subarray(firstRoot).reduce((most, error) => Math.max(most, Math.abs(error)), 0);
  return emphasis.reduce((bound, factor, peak) => {
    if (first[peak] === first[peak + 1]) return bound;
    const slack = rootError + conditions.fragmentPpm * onePpm(mz[peak]) + 1e-6;
    return (
      bound +
      factor * (largestNear(coreMz - mz[peak], slack, share) + largestNear(precursor.mz - mz[peak], slack, -share))
    );
  }, 0);
}

function exchange(scene: Scene): LateRule | undefined {
  const { conditions, candidates, vertices, precursor } = scene;
  const { adducts, model } = conditions;
  const share = model.weights[EXCHANGE.at.share];
  if (share === 0 || !adducts.some(hasCore)) return undefined;
  const bounds = adducts.map((adduct) => (hasCore(adduct) ? boundAt(coreMz(precursor.mz, adduct), share, scene) : 0));
  const cores = new CoreLosses(scene);
  const lost = new Int32Array(WORDS);
  return {
    bound: (candidate) => bounds[candidates.adductOf[candidate]],
    add(tally, candidate, chosen): void {
      if (!hasCore(adducts[candidates.adductOf[candidate]])) return;
      for (const fragment of chosen) {
        if (!cores.subtract(candidate, fragment)) continue;
        const factor = share * vertices.emphasis[vertices.peakOf[fragment]];
        subtract(vertices.words, vertices.firstRoot + candidates.rootOf[candidate], fragment, lost);
        const ofCore = model.losses.find(cores.words, 0);
        const ofIon = model.losses.find(lost, 0);
        if (ofCore >= 0) tally.add(model.differenceOffset + ofCore, factor);
        if (ofIon >= 0) tally.add(model.differenceOffset + ofIon, -factor);
      }
    },
  };
}

export const commonDifference: Term = {
  name: 'commonDifference',
  weights: [EXCHANGE],
  difference: { listed: (tally, place, { model }) => tally.add(model.differenceOffset + place) },
  late: exchange,
};
