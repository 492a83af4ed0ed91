// Adducts and polarities that are guessed or missing. Feature finders state an adduct whether they know it or not.
import { adductsOf, ionMz, parseAdductList } from '../../chemistry/adduct.js';
import { type Formula, formulaMass } from '../../chemistry/formula.js';
import type { IdentifyOptions } from '../options.js';
import type { IdentifyResult } from '../result.js';
import { strongestIn, strongestNear } from '../spectrum/peak-lists.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import { onePpm } from '../spectrum/tolerance.js';
import { statedCharges } from './charge.js';
import type { Alternative, Findings } from './findings.js';
import { recordedPolarity } from './polarity.js';

const METALS = ['K', 'Na'].map((symbol) => ({ symbol, mz: ionMz({ [symbol]: 1 }, 1), adduct: `[M+${symbol}]+` }));
/** In Da, and of the strongest peak. No organic ion is near, but a trace may come from another precursor. */
const BARE_METAL = { slack: 0.004, leastHeight: 0.1 };
/** A metal's adducts hardly give light fragments without it, and no formula can mimic those with it. */
const LIGHT_FRAGMENTS = { mz: 160, telling: 2 };
/** Adducts that pass for a plain ion, with what they lose first. Lipids with choline lose a methyl group too. */
const CLUSTERS: readonly { adduct: string; plain: string; losses: Formula[] }[] = [
  { adduct: '[M+NH4]+', plain: '[M+H]+', losses: [{ N: 1, H: 3 }] },
  {
    adduct: '[M+HCOO]-',
    plain: '[M-H]-',
    losses: [
      { C: 1, H: 2, O: 2 },
      { C: 2, H: 4, O: 2 },
    ],
  },
  {
    adduct: '[M+CH3COO]-',
    plain: '[M-H]-',
    losses: [
      { C: 2, H: 4, O: 2 },
      { C: 3, H: 6, O: 2 },
    ],
  },
  { adduct: '[M+Cl]-', plain: '[M-H]-', losses: [{ H: 1, Cl: 1 }] },
];
const CORE = { ppm: 15, leastHeight: 0.1 };
const POORLY_EXPLAINED = 0.5;

/** On reference spectra, the wrong reading leads by the first in about a quarter at most, and by the second in a twentieth. */
const LEADS = {
  anion: { castsDoubt: 2, wins: 8 },
  metal: { castsDoubt: 4.5, wins: 7 },
  cluster: { castsDoubt: 3, wins: 6 },
  proton: { castsDoubt: 1.5, wins: 6 },
};

/** A record that comes with its molecule is a library's, or the user's own. */
function knowsMolecule({ statedFormula, settings }: Spectrum, { formula }: IdentifyOptions): boolean {
  return (statedFormula ?? settings?.formula ?? settings?.candidates ?? formula) !== undefined;
}

/** A tall peak of bare K+ or Na+ settles the adduct. */
export function takeBareMetal(spectrum: Spectrum, options: IdentifyOptions, { notes }: Findings): Spectrum {
  const { peaks } = spectrum;
  const metal = METALS.find(({ mz }) => {
    const peak = strongestNear(peaks, mz, BARE_METAL.slack);
    return peak && peak.intensity >= BARE_METAL.leastHeight * (strongestIn(peaks, 0, Infinity)?.intensity ?? 0);
  });
  if (!metal || knowsMolecule(spectrum, options) || statedCharges(spectrum).some((charges) => charges > 1))
    return spectrum;
  const stated = parseAdductList(String(spectrum.adduct ?? '')).flatMap(adductsOf);
  const isSettled =
    stated.length > 0 ? stated.some(({ change }) => change[metal.symbol] > 0) : options.adduct !== undefined;
  if (isSettled || (recordedPolarity(spectrum) ?? options.polarity) === 'negative') return spectrum;
  const message = `A peak of bare ${metal.symbol}+ shows the adduct ${metal.adduct}`;
  if (stated.length > 0)
    notes.push({ code: 'adduct-from-peaks', message: `${message}, which is used instead of ${stated[0].name}` });
  return { ...spectrum, adduct: metal.adduct };
}

function asAnion(spectrum: Spectrum): Alternative {
  return {
    spectrum: { ...spectrum, polarity: 'negative' },
    code: 'polarity-assumed',
    note: 'The record states no polarity; negative is assumed, since the peaks fit anions clearly better',
    doubt: 'The peaks fit anions a little better than cations; state the polarity, if it is negative',
    leads: LEADS.anion,
  };
}

/** The adducts whose first loss has a tall peak. */
function clustersShown(stated: string, { peaks, usedPrecursorMz }: IdentifyResult): string[] {
  const isShown = (loss: Formula): boolean => {
    const core = Number(usedPrecursorMz) - formulaMass(loss);
    return peaks.some(
      ({ mz, relativeIntensity }) =>
        Math.abs(mz - core) <= CORE.ppm * onePpm(mz) && relativeIntensity >= CORE.leastHeight,
    );
  };
  return CLUSTERS.filter(({ plain, losses }) => plain === stated && losses.some(isShown)).map(({ adduct }) => adduct);
}

/** Each costs a ranking, so only the records of runs, and those that fit badly, get one; and only for a sign in the peaks. */
function withOtherAdduct(spectrum: Spectrum, stated: string, own: IdentifyResult): Alternative | undefined {
  const [best] = own.candidates;
  const fitsBadly = (best?.explainedIntensity ?? 1) < POORLY_EXPLAINED;
  if (spectrum.retentionTime === undefined && !fitsBadly) return undefined;
  const metals = METALS.map(({ adduct }) => adduct);
  const light = best?.tree.slice(1).filter(({ mz }) => mz < LIGHT_FRAGMENTS.mz) ?? [];
  let [others, leads] = [clustersShown(stated, own), LEADS.cluster];
  if (metals.includes(stated)) [others, leads] = [['[M+H]+'], LEADS.proton];
  else if (stated === '[M+H]+' && (fitsBadly || light.length < LIGHT_FRAGMENTS.telling))
    [others, leads] = [[...others, ...metals], LEADS.metal];
  if (others.length === 0) return undefined;
  return {
    spectrum: { ...spectrum, adduct: others.join(', ') },
    code: 'adduct-from-peaks',
    note: `The stated adduct ${stated} is not used: ${others.join(' or ')} explains the peaks clearly better`,
    doubt: `The stated adduct ${stated} may be a wrong guess: ${others.join(' or ')} explains the peaks better`,
    leads,
  };
}

/** Every reading that `otherIon` may try, before any result is known. */
export function possibleIons(spectrum: Spectrum): Spectrum[] {
  const polarity = recordedPolarity(spectrum);
  const ions = polarity === undefined ? [asAnion(spectrum).spectrum] : [];
  if (spectrum.adduct === undefined) return ions;
  const others = ['[M+H]+', ...[...METALS, ...CLUSTERS].map(({ adduct }) => adduct)];
  const withSign = (sign: string): Spectrum => ({
    ...spectrum,
    adduct: others.filter((adduct) => adduct.endsWith(sign)).join(', '),
  });
  if (polarity !== 'negative') ions.push(withSign('+'));
  if (polarity !== 'positive') ions.push(withSign('-'));
  return ions;
}

/** The other ion that is worth ranking, given the result for the record's own. */
export function otherIon(spectrum: Spectrum, own: IdentifyResult, options: IdentifyOptions): Alternative | undefined {
  const { settings, warningCodes } = own;
  if (!settings || own.peaks.length === 0 || own.status === 'error') return undefined;
  const isOpen = options.polarity === undefined && options.adduct === undefined;
  if (isOpen && warningCodes.includes('polarity-assumed')) return asAnion(spectrum);
  const isStated = spectrum.adduct !== undefined && settings.adducts.length === 1;
  return isStated && !knowsMolecule(spectrum, options)
    ? withOtherAdduct(spectrum, settings.adducts[0], own)
    : undefined;
}
