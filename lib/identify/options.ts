import {
  type Adduct,
  adductsOf,
  type Charge,
  MOST_ADDUCTS,
  MOST_CHARGES,
  parseAdductList,
} from '../chemistry/adduct.js';
import { parseAlphabet } from '../chemistry/alphabet.js';
import { type Formula, parseStatedFormula } from '../chemistry/formula.js';
import type { EngineChoice } from '../engine/engine.js';
import { ENGINE_CHOICES } from '../engine/select.js';
import { badOption, checkChoice, checkInteger, checkIsObject, checkNumber } from '../support/check.js';
import { InputError, OptionError } from '../support/errors.js';
import { KnownList } from './known/known-list.js';
import { compileModel } from './model/compile.js';
import type { ModelChanges } from './model/model.js';
import { LARGEST_PRECURSOR_MZ } from './spectrum/check-spectrum.js';
import type { Polarity } from './spectrum/spectrum.js';

export const STRATEGIES = ['candidates', 'global'] as const;
export type Strategy = (typeof STRATEGIES)[number];
export const POLARITIES: readonly Polarity[] = ['positive', 'negative'];

export const DEFAULT_TOP = 5;
export const MOST_TOP = 1000;
export const MOST_PPM = 100;
export const DEFAULT_MAX_PEAKS = 60;
export const MOST_MAX_PEAKS = 500;

/** Plain data, but for `known`. A compound's own `settings` overrule `formula`, `elements` and `ppm`. */
export interface IdentifyOptions {
  /** How many candidates to return; 5 by default. */
  readonly top?: number;
  /** The largest mass error, taken at m/z 200 for lighter ions. The default depends on the instrument. */
  readonly ppm?: number;
  /** The elements of the molecule, with bounds: `CHNOP[2]S[1-3]Cl`. */
  readonly elements?: string;
  /** For records that state none: an adduct, or several to try (a list, or separated by commas). */
  readonly adduct?: string | readonly string[];
  /** For records that state neither an adduct nor a polarity. Positive is assumed otherwise, with a warning. */
  readonly polarity?: Polarity;
  /** Overrules the polarity of every record, and any adduct that contradicts it. */
  readonly forcePolarity?: Polarity;
  /** The number of charges, from 1 to 4, whatever a record, its adduct or its isotope peaks say. */
  readonly forceCharge?: number;
  /** The precursor m/z of records that state none, such as a bare list of peaks. */
  readonly precursor?: number;
  /** For records that state none: `orbitrap`, `qtof` or an instrument's name. */
  readonly instrument?: string;
  /** The molecule, if it is known: only its tree is computed. */
  readonly formula?: string;
  /** Formulas to look for, from `readKnownList`. Each gains in score, and is a candidate whatever its elements. */
  readonly known?: KnownList;
  /** How many of the strongest fragment peaks a tree may use; 60 by default. */
  readonly maxPeaks?: number;
  /** `candidates` (the default) solves one graph per promising formula. `global` solves one in all, for the best only. */
  readonly strategy?: Strategy;
  /** Seconds for all stages of one compound. */
  readonly timeLimit?: number;
  readonly engine?: EngineChoice;
  /** Parameters that replace those of the shipped scoring model, such as the content of a JSON file. */
  readonly model?: ModelChanges;
}

/** For the package's own callers: a table shows no tree but the first, and writing out the others takes time. */
export const FIRST_TREE_ONLY = Symbol('first tree only');
export type RankOptions = IdentifyOptions & { readonly [FIRST_TREE_ONLY]?: boolean };

/** The distinct adducts of the option. `fallback` is the charge of one that implies none. */
export function readAdductOption(option: unknown, fallback?: Charge): Adduct[] {
  const texts: unknown = typeof option === 'string' ? [option] : option;
  if (!Array.isArray(texts) || texts.length > MOST_ADDUCTS || texts.some((text) => typeof text !== 'string')) {
    throw badOption('adduct', `an adduct or a list of up to ${MOST_ADDUCTS}`, option);
  }
  try {
    const adducts = texts.flatMap((text) => parseAdductList(text, fallback)).flatMap(adductsOf);
    return [...new Map(adducts.map((adduct) => [adduct.name, adduct])).values()];
  } catch (error) {
    throw error instanceof InputError ? new OptionError(error.message) : error;
  }
}

export function readFormulaOption(option: unknown): Formula {
  const formula = typeof option === 'string' ? parseStatedFormula(option) : undefined;
  if (formula === undefined) throw badOption('formula', 'a molecular formula such as C8H10N4O2', option);
  return formula;
}

/** Throws an OptionError for the first option that makes no sense. */
export function checkIdentifyOptions(options: IdentifyOptions): void {
  checkIsObject('options', options);
  const { top, ppm, polarity, maxPeaks, strategy, timeLimit, engine } = options;
  if (top !== undefined) checkInteger('top', top, 1, MOST_TOP);
  if (ppm !== undefined) checkNumber('ppm', ppm, 0.01, MOST_PPM);
  if (polarity !== undefined) checkChoice('polarity', polarity, POLARITIES);
  if (maxPeaks !== undefined) checkInteger('maxPeaks', maxPeaks, 0, MOST_MAX_PEAKS);
  if (strategy !== undefined) checkChoice('strategy', strategy, STRATEGIES);
  if (timeLimit !== undefined) checkNumber('timeLimit', timeLimit, 0);
  if (engine !== undefined) checkChoice('engine', engine, ENGINE_CHOICES);
  if (options.forcePolarity !== undefined) checkChoice('forcePolarity', options.forcePolarity, POLARITIES);
  if (options.forceCharge !== undefined) checkInteger('forceCharge', options.forceCharge, 1, MOST_CHARGES);
  if (options.precursor !== undefined) checkNumber('precursor', options.precursor, 1, LARGEST_PRECURSOR_MZ);
  const { elements, adduct, formula, instrument, model } = options;
  if (elements !== undefined) parseAlphabet(elements);
  if (adduct !== undefined) readAdductOption(adduct);
  if (formula !== undefined) readFormulaOption(formula);
  if (instrument !== undefined && typeof instrument !== 'string') throw badOption('instrument', 'a name', instrument);
  if (model !== undefined) compileModel(model);
  if (options.known !== undefined && !(options.known instanceof KnownList)) {
    throw badOption('known', 'a list from readKnownList', options.known);
  }
}
