import { type Adduct, ionMz, isIntrinsic, moleculeMass } from './adduct.js';
import { type Formula, formatFormula } from './formula.js';

/** Of adducts that behave alike. One adduct may belong to several. */
export const FAMILIES = [
  'protonated',
  'deprotonated',
  'metal',
  'ammonium',
  'attachedAnion',
  'halide',
  'formate',
  'acetate',
  'loss',
  'cation',
  'anion',
  'multimer',
] as const;
export type Family = (typeof FAMILIES)[number];

const METALS = ['Li', 'Na', 'K'];
const ANIONS: Readonly<Record<string, Family>> = {
  Cl: 'halide',
  Br: 'halide',
  I: 'halide',
  CHO2: 'formate',
  C2H3O2: 'acetate',
};

export interface AdductTraits {
  readonly families: readonly Family[];
  /** What the core ion has more than one molecule. The core is what is left when the adduct falls apart. */
  readonly core: Formula;
  /** The m/z of the charge's carrier on its own, such as formate; NaN if that is a proton. */
  readonly carrierMz: number;
}

function monomerFamilies(adduct: Adduct): Family[] {
  const { change, charge } = adduct;
  if (isIntrinsic(adduct)) return [charge > 0 ? 'cation' : 'anion'];
  const heavy = Object.keys(change).filter((symbol) => symbol !== 'H');
  const families: Family[] = heavy.some((symbol) => change[symbol] < 0) ? ['loss'] : [];
  if (METALS.some((symbol) => change[symbol] > 0)) return [...families, 'metal'];
  if (heavy.length === 0) return [charge > 0 ? 'protonated' : 'deprotonated'];
  if (families.length > 0) return families;
  // Solvents fall off as ammonia does.
  if (charge > 0) return ['ammonium'];
  const anion = ANIONS[formatFormula(change)];
  return anion ? ['attachedAnion', anion] : ['attachedAnion'];
}

function describe(adduct: Adduct): AdductTraits {
  const { molecules, change, charge } = adduct;
  const families = monomerFamilies(adduct);
  const isCarried = families.some(
    (family) => family === 'metal' || family === 'ammonium' || family === 'attachedAnion',
  );
  const keepsChange = !isCarried || (molecules > 1 && families.includes('metal'));
  return {
    families: molecules > 1 ? [...families, 'multimer'] : families,
    core: keepsChange ? change : { H: charge },
    carrierMz: isCarried ? ionMz(change, charge) : Number.NaN,
  };
}

/** Whether the adduct can fall apart at all. */
export function hasCore(adduct: Adduct): boolean {
  return traitsOf(adduct).core !== adduct.change || adduct.molecules > 1;
}

/** The m/z of the core of an ion at `mz`. */
export function coreMz(mz: number, adduct: Adduct): number {
  return moleculeMass(mz, adduct) + ionMz(traitsOf(adduct).core, adduct.charge);
}

const known = new WeakMap<Adduct, AdductTraits>();

export function traitsOf(adduct: Adduct): AdductTraits {
  let traits = known.get(adduct);
  if (traits === undefined) {
    traits = describe(adduct);
    known.set(adduct, traits);
  }
  return traits;
}
