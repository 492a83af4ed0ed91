// Adducts and polarities that are guessed or missing. Feature finders state an adduct whether they know it or not.
import { adductsOf, ionMz, parseAdductList } from '../../chemistry/adduct.js';
import type { IdentifyOptions } from '../options.js';
import type { IdentifyResult } from '../result.js';
import { strongestIn, strongestNear } from '../spectrum/peak-lists.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import type { Alternative, Findings } from './findings.js';
import { recordedPolarity } from './polarity.js';

const METALS = ['K', 'Na'].map((symbol) => ({ symbol, mz: ionMz({ [symbol]: 1 }, 1), adduct: `[M+${symbol}]+` }));
/** In Da, and of the strongest peak. No organic ion is near, but a trace may come from another precursor. */
const BARE_METAL = { slack: 0.004, leastHeight: 0.1 };
/** A metal's adducts hardly give light fragments without it, and no formula can mimic those with it. */
const LIGHT_FRAGMENTS = { mz: 160, telling: 2 };
const POORLY_EXPLAINED = 0.5;

/** On reference spectra, the wrong reading leads by the first in one of 5 to 25, and by the second in one of 25 to 100. */
const LEADS = {
  anion: { castsDoubt: 2, wins: 8 },
  metal: { castsDoubt: 4.5, wins: 7 },
  proton: { castsDoubt: 1.5, wins: 6 },
};

/** A record that comes with its molecule is a library's, or the user's own. */
function knowsMolecule({ statedFormula, settings }: Spectrum, { formula }: IdentifyOptions): boolean {
  return (statedFormula ?? settings?.formula ?? formula) !== undefined;
}

/** A tall peak of bare K+ or Na+ settles the adduct. */
export function takeBareMetal(spectrum: Spectrum, options: IdentifyOptions, { notes }: Findings): Spectrum {
  const { peaks } = spectrum;
  const metal = METALS.find(({ mz }) => {
    const peak = strongestNear(peaks, mz, BARE_METAL.slack);
    return peak && peak.intensity >= BARE_METAL.leastHeight * (strongestIn(peaks, 0, Infinity)?.intensity ?? 0);
  });
  if (!metal || knowsMolecule(spectrum, options)) return spectrum;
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

/** Other adducts, such as NH4 or a loss of water, give the same ions as a proton, and so explain the peaks no better. */
function withOtherAdduct(
  spectrum: Spectrum,
  stated: string,
  { candidates: [best] }: IdentifyResult,
): Alternative | undefined {
  const isMetal = METALS.some(({ adduct }) => adduct === stated);
  if (!isMetal && stated !== '[M+H]+') return undefined;
  const light = best?.tree.slice(1).filter(({ mz }) => mz < LIGHT_FRAGMENTS.mz) ?? [];
  const isOfRun = spectrum.retentionTime !== undefined;
  const isSuspect = isOfRun && (isMetal || light.length < LIGHT_FRAGMENTS.telling);
  if (!isSuspect && !(best && (best.explainedIntensity ?? 1) < POORLY_EXPLAINED)) return undefined;
  const others = isMetal ? ['[M+H]+'] : METALS.map(({ adduct }) => adduct);
  return {
    spectrum: { ...spectrum, adduct: others.join(', ') },
    code: 'adduct-from-peaks',
    note: `The stated adduct ${stated} is not used: ${others.join(' or ')} explains the peaks clearly better`,
    doubt: `The stated adduct ${stated} may be a wrong guess: ${others.join(' or ')} explains the peaks better`,
    leads: isMetal ? LEADS.proton : LEADS.metal,
  };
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
