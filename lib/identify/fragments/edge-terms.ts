// The terms' rules, applied to one peak, fragment, loss or difference at a time: for showing, checking and fitting. The
// search reads the same rules from the kernels' tables.
import { LEAST_TRAIT, O, P, SLOTS, TRAIT_VALUES, TRAITS } from '../../engine/chemistry-kernels.js';
import { doubledUnsaturation, elementSet, subtract, WORDS, writeTraits } from '../../engine/formula-rows.js';
import { TERMS } from '../model/all-terms.js';
import type { Prepared } from '../prepared/prepare.js';
import type { Tally } from '../scoring/tally.js';
import type { FragmentRules, LossRules, MeasureRule, Term } from '../scoring/term.js';
import { onePpm } from '../spectrum/tolerance.js';
import type { Vertices } from './vertices.js';

/** Is called with a term's name once its rules have been added. */
export type AfterTerm = (name: string) => void;

type Fact = keyof FragmentRules | keyof LossRules;
const FACTS: readonly Fact[] = [
  'elements',
  'unsaturation',
  'heteroatoms',
  'carbonBonds',
  'listed',
  'rating',
  'radical',
  'barePhosphorus',
  'error',
  'mass',
];

interface TermRules {
  readonly name: string;
  /** Each with the place of its fact. */
  readonly rules: readonly { readonly fact: number; readonly rule: MeasureRule }[];
}

function gather(scope: 'fragment' | 'loss' | 'difference'): TermRules[] {
  return TERMS.filter((term) => term[scope]).map(({ name, [scope]: rules = {} }) => ({
    name,
    rules: Object.entries<MeasureRule>({ ...rules }).map(([fact, rule]) => ({
      fact: FACTS.indexOf(fact as Fact),
      rule,
    })),
  }));
}

const [OF_FRAGMENTS, OF_LOSSES, OF_DIFFERENCES] = [gather('fragment'), gather('loss'), gather('difference')];
const OF_PEAKS: readonly Term[] = TERMS.filter(({ peak, logEmphasis }) => peak ?? logEmphasis);
const [ELEMENTS, FIRST_TRAIT, , , LISTED, RATING, RADICAL, BARE_PHOSPHORUS, ERROR, MASS] = FACTS.keys();

export function addLogEmphasis(tally: Tally, peak: number, prepared: Prepared): void {
  for (const term of OF_PEAKS) term.logEmphasis?.(tally, peak, prepared);
}

export function addPeak(tally: Tally, peak: number, prepared: Prepared, afterTerm?: AfterTerm): void {
  for (const term of OF_PEAKS) {
    term.peak?.(tally, peak, prepared);
    afterTerm?.(term.name);
  }
}

/** Whether a fragment of one peak may hang from one of another: it is lighter, and has no more charges. */
export function mayFollow({ mz, charges, colors }: Prepared, parent: number, child: number): boolean {
  if (child >= parent || charges[child] > charges[parent]) return false;
  return charges[child] === charges[parent] || (mz[parent] - mz[child] > 0.5 && colors[parent] !== colors[child]);
}

function clampTrait(value: number): number {
  return Math.min(Math.max(value, LEAST_TRAIT), LEAST_TRAIT + TRAIT_VALUES - 1);
}

/** One object serves for all edges of a spectrum in turn. */
export class EdgeTerms {
  private readonly lostWords = new Int32Array(WORDS);
  /** The atoms of the last loss or difference. */
  readonly lost = new Uint8Array(this.lostWords.buffer);
  private readonly traits = new Int32Array(TRAITS);
  /** NaN where a rule does not apply. */
  private readonly facts = new Float64Array(FACTS.length);

  constructor(
    private readonly prepared: Prepared,
    private readonly vertices: Vertices,
  ) {}

  addFragment(tally: Tally, vertex: number, afterTerm?: AfterTerm): void {
    const { facts } = this;
    const { conditions, levels } = this.prepared;
    const { formulas, words, bonds, ratings, peakOf, ppm } = this.vertices;
    const unsaturation = doubledUnsaturation(formulas, vertex * SLOTS, bonds) - 2;
    const listed = conditions.model.fragments(conditions.charge).find(words, vertex);
    facts[ELEMENTS] = elementSet(words, vertex * WORDS);
    facts[FIRST_TRAIT] = clampTrait(unsaturation);
    facts[LISTED] = listed < 0 ? Number.NaN : listed;
    facts[RATING] = ratings[vertex];
    facts[RADICAL] = unsaturation % 2 === 0 ? 1 : Number.NaN;
    facts[BARE_PHOSPHORUS] = formulas[vertex * SLOTS + O] < 2 * formulas[vertex * SLOTS + P] ? 1 : Number.NaN;
    facts[ERROR] = Math.sqrt(Math.abs(ppm[vertex]));
    this.apply(OF_FRAGMENTS, tally, levels[peakOf[vertex]], afterTerm);
  }

  addLoss(tally: Tally, parent: number, child: number, afterTerm?: AfterTerm): void {
    const { mz, conditions } = this.prepared;
    const { errors, peakOf } = this.vertices;
    const error = ((errors[parent] - errors[child]) * conditions.errorScale) / onePpm(mz[peakOf[parent]]);
    this.describeLost(parent, child);
    this.facts[ERROR] = Math.sqrt(Math.abs(error));
    this.facts[MASS] = mz[peakOf[parent]] - mz[peakOf[child]];
    this.apply(OF_LOSSES, tally, 0, afterTerm);
  }

  /** What a fragment lacks of the root, wherever it hangs in the tree. This belongs to the candidate's own score. */
  addDifference(tally: Tally, root: number, fragment: number, afterTerm?: AfterTerm): void {
    this.describeLost(this.vertices.firstRoot + root, fragment);
    this.apply(OF_DIFFERENCES, tally, 0, afterTerm);
  }

  /** An edge's weight in the graph. */
  weigh(tally: Tally, parent: number, child: number): number {
    const peak = this.vertices.peakOf[child];
    addPeak(tally, peak, this.prepared);
    this.addFragment(tally, child);
    this.addLoss(tally, parent, child);
    return this.vertices.emphasis[peak] * tally.take();
  }

  private describeLost(parent: number, child: number): void {
    const { facts, traits, lostWords } = this;
    subtract(this.vertices.words, parent, child, lostWords);
    writeTraits(this.lost, 0, this.vertices.bonds, traits, 0);
    const listed = this.prepared.conditions.model.losses.find(lostWords, 0);
    facts[ELEMENTS] = elementSet(lostWords, 0);
    for (let trait = 0; trait < TRAITS; trait++) facts[FIRST_TRAIT + trait] = clampTrait(traits[trait]);
    facts[LISTED] = listed < 0 ? Number.NaN : listed;
  }

  private apply(terms: readonly TermRules[], tally: Tally, level: number, afterTerm?: AfterTerm): void {
    for (const { name, rules } of terms) {
      for (const { fact, rule } of rules) {
        if (!Number.isNaN(this.facts[fact])) rule(tally, this.facts[fact], this.prepared.conditions, level);
      }
      afterTerm?.(name);
    }
  }
}
