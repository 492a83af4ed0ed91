// How many charges the precursor has. Converters guess it, and many programs write 1 for any ion.
import { adductsOf, MOST_CHARGES, parseAdductList } from '../../chemistry/adduct.js';
import { describeValue } from '../../support/check.js';
import { InputError } from '../../support/errors.js';
import { type IdentifyOptions, readAdductOption } from '../options.js';
import { chargeOfPattern } from '../spectrum/charge-of-pattern.js';
import { checkCharges } from '../spectrum/check-spectrum.js';
import { totalIntensity } from '../spectrum/peak-lists.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import type { Findings } from './findings.js';

/** In the collision cell, ions pick up water, oxygen or solvent, which weigh less. */
const HEAVIEST_UPTAKE = 45;
/** Of the whole intensity: what makes a fragment above the precursor strong, and what such fragments must hold. */
const HEAVY_FRAGMENTS = { each: 0.03, together: 0.12 };

function distinct(counts: readonly unknown[]): number[] {
  const known = counts.map((count) => Math.abs(Number(count))).filter((count) => count >= 1 && Number.isInteger(count));
  return [...new Set(known)].sort((a, b) => a - b);
}

function chargesOfAdducts({ adduct }: Spectrum): number[] {
  if (adduct === undefined) return [];
  return distinct(
    parseAdductList(String(adduct)).map((statement) => statement.charges ?? adductsOf(statement)[0]?.charges),
  );
}

function chargesOfRecord({ charge, possibleCharges }: Spectrum): number[] {
  return distinct([charge, ...(Array.isArray(possibleCharges) ? possibleCharges : [])]);
}

/** Rising. The adducts overrule the charge, which only chooses among them. Empty if the record states none. */
export function statedCharges(spectrum: Spectrum): number[] {
  const [ofAdducts, recorded] = [chargesOfAdducts(spectrum), chargesOfRecord(spectrum)];
  const agreed = ofAdducts.filter((count) => recorded.includes(count));
  if (ofAdducts.length === 0) return recorded;
  return agreed.some((count) => count > 1) ? agreed : ofAdducts;
}

/** The option's adducts count where the record has none, and no charge but the 1 that many programs write for any ion. */
function chargesToTry(spectrum: Spectrum, { adduct }: IdentifyOptions): number[] {
  const stated = statedCharges(spectrum);
  if (adduct === undefined || stated.some((count) => count > 1) || chargesOfAdducts(spectrum).length > 0) return stated;
  const asked = distinct(readAdductOption(adduct).map(({ charges }) => charges));
  return asked.some((count) => count > 1) ? asked : stated;
}

/** An adduct with another charge goes, but its polarity stays. */
function withCharges(spectrum: Spectrum, charges: number): Spectrum {
  const ofAdducts = chargesOfAdducts(spectrum);
  const settled = { ...spectrum, charge: Number(spectrum.charge) < 0 ? -charges : charges, possibleCharges: undefined };
  if (ofAdducts.length === 0 || ofAdducts.includes(charges)) return settled;
  const [{ charge: sign = 1 }] = parseAdductList(String(spectrum.adduct), spectrum.polarity === 'negative' ? -1 : 1);
  return { ...settled, adduct: undefined, polarity: sign > 0 ? 'positive' : 'negative' };
}

export function forceCharge(spectrum: Spectrum, charges: number, { notes }: Findings): Spectrum {
  const forced = withCharges(spectrum, charges);
  if (forced.adduct !== spectrum.adduct) {
    const message = `The charge is forced to be ${charges}, so the adduct ${describeValue(spectrum.adduct)} is ignored`;
    notes.push({ code: 'charge-conflict', message });
  }
  return forced;
}

function describeSpacing(charges: number): string {
  return `The precursor's isotope peaks are ${Number((1 / charges).toPrecision(2))} apart`;
}

function takeShown(spectrum: Spectrum, shown: number, stated: readonly number[], { notes }: Findings): Spectrum {
  const evidence = `${describeSpacing(shown)}, so it has ${shown === 1 ? 'one charge' : `${shown} charges`}`;
  if (shown > MOST_CHARGES) throw new InputError(`${evidence}; at most ${MOST_CHARGES} are supported`);
  const settled = withCharges(spectrum, shown);
  if (stated.length === 0) {
    if (shown > 1) notes.push({ code: 'charge-assumed', message: evidence });
  } else if (!stated.includes(shown)) {
    const dropped =
      settled.adduct === spectrum.adduct ? '' : `; the adduct ${describeValue(spectrum.adduct)} is ignored`;
    notes.push({ code: 'charge-conflict', message: `${evidence}, and not ${stated.join(' or ')}${dropped}` });
  }
  return settled;
}

function hasHeavyFragments({ peaks }: Spectrum, mz: number): boolean {
  const heavier = peaks.filter((peak) => peak.mz > mz + HEAVIEST_UPTAKE && peak.mz < 2 * mz);
  if (heavier.length < 2) return false;
  const total = totalIntensity(peaks);
  const strong = heavier.filter(({ intensity }) => intensity > HEAVY_FRAGMENTS.each * total);
  return strong.length >= 2 && totalIntensity(strong) > HEAVY_FRAGMENTS.together * total;
}

/** The signs in MS2 may also be of a cluster that was isolated with the ion, so they only add a charge to try. */
function doubtSingleCharge(spectrum: Spectrum, mz: number, inMs2: number, findings: Findings): void {
  if (inMs2 === 1 && !hasHeavyFragments(spectrum, mz)) return;
  const message =
    inMs2 > 1
      ? `${describeSpacing(inMs2)}, so it seems to have ${inMs2} charges; the formulas are for one`
      : 'Strong fragments are heavier than the precursor: has it several charges, or were other ions let in?';
  findings.doubts.push({ code: 'charge-conflict', message });
  if (chargesOfAdducts(spectrum).length === 0 && inMs2 <= MOST_CHARGES) findings.otherCharges = [Math.max(inMs2, 2)];
}

/** Gives the precursor the charge that its isotope peaks show, else the lowest stated. Any others are left to try. */
export function settleCharge(
  spectrum: Spectrum,
  options: IdentifyOptions,
  tolerance: number,
  findings: Findings,
): Spectrum {
  const { ms1, peaks, precursorMz: mz = NaN } = spectrum;
  const stated = chargesToTry(spectrum, options);
  const shown = chargeOfPattern(ms1, mz, tolerance, stated);
  if (shown === undefined) checkCharges(spectrum);
  const recorded = chargesOfRecord(spectrum);
  const hasAdduct = chargesOfAdducts(spectrum).length > 0;
  if (
    hasAdduct &&
    recorded.length > 0 &&
    !recorded.some((count) => stated.includes(count)) &&
    (!shown || stated.includes(shown))
  ) {
    const message = `The record states a charge of ${recorded.join(' or ')}, but its adduct ${describeValue(spectrum.adduct)} overrules that`;
    findings.notes.push({ code: 'charge-conflict', message });
  }
  if (shown !== undefined && shown > 1) return takeShown(spectrum, shown, stated, findings);
  const [lowest = 1, ...others] = stated;
  if (shown === undefined && others.length > 0) {
    findings.otherCharges = others.filter((count) => count <= MOST_CHARGES);
    return withCharges(spectrum, lowest);
  }
  if (shown === undefined && lowest > 1) return withCharges(spectrum, lowest);
  const inMs2 = ms1?.length ? 1 : (chargeOfPattern(peaks, mz, tolerance, []) ?? 1);
  if (stated.length === 0 && inMs2 > 1 && inMs2 <= MOST_CHARGES) return takeShown(spectrum, inMs2, stated, findings);
  const single = stated.length === 0 ? spectrum : takeShown(spectrum, 1, stated, findings);
  doubtSingleCharge(single, mz, inMs2, findings);
  if (shown === 1 || options.adduct !== undefined) findings.otherCharges = undefined;
  return single;
}
