import { parseAdductList } from '../../chemistry/adduct.js';
import { describeValue } from '../../support/check.js';
import { polarityOf } from '../adducts.js';
import type { Polarity, Spectrum } from '../spectrum/spectrum.js';
import type { Findings } from './findings.js';

/** The polarities that the record's adducts state or imply. */
function polaritiesOfAdducts({ adduct }: Spectrum, fallback: Polarity): Polarity[] {
  const statements = parseAdductList(String(adduct ?? ''), fallback === 'positive' ? 1 : -1);
  return statements.flatMap(({ charge }) => (charge === undefined ? [] : [polarityOf(charge)]));
}

/** From the adduct, else the ion mode. Throws an InputError for an adduct that cannot be read. */
export function recordedPolarity(spectrum: Spectrum): Polarity | undefined {
  const { adduct, polarity } = spectrum;
  const stated = adduct === undefined ? [] : polaritiesOfAdducts(spectrum, polarity ?? 'positive');
  return polarity && stated.includes(polarity) ? polarity : (stated[0] ?? polarity);
}

export function forcePolarity(spectrum: Spectrum, polarity: Polarity, { notes }: Findings): Spectrum {
  const stated = polaritiesOfAdducts(spectrum, polarity);
  if (stated.length === 0 || stated.includes(polarity)) return { ...spectrum, polarity };
  notes.push({
    code: 'polarity-conflict',
    message: `The polarity is forced to be ${polarity}, so the adduct ${describeValue(spectrum.adduct)} is ignored`,
  });
  return { ...spectrum, polarity, adduct: undefined };
}

/** Exporters write `CHARGE=1+` in both modes, and the peaks of an anion fit a cation almost as well. */
export function checkPolarity(spectrum: Spectrum, asked: Polarity, { notes, doubts }: Findings): void {
  const stated = polaritiesOfAdducts(spectrum, spectrum.polarity ?? asked);
  const recorded = stated.includes(asked) ? asked : (stated[0] ?? spectrum.polarity ?? asked);
  if (recorded === asked) return;
  const conflict = `The record is ${recorded}, which beats --polarity; --force-polarity ${asked} overrules it`;
  (stated.length > 0 ? notes : doubts).push({ code: 'polarity-conflict', message: conflict });
}
