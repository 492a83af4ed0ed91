import { type Adduct, type Charge, equivalentAdduct } from '../../chemistry/adduct.js';
import { type Alphabet, parseAlphabet } from '../../chemistry/alphabet.js';
import type { Formula } from '../../chemistry/formula.js';
import { checkNumber } from '../../support/check.js';
import { chooseAdducts } from '../adducts.js';
import { compileModel } from '../model/compile.js';
import type { CompiledModel } from '../model/compiled.js';
import { DEFAULT_MAX_PEAKS, type IdentifyOptions, MOST_PPM, readFormulaOption } from '../options.js';
import { checkMass, checkSpectrum } from '../spectrum/check-spectrum.js';
import { type Instrument, instrumentOf } from '../spectrum/instrument.js';
import type { Spectrum, Warn } from '../spectrum/spectrum.js';
import { type Asked, readAsked } from './named.js';

const HEAVY = { mass: 1000, maxPeaks: 36, shortlistShare: 0.2 };

/** What to search for one compound: its record, the options and the defaults put together. */
export interface Conditions {
  readonly model: CompiledModel;
  /** As measured. */
  readonly precursorMz: number;
  readonly charge: Charge;
  readonly charges: number;
  /** Their equivalents with one charge. */
  readonly adducts: readonly Adduct[];
  /** Absent if the caller named no elements. */
  readonly alphabet?: Alphabet;
  readonly formula?: Formula;
  /** The only candidates to rank, if the record names any. */
  readonly asked?: readonly Asked[];
  readonly instrument: Instrument;
  readonly precursorPpm: number;
  readonly fragmentPpm: number;
  /** Scales errors down where the caller expects larger ones than the model. */
  readonly errorScale: number;
  /** Whether the ion has several charges, and is so heavy that the search must be narrower. */
  readonly isHeavy: boolean;
  readonly maxPeaks: number;
  readonly shortlist: number;
}

function withAsked(adducts: readonly Adduct[], asked: readonly Asked[] | undefined): readonly Adduct[] {
  if (asked === undefined) return adducts;
  const all = [
    ...adducts,
    ...asked
      .map(({ adduct }) => adduct)
      .filter(({ charge, charges }) => charge === adducts[0].charge && charges === adducts[0].charges),
  ];
  return [...new Map(all.map((adduct) => [adduct.name, adduct])).values()];
}

export function settleConditions(spectrum: Spectrum, options: IdentifyOptions, warn: Warn): Conditions {
  const model = compileModel(options.model);
  const precursorMz = checkSpectrum(spectrum);
  const own = spectrum.settings ?? {};
  const [formula, elements, ppm] = [
    own.formula ?? options.formula,
    own.elements ?? options.elements,
    own.ppm ?? options.ppm,
  ];
  if (ppm !== undefined) checkNumber('ppm', ppm, 0.01, MOST_PPM);
  const asked = readAsked(spectrum);
  const adducts = withAsked(chooseAdducts(spectrum, options, formula !== undefined, warn), asked);
  checkMass(precursorMz, adducts[0].charges);
  const isHeavy = adducts[0].charges > 1 && precursorMz * adducts[0].charges > HEAVY.mass;
  const recorded = instrumentOf(spectrum.instrument);
  const instrument = recorded === 'unknown' ? instrumentOf(options.instrument) : recorded;
  const { precursorPpm, fragmentPpm } = model.source;
  return {
    model,
    precursorMz,
    charge: adducts[0].charge,
    charges: adducts[0].charges,
    adducts: adducts.map(equivalentAdduct),
    alphabet: elements === undefined ? undefined : parseAlphabet(elements),
    formula: formula === undefined ? undefined : readFormulaOption(formula),
    asked,
    instrument,
    precursorPpm: ppm ?? precursorPpm[instrument],
    fragmentPpm: ppm ?? fragmentPpm[instrument],
    errorScale: Math.min(1, precursorPpm[instrument] / (ppm ?? 0)),
    isHeavy,
    maxPeaks: options.maxPeaks ?? (isHeavy ? HEAVY.maxPeaks : DEFAULT_MAX_PEAKS),
    shortlist: Math.ceil(model.source.shortlist * (isHeavy ? HEAVY.shortlistShare : 1)),
  };
}
