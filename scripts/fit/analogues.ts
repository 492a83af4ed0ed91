// Spectra of compounds that no list has, made from those of real ones.
import { type Adduct, ionMz, parseAdduct } from '../../lib/chemistry/adduct.js';
import { ElementSlots } from '../../lib/chemistry/element-slots.js';
import { addFormulas, type Formula, formatFormula, formulaMass, parseFormula } from '../../lib/chemistry/formula.js';
import { SLOTS } from '../../lib/engine/chemistry-kernels.js';
import type { Sample } from '../../lib/fit/sample.js';
import type { Random } from '../../lib/graph/generate/random.js';
import { onePpm } from '../../lib/identify/spectrum/tolerance.js';

function inPlaceOfHydrogen(groups: string): Formula[] {
  return groups.split(' ').map((group) => addFormulas(parseFormula(group) as Formula, { H: -1 }));
}

/** What an enzyme adds, and a chemist; the common ones several times. Halogens on everything would teach to expect them. */
const NATURAL_GROUPS = inPlaceOfHydrogen('CH3 CH3 CH3 C2H5 OH OH OH OCH3 OCH3 COCH3 C5H9 OCOCH3');
const SYNTHETIC_GROUPS = inPlaceOfHydrogen(
  'CH3 CH3 CH3 C2H5 C3H7 OH OCH3 OCH3 NH2 F F Cl CF3 CN COCH3 CONH2 C6H5 C5H4N C4H8NO SO2CH3',
);
const MOST_GROUPS = 3;
const LEAST_FRAGMENTS = 4;
const MATCH_PPM = 22;

function holds(whole: Formula, part: Formula): boolean {
  return Object.entries(part).every(([symbol, count]) => whole[symbol] >= count);
}

/** A group sits on one fragment. Most fragments that contain that one have it too, and so do some large others. */
function toAnalogue(sample: Sample, { charge }: Adduct, random: Random): Sample {
  const slots = ElementSlots.of([]);
  const fragments = Array.from({ length: (sample.tree.length / SLOTS - 1) / 2 }, (_, edge) =>
    slots.formula(sample.tree, 2 * edge + 2),
  );
  const shifts = fragments.map(() => 0);
  let formula = parseFormula(sample.formula) as Formula;
  const { C = 0, H = 0, N = 0, O = 0, F = 0, Cl = 0 } = formula;
  const groups = F + Cl > 0 || (N >= 2 && O <= N && H < 1.5 * C) ? SYNTHETIC_GROUPS : NATURAL_GROUPS;
  let shift = 0;
  for (let count = 1 + random.below(MOST_GROUPS); count > 0 && formula.H > 4; count--) {
    const [group, site] = [groups[random.below(groups.length)], fragments[random.below(fragments.length)]];
    formula = addFormulas(formula, group);
    shift += formulaMass(group);
    for (const [place, fragment] of fragments.entries()) {
      const chance = holds(fragment, site) ? 0.85 : (formulaMass(fragment) / sample.calculatedMz) ** 3;
      if (fragment.H > 2 && fragment.C > 2 && random.uniform() < chance) shifts[place] += formulaMass(group);
    }
  }
  const masses = fragments.map((fragment) => ionMz(fragment, charge));
  const move = (mz: number): number => {
    if (mz > sample.calculatedMz - 0.5) return mz + shift;
    return mz + (shifts[masses.findIndex((mass) => Math.abs(mass - mz) < MATCH_PPM * onePpm(mz))] ?? 0);
  };
  const { spectrum } = sample;
  const peaks = spectrum.peaks.map(({ mz, intensity }) => ({ mz: move(mz), intensity }));
  return {
    ...sample,
    formula: formatFormula(formula),
    calculatedMz: sample.calculatedMz + shift,
    spectrum: {
      ...spectrum,
      peaks,
      precursorMz: (spectrum.precursorMz as number) + shift,
      ms1: undefined,
      statedFormula: undefined,
    },
    tree: new Uint8Array(),
  };
}

/** About `share` times as many as there are samples. */
export function analogueSamples(samples: readonly Sample[], share: number, weight: number, random: Random): Sample[] {
  return samples.flatMap((sample) => {
    const adduct = parseAdduct(sample.adduct).adduct as Adduct;
    const isFit = adduct.molecules === 1 && adduct.charges === 1 && sample.tree.length > 2 * LEAST_FRAGMENTS * SLOTS;
    return isFit && random.uniform() < share
      ? { ...toAnalogue(sample, adduct, random), weight: weight * sample.weight }
      : [];
  });
}
