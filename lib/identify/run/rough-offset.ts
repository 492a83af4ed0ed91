// A run's mass offset at a glance. Below m/z 250, few formulas lie near any peak, so each light fragment can vote for
// the offsets that would give it one. The right formulas agree, and the wrong ones scatter. This needs no precursor and
// no tree, and so works however far these are outside the tolerance.

import { atomsMass } from '../../chemistry/adduct.js';
import { formulaMass } from '../../chemistry/formula.js';
import type { IdentifyOptions } from '../options.js';
import { recordedPolarity } from '../repair/polarity.js';
import { strongest } from '../spectrum/peak-lists.js';
import type { Peak, Spectrum } from '../spectrum/spectrum.js';
import { type Centre, findCentre, totalWeight, type Vote } from './centre.js';
import { EvenSample } from './even-sample.js';
import { unlessBroken } from './spectra.js';

/** The largest offset that is looked for, in ppm. */
const WIDEST_OFFSET = 80;
/** Below the first, a Q-TOF's errors in ppm say little of its calibration. */
const VOTING_MZ = { least: 65, most: 250 };
const VOTERS_PER_SPECTRUM = 6;
/** The strongest, whose masses are best. One background ion must not outvote the rest of the run. */
const VOTERS_PER_NOMINAL_MASS = 12;
const SPECTRA_ASKED = 400;
/** How much rarer a fragment is for each atom of these elements, and for an odd electron. */
const RARITY = { N: 0.35, O: 0.6, radical: 0.2 };
/** Right votes lie within this of the offset, in ppm, even those of weak Q-TOF peaks. */
const REACH = 15;
/** Of the votes within three times the reach, of which chance puts a third within it. */
const LEAST_SUPPORT = { share: 0.55, weight: 8 };
/** A run is clearly off from this many ppm on, if that many standard errors do not reach back to it. */
const CLEARLY_OFF = { ppm: 5, errors: 1.5, spectra: 5 };

interface LightIon {
  readonly mass: number;
  readonly weight: number;
}

const [CARBON, HYDROGEN, NITROGEN, OXYGEN, FLUORINE] = ['C', 'H', 'N', 'O', 'F'].map((symbol) =>
  formulaMass({ [symbol]: 1 }),
);
const ionsByNominalMass = new Map<number, LightIon[]>();

/** The ions of C, H, N and O with this nominal mass that valences allow, and that are not mostly N and O; and of C and F. */
function lightIons(nominal: number): LightIon[] {
  const known = ionsByNominalMass.get(nominal);
  if (known) return known;
  const ions: LightIon[] = [];
  for (let n = 0; n <= 5; n++) {
    for (let o = 0; o <= 6; o++) {
      for (let c = Math.max(2, n + o - 2); 12 * c + 14 * n + 16 * o < nominal; c++) {
        const h = nominal - 12 * c - 14 * n - 16 * o;
        if (h > 2 * c + n + 3 || 3 * h < c) continue;
        const weight = RARITY.N ** n * RARITY.O ** o * ((h + n) % 2 === 0 ? RARITY.radical : 1);
        ions.push({ mass: c * CARBON + h * HYDROGEN + n * NITROGEN + o * OXYGEN, weight });
      }
    }
  }
  for (let c = 1; 12 * c < nominal; c++) {
    const f = (nominal - 12 * c) / 19;
    if (f % 2 === 1 && f > c && f <= 2 * c + 1) ions.push({ mass: c * CARBON + f * FLUORINE, weight: 1 });
  }
  ionsByNominalMass.set(nominal, ions);
  return ions;
}

/** A peak shares one vote among the ions that lie within `width` of the offset `middle`, by how common each is. */
function votesOf(mass: number, middle: number, width: number): Vote[] {
  const near = lightIons(Math.round(mass))
    .map((ion) => ({ ppm: (mass / ion.mass - 1) * 1e6, weight: ion.weight }))
    .filter(({ ppm }) => Math.abs(ppm - middle) <= width);
  const total = totalWeight(near);
  return near.map(({ ppm, weight }) => ({ ppm, weight: weight / total }));
}

/** The centre of the votes near an offset, if they crowd there more than chance would have it. */
function confirm(voters: readonly number[], ppm: number): Centre | undefined {
  const votes = voters.flatMap((mass) => votesOf(mass, ppm, 3 * REACH));
  const centre = findCentre(votes, REACH);
  const least = Math.max(LEAST_SUPPORT.weight, LEAST_SUPPORT.share * totalWeight(votes));
  return centre && centre.support >= least ? centre : undefined;
}

/** Looks at the spectra of a run as they pass, in constant memory and at next to no cost. */
export class RoughOffset {
  /** For each spectrum, its strongest light ions, at the mass of their atoms. */
  private readonly sample = new EvenSample<Peak[]>(SPECTRA_ASKED);
  private readonly options: IdentifyOptions;

  constructor(options: IdentifyOptions) {
    this.options = options;
  }

  add(spectrum: Spectrum): void {
    this.sample.offer(() => unlessBroken(() => this.lightPeaksOf(spectrum)));
  }

  /** Undefined if the light fragments are too few, or agree on nothing. */
  estimate(): Centre | undefined {
    const voters = this.voters();
    const likeliest = findCentre(
      voters.flatMap((mass) => votesOf(mass, 0, WIDEST_OFFSET)),
      REACH,
    );
    return likeliest && confirm(voters, likeliest.ppm);
  }

  /** The offset in ppm, if it is beyond doubt large enough to cost right answers or confidence in them. */
  clearOffset(): number | undefined {
    const centre = this.sample.items().length >= CLEARLY_OFF.spectra ? this.estimate() : undefined;
    const isClear = centre && Math.abs(centre.ppm) - CLEARLY_OFF.errors * centre.uncertainty >= CLEARLY_OFF.ppm;
    return isClear ? centre.ppm : undefined;
  }

  private voters(): number[] {
    const counts = new Map<number, number>();
    const peaks = this.sample
      .items()
      .flat()
      .sort((a, b) => b.intensity - a.intensity);
    return peaks.flatMap(({ mz }) => {
      const count = counts.get(Math.round(mz)) ?? 0;
      counts.set(Math.round(mz), count + 1);
      return count < VOTERS_PER_NOMINAL_MASS ? [mz] : [];
    });
  }

  private lightPeaksOf(spectrum: Spectrum): Peak[] | undefined {
    const light = spectrum.peaks.filter(({ mz }) => mz >= VOTING_MZ.least && mz <= VOTING_MZ.most);
    if (light.length === 0 || spectrum.profile?.ms2) return undefined;
    const polarity = this.options.forcePolarity ?? recordedPolarity(spectrum) ?? this.options.polarity;
    const charge = polarity === 'negative' ? -1 : 1;
    return strongest(light, VOTERS_PER_SPECTRUM).map(({ mz, intensity }) => ({ mz: atomsMass(mz, charge), intensity }));
  }
}
