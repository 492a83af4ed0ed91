// From a `Compound` element of CEF to one record for each ion that was fragmented.
import { parseAdduct } from '../../../chemistry/adduct.js';
import { strongestIn, strongestNear } from '../../../identify/spectrum/peak-lists.js';
import { differ, type Peak } from '../../../identify/spectrum/spectrum.js';
import { InputError } from '../../../support/errors.js';
import { parseNumber } from '../../text/numbers.js';
import { keepValue, parsePolarity } from '../fields.js';
import { type Draft, withoutUndefined } from '../record.js';
import { Survey } from '../xml/survey.js';

/** In Da: the precursors of one ion at several energies differ by less, and so does its peak. */
const SAME_ION = 0.02;
/** `M+H+1` is the second peak of the pattern of `M+H`. */
const ISOTOPE_STEP = /\+\d+$/;

interface CefPeak extends Peak {
  readonly charge: number | undefined;
  /** Such as `M+H+1`, or `M+H+[-H2O]`. */
  readonly ion: string | undefined;
}

export interface CefSpectrum {
  /** A `pattern` holds only the compound's own ions. */
  kind: 'pattern' | 'ms1' | 'ms2';
  readonly line: number;
  sign?: string;
  energy?: string;
  readonly precursors: { text: string }[];
  readonly peaks: CefPeak[];
}

export interface CefCompound {
  readonly line: number;
  instrument: string | undefined;
  minutes?: number;
  /** Of the neutral molecule. */
  mass?: number;
  molecule?: { readonly name: string; readonly formula: string };
  fault?: { readonly reason: string; readonly line: number };
  readonly spectra: CefSpectrum[];
}

interface Ion {
  readonly mz: number | undefined;
  readonly sign: string | undefined;
  readonly scans: CefSpectrum[];
}

function precursorsOf({ precursors }: CefSpectrum): number[] {
  return precursors.flatMap(({ text }) => parseNumber(text.trim()) ?? []).filter((mz) => mz > 0);
}

function fragmentedIons(spectra: readonly CefSpectrum[]): Ion[] {
  const ions: Ion[] = [];
  for (const scan of spectra.filter(({ kind }) => kind === 'ms2')) {
    const [mz] = precursorsOf(scan);
    const isSame = (ion: Ion): boolean =>
      !differ(ion.sign, scan.sign) && (ion.mz === mz || Math.abs((ion.mz ?? NaN) - mz) <= SAME_ION);
    const known = ions.find(isSame);
    if (known) known.scans.push(scan);
    else ions.push({ mz, sign: scan.sign, scans: [scan] });
  }
  return ions;
}

/** For a compound without MS2: the tallest monoisotopic peak of its pattern. That of a whole scan may be any ion. */
function mainIon(spectra: readonly CefSpectrum[]): Ion {
  const pattern = spectra.find(({ kind, peaks }) => kind === 'pattern' && peaks.length > 0);
  const [ofInterest] = spectra.flatMap(precursorsOf);
  const monoisotopic = pattern?.peaks.filter(({ ion = '' }) => !ISOTOPE_STEP.test(ion));
  return {
    mz: strongestIn(monoisotopic, 0, Infinity)?.mz ?? ofInterest,
    sign: (pattern ?? spectra[0])?.sign,
    scans: [],
  };
}

/** A label that is no known adduct says nothing. */
function adductOf({ ion, charge }: CefPeak, sign = ''): string | undefined {
  const terms = ion
    ?.replace(ISOTOPE_STEP, '')
    .replace(/\+?\[([+-][^\]]*)\]/g, '$1')
    .replace(/[+-]$/, '');
  if (!terms) return undefined;
  const count = Math.abs(charge ?? 1) > 1 ? Math.abs(charge as number) : '';
  try {
    return parseAdduct(sign ? `[${terms}]${count}${sign}` : terms).adduct?.name;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A clean pattern that holds the ion is preferred to a scan. */
function addMs1(draft: Draft, spectra: readonly CefSpectrum[], mz: number, sign: string | undefined): void {
  const choices = ['pattern', 'ms1'].flatMap((kind) =>
    spectra.filter((spectrum) => spectrum.kind === kind && !differ(spectrum.sign, sign)),
  );
  const chosen = choices.find((one) => strongestNear(one.peaks, mz, SAME_ION)) ?? choices.at(-1);
  if (!chosen) return;
  const { peaks, line } = chosen;
  const column = (key: keyof Peak): Float64Array => Float64Array.from(peaks, (peak) => peak[key]);
  new Survey({ line }, { mz: column('mz'), intensity: column('intensity') }).addPattern(draft, mz);
  const own = strongestNear(peaks, mz, SAME_ION) as CefPeak | undefined;
  if (!own) return;
  draft.header.adduct = adductOf(own, sign);
  draft.header.charge = Math.abs(own.charge ?? 0) || undefined;
}

function describeIon(draft: Draft, compound: CefCompound, { mz, sign, scans }: Ion): void {
  const { minutes = NaN, mass, molecule, fault, spectra } = compound;
  const others = scans.flatMap((scan) => precursorsOf(scan).slice(1));
  const energies = new Set(scans.flatMap(({ energy }) => energy ?? []));
  draft.header = withoutUndefined({
    // As Agilent's programs name a compound that they do not know.
    id: molecule?.name || [mass ?? mz, minutes].filter(Boolean).join('@') || undefined,
    precursorMz: mz,
    otherPrecursors: others.length > 0 ? others : undefined,
    collisionEnergy: keepValue([...energies].join(', ')) || undefined,
    polarity: parsePolarity(sign ?? ''),
    instrument: compound.instrument,
    retentionTime: minutes > 0 && minutes < 1e9 ? Number((60 * minutes).toPrecision(12)) : undefined,
    statedFormula: molecule?.formula.replace(/\s/g, '') || undefined,
  });
  if (fault) draft.fail(fault.reason, fault.line);
  for (const { peaks, line } of scans) {
    draft.startScan('ms2');
    for (const peak of peaks) draft.addPeak(peak.mz, peak.intensity, line);
  }
  if (mz !== undefined) addMs1(draft, spectra, mz, sign);
}

export function describeCompound(compound: CefCompound, newDraft: () => Draft): Draft[] {
  const ions = fragmentedIons(compound.spectra);
  return (ions.length > 0 ? ions : [mainIon(compound.spectra)]).map((ion) => {
    const draft = newDraft();
    describeIon(draft, compound, ion);
    return draft;
  });
}
