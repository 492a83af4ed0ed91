import { type Adduct, adductsOf, ionMz, moleculeMass, parseAdductList } from '../../chemistry/adduct.js';
import { formulaMass } from '../../chemistry/formula.js';
import { BR, C, CL, F, H, I, N, O, P, S, SLOTS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation } from '../../engine/ts/chemistry/formula.js';
import type { Vertices } from '../graph/fragments.js';
import { FAMILY, type FamilyBlocks, PARTNERS } from '../model/layout.js';
import { strongestNear } from '../spectrum/peak-lists.js';
import { onePpm } from '../spectrum/tolerance.js';
import { traitsOf } from './adduct-families.js';
import { CoreTerms } from './core-terms.js';
import { evidenceOf } from './ion-terms.js';
import type { Tally } from './tally.js';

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
/** The first two weights for fragments concern those that are no part of the core. */
const OUTSIDE_WEIGHTS = 2;

/** The evidence for one adduct: from the kind of molecule, from the peaks and MS1, and from a candidate's fragments. */
export class AdductTerms {
  private readonly blocks: FamilyBlocks[];
  /** Absent if the core is the whole ion. */
  private readonly core: CoreTerms | undefined;
  private readonly peakFactors: number[];
  private readonly partners: number;
  private readonly logMass: number;
  private readonly sharesHope: number = 0;

  constructor(
    private readonly vertices: Vertices,
    gains: Float64Array,
    private readonly intensities: Float64Array,
    readonly adduct: Adduct,
  ) {
    const { families, core, carrierMz } = traitsOf(adduct);
    const mass = moleculeMass(vertices.precursor.mz, adduct);
    this.blocks = families.map((family) => FAMILY[family]);
    this.core = core !== adduct.change || adduct.molecules > 1 ? new CoreTerms(vertices, gains, adduct) : undefined;
    this.peakFactors = this.readPeaks(carrierMz);
    this.partners = this.countPartners(mass);
    this.logMass = Math.log(Math.max(mass, 50) / 400);
    const { weights } = vertices.conditions.model;
    for (let place = this.core ? 0 : OUTSIDE_WEIGHTS; place < this.blocks[0].fragments.size; place++) {
      this.sharesHope += Math.max(
        0,
        this.blocks.reduce((sum, { fragments }) => sum + weights[fragments.start + place], 0),
      );
    }
  }

  /** What holds for all candidates with this adduct. */
  addSpectrum(tally: Tally): void {
    const { model, adducts } = this.vertices.conditions;
    if (adducts.length > 1) tally.add(model.placeOfAdduct(this.adduct));
    for (const { peaks } of this.blocks) tally.addAll(peaks, this.peakFactors);
    tally.add(PARTNERS.start, this.partners);
  }

  /** Sugars and lipids take Na, NH4 or formate, and amines a proton. */
  addMolecule(tally: Tally, molecules: Uint8Array, row: number): void {
    const at = row * SLOTS;
    const carbons = molecules[at + C];
    const hydrogens = molecules[at + H];
    const nitrogens = molecules[at + N];
    const oxygens = molecules[at + O];
    const unsaturation = doubledUnsaturation(molecules, at, this.vertices.bonds);
    for (let family = 0; family < this.blocks.length; family++) {
      const { start } = this.blocks[family].molecule;
      if (nitrogens === 0) tally.add(start);
      tally.add(start + 1, Math.sqrt(nitrogens) - 1);
      if (oxygens === 0) tally.add(start + 2);
      tally.add(start + 3, Math.sqrt(oxygens) / 2 - 1);
      tally.add(start + 4, 2 * Math.min(oxygens / (carbons + 1), 1) - 0.5);
      tally.add(start + 5, Math.min(hydrogens / (carbons + 1), 2.5) - 1.3);
      tally.add(start + 6, Math.min(unsaturation / (carbons + 1), 2) - 0.8);
      tally.add(start + 7, this.logMass);
      if (molecules[at + P] > 0) tally.add(start + (nitrogens > 0 ? 8 : 9));
      if (molecules[at + S] > 0) tally.add(start + 10);
      if (molecules[at + F] + molecules[at + CL] + molecules[at + BR] + molecules[at + I] > 0) tally.add(start + 11);
      if (carbons >= 18 && hydrogens >= 1.65 * carbons) tally.add(start + 12);
    }
  }

  /** By their share of the intensity: fragments that keep some of the adduct, that have lost all N, and radicals. */
  addFragments(tally: Tally, molecules: Uint8Array, row: number, root: number, chosen: readonly number[]): void {
    if (chosen.length === 0) return;
    const { formulas, peakOf, bonds } = this.vertices;
    let total = 0;
    let outside = 0;
    let withoutNitrogen = 0;
    let radicals = 0;
    for (const fragment of chosen) {
      const intensity = this.intensities[peakOf[fragment]];
      total += intensity;
      if (this.core && !this.core.add(tally, molecules, row, root, fragment)) outside += intensity;
      if (formulas[fragment * SLOTS + N] === 0) withoutNitrogen += intensity;
      if (doubledUnsaturation(formulas, fragment * SLOTS, bonds) % 2 === 0) radicals += intensity;
    }
    const evidence = evidenceOf(chosen.length);
    const hasNitrogen = molecules[row * SLOTS + N] > 0 || this.adduct.change.N > 0;
    for (const { fragments } of this.blocks) {
      if (outside > 0) tally.add(fragments.start, evidence);
      tally.add(fragments.start + 1, (evidence * outside) / total);
      if (hasNitrogen) tally.add(fragments.start + 2, (evidence * withoutNitrogen) / total);
      tally.add(fragments.start + 3, (evidence * radicals) / total);
    }
  }

  /** The most that `addFragments` adds for so many fragments. */
  fragmentHope(explained: number): number {
    return this.sharesHope * evidenceOf(explained) + (this.core?.hope ?? 0);
  }

  private readPeaks(carrierMz: number): number[] {
    const { conditions, prepared, peaks, mz } = this.vertices;
    const heightAt = (at: number): number => {
      const slack = conditions.fragmentPpm * onePpm(at);
      let height = 0;
      for (let peak = 0; peak < peaks.length; peak++) {
        if (Math.abs(mz[peak] - at) <= slack) height = Math.max(height, this.intensities[peak]);
      }
      return height;
    };
    const survivor = prepared.precursor === null ? 0 : Math.sqrt(prepared.all[prepared.precursor].relativeIntensity);
    const general = [Number(survivor > 0) - 0.7, survivor - 0.5, Math.log((peaks.length + 1) / 15) / 2];
    if (this.core === undefined) return general;
    const { coreMz } = this.core;
    let total = 0;
    let aboveCore = 0;
    for (let peak = 0; peak < peaks.length; peak++) {
      total += this.intensities[peak];
      if (mz[peak] > coreMz + 0.5) aboveCore += this.intensities[peak];
    }
    const core = heightAt(coreMz);
    const hasRest = heightAt(coreMz - (conditions.charge > 0 ? WATER : METHYLENE)) > 0;
    return [
      ...general,
      Number(core > 0),
      core,
      Number(hasRest),
      Number(heightAt(carrierMz) > 0),
      Math.sqrt(aboveCore / (total || 1)),
    ];
  }

  /** How many other usual ions of the molecule the MS1 scan shows. */
  private countPartners(mass: number): number {
    const { precursor, conditions } = this.vertices;
    const own = strongestNear(precursor.ms1, precursor.mz, precursor.tolerance);
    if (own === undefined) return 0;
    const isShown = (shift: number): boolean => {
      const mz = mass + shift;
      const peak = strongestNear(precursor.ms1, mz, PARTNER.ppm * onePpm(mz));
      return Math.abs(mz - own.mz) > 1.5 && peak !== undefined && peak.intensity >= PARTNER.leastHeight * own.intensity;
    };
    return Math.min(
      PARTNER_SHIFTS[conditions.charge > 0 ? 'positive' : 'negative'].filter(isShown).length,
      PARTNER.most,
    );
  }
}
