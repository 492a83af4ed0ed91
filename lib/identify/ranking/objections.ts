// Faults of a best candidate that are too rare for the confidence's network to learn. A formula with one of them is never
// more likely than not.
import { ELECTRON_MASS } from '../../chemistry/elements.js';
import { C, CL, N, O, P, S, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation } from '../../engine/formula-rows.js';
import type { Scene } from '../scoring/term.js';
import type { Entry } from '../trees/proof.js';
import { median } from './annotation.js';
import type { Candidate } from './candidate.js';
import type { ConfidenceInputs } from './confidence-inputs.js';

/** With so many peaks, one this tall, a formula needs this share of their intensity, or this much from its isotope pattern. */
const SUPPORT = { peaks: 2, height: 0.5, intensity: 0.03, isotopeScore: 3 };
/** Fewer than one right answer in 300 is past the first of these inputs. */
const SENSELESS = { oversaturated: 3.5, listedDifferences: -1 };
const MOST_SPARE_OXYGENS = 1;
/** So many fragments must be common under the other polarity, and their median error this near to two electrons, in Da. */
const OTHER_POLARITY = { fragments: 4, slack: 0.0003 };

/** It rests on its mass alone. But weak peaks beside a precursor that did not break are noise, and speak against nothing. */
function explainsNothing({ peaks }: Scene, { explainedIntensity, isotopeScore }: Candidate): boolean {
  if ((explainedIntensity ?? 1) >= SUPPORT.intensity || (isotopeScore ?? 0) >= SUPPORT.isotopeScore) return false;
  return peaks.length >= SUPPORT.peaks && peaks.some(({ relativeIntensity }) => relativeIntensity >= SUPPORT.height);
}

/** A carbon or a nitrogen holds one oxygen, and one more with a double bond; a nitrate has three, and heavier atoms four. */
function hasTooMuchOxygen({ candidates, slots }: Scene, { candidate }: Entry): boolean {
  const counts = candidates.molecules.subarray(candidate * SLOTS, (candidate + 1) * SLOTS);
  const doubleBonds = Math.max(doubledUnsaturation(counts, 0, slots.bonds), 0) / 2;
  const heavier = counts.subarray(CL).reduce((sum, count) => sum + count, counts[P] + counts[S]);
  const room = counts[C] + counts[N] + doubleBonds + Math.min(counts[N], doubleBonds) + 4 * heavier;
  return counts[O] > room + MOST_SPARE_OXYGENS;
}

/** The same atoms fit under either sign, but for the mass of two electrons. */
function fitsOtherPolarity({ conditions: { model, charge }, vertices }: Scene, { tree: { links } }: Entry): boolean {
  const fragments = Array.from(links).filter((_, place) => place % 2 === 1);
  const listed = (sign: number): number =>
    fragments.filter((fragment) => model.fragments(sign).find(vertices.words, fragment) >= 0).length;
  const error = median(fragments.map((fragment) => vertices.errors[fragment])) ?? 0;
  return (
    Math.abs(error - 2 * charge * ELECTRON_MASS) <= OTHER_POLARITY.slack &&
    listed(-charge) >= Math.max(listed(charge) + 1, OTHER_POLARITY.fragments)
  );
}

export function hasObjection(scene: Scene, entry: Entry, best: Candidate, inputs: ConfidenceInputs): boolean {
  // What the fragments lack of the precursor is no molecule.
  const isSenseless =
    inputs.oversaturated >= SENSELESS.oversaturated && inputs.listedDifferences <= SENSELESS.listedDifferences;
  return (
    isSenseless || explainsNothing(scene, best) || hasTooMuchOxygen(scene, entry) || fitsOtherPolarity(scene, entry)
  );
}
