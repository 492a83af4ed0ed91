// The evidence for an adduct: from the kind of molecule, from the peaks and MS1, and from a candidate's choices.
import { type Adduct, adductsOf, ionMz, moleculeMass, parseAdductList } from '../../chemistry/adduct.js';
import { coreMz, FAMILIES, hasCore, traitsOf } from '../../chemistry/adduct-families.js';
import { formulaMass } from '../../chemistry/formula.js';
import { BR, C, CL, F, H, I, N, O, P, S, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation } from '../../engine/formula-rows.js';
import { CoreLosses } from '../scoring/core-losses.js';
import { evidenceOf } from '../scoring/features.js';
import type { CandidateRule, LateRule, Scene, Term } from '../scoring/term.js';
import { FIXED, list } from '../scoring/weights.js';
import { strongestNear } from '../spectrum/peak-lists.js';
import { onePpm } from '../spectrum/tolerance.js';

const MOLECULE = 'noN n noO o oPerC hPerC ringsPerC mass pWithN pWithoutN s halogen lipid'.split(' ');
const PEAKS = ['hasSurvivor', 'survivor', 'crowding', 'hasCore', 'core', 'hasRest', 'hasCarrier', 'aboveCore'] as const;
const FAMILY = FAMILIES.map((name) => ({
  molecule: list(`adductEvidence.${name}.molecule`, MOLECULE),
  peaks: list(`adductEvidence.${name}.peaks`, PEAKS),
  fragments: list(`adductEvidence.${name}.fragments`, ['anyOutside', 'outside', 'withoutN', 'radicals']),
}));
/** Libraries hold too few whole MS1 scans to fit this. */
const PARTNERS = list('adductEvidence.partners', ['each'], { each: 1.5 }, FIXED);

/** The core cation of an adduct often survives only as this much less: water. Lipids with choline lose CH2 as anions. */
const WATER = formulaMass({ H: 2, O: 1 });
const METHYLENE = formulaMass({ C: 1, H: 2 });

function shiftsOf(adducts: string): number[] {
  return parseAdductList(adducts)
    .flatMap(adductsOf)
    .map(({ change, charge }) => ionMz(change, charge));
}

/** What the usual ions of a molecule weigh more than it. */
const PARTNER_SHIFTS = {
  positive: shiftsOf('[M+H]+, [M+Na]+, [M+K]+, [M+NH4]+, [M-H2O+H]+'),
  negative: shiftsOf('[M-H]-, [M+Cl]-, [M+HCOO]-, [M+CH3COO]-'),
};
const PARTNER = { leastHeight: 0.02, ppm: 8, most: 2 };

function familiesOf(adduct: Adduct): typeof FAMILY {
  return traitsOf(adduct).families.map((family) => FAMILY[FAMILIES.indexOf(family)]);
}

function readPeaks(adduct: Adduct, scene: Scene): Partial<Record<(typeof PEAKS)[number], number>> {
  const { conditions, merged, heights, mz, precursor } = scene;
  const survivor = merged.precursor === null ? 0 : Math.sqrt(merged.all[merged.precursor].relativeIntensity);
  const crowding = Math.log((scene.colorCount + 1) / 15) / 2;
  const general = { hasSurvivor: Number(survivor > 0) - 0.7, survivor: survivor - 0.5, crowding };
  if (!hasCore(adduct)) return general;
  const heightAt = (at: number): number =>
    Math.max(0, ...heights.filter((_, peak) => Math.abs(mz[peak] - at) <= conditions.fragmentPpm * onePpm(at)));
  const heightAbove = (at: number): number =>
    heights.reduce((sum, height, peak) => sum + (mz[peak] > at ? height : 0), 0);
  const core = coreMz(precursor.mz, adduct);
  return {
    ...general,
    hasCore: Number(heightAt(core) > 0),
    core: heightAt(core),
    hasRest: Number(heightAt(core - (conditions.charge > 0 ? WATER : METHYLENE)) > 0),
    hasCarrier: Number(heightAt(traitsOf(adduct).carrierMz) > 0),
    aboveCore: Math.sqrt(heightAbove(core + 0.5) / (heightAbove(0) || 1)),
  };
}

/** How many other usual ions of the molecule the MS1 scan shows. */
function countPartners(mass: number, { precursor, conditions }: Scene): number {
  const own = strongestNear(precursor.ms1, precursor.mz, precursor.tolerance);
  if (own === undefined) return 0;
  const isShown = (shift: number): boolean => {
    const mz = mass + shift;
    const peak = strongestNear(precursor.ms1, mz, PARTNER.ppm * onePpm(mz));
    return Math.abs(mz - own.mz) > 1.5 && peak !== undefined && peak.intensity >= PARTNER.leastHeight * own.intensity;
  };
  return Math.min(PARTNER_SHIFTS[conditions.charge > 0 ? 'positive' : 'negative'].filter(isShown).length, PARTNER.most);
}

/** Sugars and lipids take Na, NH4 or formate, and amines a proton. */
function early(scene: Scene): CandidateRule {
  const { molecules, adductOf } = scene.candidates;
  const adducts = scene.conditions.adducts.map((adduct) => {
    const mass = moleculeMass(scene.precursor.mz, adduct);
    const [families, read] = [familiesOf(adduct), readPeaks(adduct, scene)];
    const shown = families.flatMap(({ peaks }) =>
      PEAKS.map((name) => ({ at: peaks.at[name], factor: read[name] ?? 0 })),
    );
    shown.push({ at: PARTNERS.at.each, factor: countPartners(mass, scene) });
    return { families, shown: shown.filter(({ factor }) => factor !== 0), logMass: Math.log(Math.max(mass, 50) / 400) };
  });
  return (tally, candidate) => {
    const { families, shown, logMass } = adducts[adductOf[candidate]];
    for (const { at, factor } of shown) tally.add(at, factor);
    const row = candidate * SLOTS;
    const carbons = molecules[row + C];
    const hydrogens = molecules[row + H];
    const nitrogens = molecules[row + N];
    const oxygens = molecules[row + O];
    const unsaturation = doubledUnsaturation(molecules, row, scene.slots.bonds);
    for (const { molecule } of families) {
      const { at } = molecule;
      if (nitrogens === 0) tally.add(at.noN);
      tally.add(at.n, Math.sqrt(nitrogens) - 1);
      if (oxygens === 0) tally.add(at.noO);
      tally.add(at.o, Math.sqrt(oxygens) / 2 - 1);
      tally.add(at.oPerC, 2 * Math.min(oxygens / (carbons + 1), 1) - 0.5);
      tally.add(at.hPerC, Math.min(hydrogens / (carbons + 1), 2.5) - 1.3);
      tally.add(at.ringsPerC, Math.min(unsaturation / (carbons + 1), 2) - 0.8);
      tally.add(at.mass, logMass);
      if (molecules[row + P] > 0) tally.add(nitrogens > 0 ? at.pWithN : at.pWithoutN);
      if (molecules[row + S] > 0) tally.add(at.s);
      if (molecules[row + F] + molecules[row + CL] + molecules[row + BR] + molecules[row + I] > 0)
        tally.add(at.halogen);
      if (carbons >= 18 && hydrogens >= 1.65 * carbons) tally.add(at.lipid);
    }
  };
}

/** Never 0. Bit 0 is set for a fragment without N, and bit 1 for a radical: a branch on these could not be predicted. */
function kindOf(formulas: Uint8Array, fragment: number, bonds: Int32Array): number {
  const isRadical = doubledUnsaturation(formulas, fragment * SLOTS, bonds) % 2 === 0;
  return 4 + (isRadical ? 2 : 0) + (formulas[fragment * SLOTS + N] === 0 ? 1 : 0);
}

/** By their share of the heights: choices that keep some of the adduct, that have lost all N, and radicals. */
function late(scene: Scene): LateRule {
  const { molecules, adductOf } = scene.candidates;
  const { formulas, peakOf, bonds } = scene.vertices;
  const { heights } = scene;
  const { weights } = scene.conditions.model;
  const cores = new CoreLosses(scene);
  // Each is looked up when it is first needed.
  const kinds = new Uint8Array(peakOf.length);
  const adducts = scene.conditions.adducts.map((adduct) => {
    const families = familiesOf(adduct);
    const most = (name: keyof (typeof families)[0]['fragments']['at']): number =>
      Math.max(
        0,
        families.reduce((sum, { fragments }) => sum + weights[fragments.at[name]], 0),
      );
    const bound = most('withoutN') + most('radicals') + (hasCore(adduct) ? most('anyOutside') + most('outside') : 0);
    return { families, bound, canSplit: hasCore(adduct), bringsN: adduct.change.N > 0 };
  });
  return {
    bound: (candidate, choices) => adducts[adductOf[candidate]].bound * evidenceOf(choices),
    add(tally, candidate, chosen): void {
      const { families, canSplit, bringsN } = adducts[adductOf[candidate]];
      let total = 0;
      let outside = 0;
      let withoutN = 0;
      let radicals = 0;
      for (let at = 0; at < chosen.length; at++) {
        const fragment = chosen[at];
        const height = heights[peakOf[fragment]];
        total += height;
        if (canSplit && !cores.subtract(candidate, fragment)) outside += height;
        kinds[fragment] ||= kindOf(formulas, fragment, bonds);
        withoutN += height * (kinds[fragment] & 1);
        radicals += height * ((kinds[fragment] >> 1) & 1);
      }
      const evidence = evidenceOf(chosen.length);
      for (const { fragments } of families) {
        if (outside > 0) tally.add(fragments.at.anyOutside, evidence);
        tally.add(fragments.at.outside, (evidence * outside) / total);
        if (bringsN || molecules[candidate * SLOTS + N] > 0)
          tally.add(fragments.at.withoutN, (evidence * withoutN) / total);
        tally.add(fragments.at.radicals, (evidence * radicals) / total);
      }
    },
  };
}

export const adductEvidence: Term = {
  name: 'adductEvidence',
  weights: [...FAMILY.flatMap((blocks) => Object.values(blocks)), PARTNERS],
  early,
  late,
};
