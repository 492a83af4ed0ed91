// What linking remembers of a compound: a few hundred bytes of its result, so that a study fits into memory.
import { adductsOf, parseAdductList } from '../../chemistry/adduct.js';
import { element } from '../../chemistry/elements.js';
import type { IdentifyOptions } from '../options.js';
import { LEADERS } from '../ranking/confidence.js';
import type { Candidate, IdentifyResult } from '../result.js';
import { type Fingerprint, fingerprintOf } from '../run/likeness.js';
import { strongestIn, strongestNear } from '../spectrum/peak-lists.js';
import type { Chromatogram, Companion, Spectrum } from '../spectrum/spectrum.js';
import { onePpm } from '../spectrum/tolerance.js';
import { mayBeGuess } from './guessed-adduct.js';
import { type IonForm, ionFormOf, linkedForms } from './ion-forms.js';

/** A formula. A run has one object for each, so that they compare by identity. */
export interface Composition {
  readonly formula: string;
  readonly mass: number;
  /** What relatives have in common: N, O, P, S, all other heteroatoms, and the rings plus double bonds. */
  readonly traits: readonly number[];
  readonly known: readonly string[];
}

/** One reading of an ion. */
export interface Reading {
  readonly molecule: Composition;
  readonly form: IonForm;
}

export interface Choice extends Reading {
  readonly score: number;
}

export interface Member {
  /** Its place in the input, from 1. */
  readonly index: number;
  readonly file: number;
  readonly mz: number;
  readonly tolerance: number;
  readonly isPositive: boolean;
  /** Seconds, on the clock of its file; and on that of the run, once drifts are known. */
  readonly ownTime: number | undefined;
  time: number | undefined;
  /** Of a raw run, where a scan may lie anywhere in its peak. Other times are those of a peak's top. */
  readonly isScan: boolean;
  /** When the valley before its peak was, if the reader saw one. */
  readonly valley: number | undefined;
  readonly intensity: number | undefined;
  /** Whether MS1 shows its isotope peaks. */
  readonly hasPattern: boolean;
  readonly fingerprint: Fingerprint | undefined;
  readonly chromatogram: Chromatogram | undefined;
  readonly companions: readonly Companion[] | undefined;
  readonly groups: readonly string[] | undefined;
  /** The adducts that were tried, and all that it may be. */
  readonly tried: ReadonlySet<IonForm>;
  allowed: ReadonlySet<IonForm>;
  /** Whether the one that was tried may be a feature finder's guess. */
  isGuess: boolean;
  /** Its own candidates, the best first, and then those that links proposed. */
  readonly choices: Choice[];
  /** The first one's confidence; null where the formula was given. */
  readonly confidence: number | null;
  /** The probability that none of the leading candidates is right. */
  readonly none: number;
  /** By how much the logarithm of the confidence rises with the score. */
  readonly slope: number;
  readonly othersUpperBound: number;
}

/** In Da: how far a stated precursor lies from its MS1 peak at most. */
const PRECURSOR_REACH = 0.02;
const SLOPE = { usual: 1, least: 0.05, most: 5 };
const LEAST_CONFIDENCE = 1e-9;
const TRAIT_OF: Readonly<Record<string, number>> = { N: 0, O: 1, P: 2, S: 3 };
const [OTHERS, RINGS] = [4, 5];
const NO_NAMES: readonly string[] = [];

function slopeOf(candidates: readonly Candidate[]): number {
  const [best] = candidates;
  const other = candidates.slice(1, LEADERS).find(({ score, confidence }) => score < best.score - 1e-3 && confidence);
  if (!other || !best.confidence) return SLOPE.usual;
  const slope = Math.log(best.confidence / (other.confidence as number)) / (best.score - other.score);
  return Math.min(Math.max(slope, SLOPE.least), SLOPE.most);
}

/** `formula` is as results write it, which one pass reads. */
function describeFormula(formula: string, known: readonly string[]): Composition {
  const traits = [0, 0, 0, 0, 0, 1];
  let mass = 0;
  for (const [, symbol, digits] of formula.matchAll(/(\[\w+]|[A-Z][a-z]?)(\d*)/g)) {
    const [atom, count] = [element(symbol), Number(digits || 1)];
    mass += count * atom.mass;
    traits[RINGS] += (count * (atom.valence - 2)) / 2;
    if (symbol !== 'C' && symbol !== 'H') traits[TRAIT_OF[symbol] ?? OTHERS] += count;
  }
  return { formula, mass, traits, known };
}

function listOrNone<Item>(
  list: readonly Item[] | undefined,
  isItem: (item: Item) => boolean,
): readonly Item[] | undefined {
  return Array.isArray(list) && list.length > 0 && list.every(isItem) ? list : undefined;
}

function chromatogramOf({ chromatogram }: Spectrum): Chromatogram | undefined {
  const [times, heights] = [chromatogram?.times, chromatogram?.heights].map((list) =>
    listOrNone(list, Number.isFinite),
  );
  return times && times.length === heights?.length ? chromatogram : undefined;
}

function intensityOf({ precursorIntensity, ms1, precursorMz = 0 }: Spectrum): number | undefined {
  if (Number.isFinite(precursorIntensity) && Number(precursorIntensity) > 0) return precursorIntensity;
  const isInPercent = strongestIn(ms1, 0, Infinity)?.intensity === 100;
  return isInPercent ? undefined : strongestNear(ms1, precursorMz, PRECURSOR_REACH)?.intensity;
}

/** Makes the members of one run, which share their formulas and sets of adducts. */
export class Members {
  /** The names of the files, by their number. */
  readonly files = new Map<string, number>();
  /** The files with a record that leaves its adduct open. */
  private readonly withGaps = new Set<number>();
  private readonly compositions = new Map<string, Composition>();
  private readonly formSets = new Map<string, ReadonlySet<IonForm>>();

  constructor(private readonly options: IdentifyOptions) {}

  /** Undefined for a compound without a candidate. */
  create(
    index: number,
    spectrum: Spectrum & { readonly featureId?: string },
    result: IdentifyResult,
  ): Member | undefined {
    const { candidates, settings, usedPrecursorMz: mz, source, retentionTime } = result;
    const name = String(source?.file ?? '');
    if (!this.files.has(name)) this.files.set(name, this.files.size);
    if (candidates.length === 0 || settings === null || mz === null) return undefined;
    const { confidence } = candidates[0];
    const leading = candidates.slice(0, LEADERS).reduce((sum, candidate) => sum + (candidate.confidence ?? 1), 0);
    // Libraries write 0 for a time that they do not know.
    const time = retentionTime !== null && retentionTime > 0 ? retentionTime : undefined;
    const isFree = this.options.adduct === undefined && confidence !== null;
    const isGuess = isFree && mayBeGuess(result);
    const isOpen =
      isFree &&
      settings.adducts.length > 1 &&
      (!spectrum.adduct || parseAdductList(String(spectrum.adduct)).flatMap(adductsOf).length === 0);
    const file = this.files.get(name) as number;
    if (isOpen) this.withGaps.add(file);
    return {
      index,
      file,
      mz,
      tolerance: settings.ppm * onePpm(mz) + Math.min(Number(spectrum.precursorRounding) || 0, 0.005),
      isPositive: settings.polarity === 'positive',
      ownTime: time,
      time,
      isScan: spectrum.featureId === undefined && result.scans.length > 0,
      valley: spectrum.elution?.followsValley ? spectrum.elution.since : undefined,
      intensity: intensityOf(spectrum),
      hasPattern: result.isotopePattern.length > 0,
      fingerprint: fingerprintOf(result.peaks, mz, candidates[0].charge),
      chromatogram: chromatogramOf(spectrum),
      companions: listOrNone(spectrum.companions, (peak) => Number.isFinite(peak?.mz + peak?.correlation)),
      groups: listOrNone(spectrum.ionGroups, (label) => typeof label === 'string'),
      tried: this.formsOf(settings.adducts, false),
      allowed: this.formsOf(settings.adducts, isOpen || isGuess),
      isGuess,
      choices: candidates.map((candidate) => this.choiceOf(candidate)),
      confidence: confidence === null ? null : Math.max(confidence, LEAST_CONFIDENCE),
      none: Math.max(1 - leading, 0),
      slope: slopeOf(candidates),
      othersUpperBound: result.othersUpperBound ?? -Infinity,
    };
  }

  /** Once all are made: an exporter that leaves out some adducts means those that it states. */
  trustStatedAdducts(members: readonly Member[]): void {
    for (const member of members) {
      if (!member.isGuess || !this.withGaps.has(member.file)) continue;
      member.isGuess = false;
      member.allowed = member.tried;
    }
  }

  choiceOf({ formula, adduct, score, known }: Candidate): Choice {
    return { molecule: this.compositionOf(formula, known?.length ? known : NO_NAMES), form: ionFormOf(adduct), score };
  }

  private compositionOf(formula: string, known: readonly string[]): Composition {
    const found = this.compositions.get(formula);
    if (found) return found;
    const composition = describeFormula(formula, known);
    this.compositions.set(formula, composition);
    return composition;
  }

  private formsOf(names: readonly string[], withLinked: boolean): ReadonlySet<IonForm> {
    const key = `${withLinked} ${names}`;
    let forms = this.formSets.get(key);
    if (forms === undefined) {
      const tried = names.map(ionFormOf);
      const isAlike = ({ adduct }: IonForm): boolean =>
        adduct.charge === tried[0].adduct.charge && adduct.charges === tried[0].adduct.charges;
      forms = new Set([...tried, ...(withLinked ? linkedForms().filter(isAlike) : [])]);
      this.formSets.set(key, forms);
    }
    return forms;
  }
}

/** What a member's confidence would be in a score, beside that in its own best. */
export function weightOf({ confidence, slope, choices }: Member, score: number): number {
  return (confidence ?? 1) * Math.exp(Math.min(slope * (score - choices[0].score), 50));
}

export function isSameReading(a: Reading, b: Reading): boolean {
  return a.molecule === b.molecule && a.form.name === b.form.name;
}
