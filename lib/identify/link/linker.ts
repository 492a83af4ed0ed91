// The steps of linking, on what is remembered of each compound. Whoever holds the spectra and results drives them.
import { largest } from '../../support/largest.js';
import { groupBy } from '../../support/lists.js';
import { addWarnings } from '../../support/warnings.js';
import { DEFAULT_TOP, type IdentifyOptions } from '../options.js';
import type { Candidate, IdentifyResult } from '../result.js';
import type { Spectrum } from '../spectrum/spectrum.js';
import { applyEvidence, type Belief, beliefOf, leaderOf } from './beliefs.js';
import { Coelution } from './coelution.js';
import { alignTimes } from './drift.js';
import { OVERRULING_COST, overrulingWarnings } from './guessed-adduct.js';
import { findInSource } from './in-source.js';
import { ionFormOf } from './ion-forms.js';
import { findIons, type Ion } from './ions.js';
import { findIsotopeSuspects, type IsotopeSuspect } from './isotope-peaks.js';
import { linkedResult, withTerm } from './linked-result.js';
import { isSameReading, type Member, Members } from './member.js';
import { describeMolecule, groupIons, type Molecule } from './molecules.js';
import { Partners } from './partners.js';
import { findProposals } from './proposals.js';
import { applyRelatives } from './relatives.js';
import { type Ranked, rankMember } from './verdict.js';

export interface Proposal {
  readonly index: number;
  readonly candidates: readonly { readonly formula: string; readonly adduct: string }[];
}

/** What a member's ranking follows from. */
interface Standing {
  readonly belief: Belief;
  readonly copies: readonly Member[];
}

const SUREST_COPIES = 4;

/** Call `add` for every compound, then `isotopeSuspects`, `propose`, `addProposed`, `settle` and `apply`. */
export class Linker {
  private readonly factory: Members;
  /** By index. */
  private readonly members = new Map<number, Member>();
  private readonly standings = new Map<Member, Standing>();
  private readonly names = new Map<number, string>();
  private ions: readonly Ion[] = [];
  private coelution = new Coelution([], new Map());
  private inSource: ReadonlyMap<Ion, string> = new Map();

  constructor(private readonly options: IdentifyOptions) {
    this.factory = new Members(options);
  }

  get files(): string[] {
    return [...this.factory.files.keys()];
  }

  /** A later call for an index replaces the earlier. */
  add(index: number, spectrum: Spectrum, result: IdentifyResult): void {
    const member = this.factory.create(index, spectrum, result);
    if (member) this.members.set(index, member);
  }

  isotopeSuspects(): IsotopeSuspect[] {
    return findIsotopeSuspects([...this.members.values()]);
  }

  /** Finds the ions, and returns the candidates that still need a score. */
  propose(): Proposal[] {
    const members = [...this.members.values()];
    this.factory.trustStatedAdducts(members);
    const slacks = alignTimes(members);
    this.ions = findIons(members, slacks);
    this.coelution = new Coelution(this.ions, slacks);
    const beliefs = this.ions.map(beliefOf);
    return [...findProposals(beliefs, new Partners(beliefs, this.coelution))]
      .map(([{ index }, readings]) => ({
        index,
        candidates: readings.map(({ molecule, form }) => ({ formula: molecule.formula, adduct: form.name })),
      }))
      .sort((a, b) => a.index - b.index);
  }

  /** Returns the candidates that it takes: scores compare only within one reading of the precursor. */
  addProposed(index: number, { candidates, usedPrecursorMz }: IdentifyResult): readonly Candidate[] {
    const member = this.members.get(index);
    if (member === undefined || usedPrecursorMz !== member.mz) return [];
    const overrules = ({ adduct }: Candidate): boolean => member.isGuess && !member.tried.has(ionFormOf(adduct));
    const proven = candidates
      .filter(({ optimal }) => optimal)
      .map((candidate) => (overrules(candidate) ? withTerm(candidate, 'statedAdduct', -OVERRULING_COST) : candidate));
    member.choices.push(...proven.map((candidate) => this.factory.choiceOf(candidate)));
    return proven;
  }

  /** Weighs all evidence. Returns the molecules. */
  settle(): Molecule[] {
    const beliefs = this.ions.map(beliefOf);
    applyRelatives(beliefs);
    const partners = new Partners(beliefs, this.coelution);
    const evidence = beliefs.map((belief) => partners.evidenceFor(belief));
    for (const [at, belief] of beliefs.entries()) {
      applyEvidence(belief, evidence[at]);
      const copies = largest(belief.ion.members, SUREST_COPIES, (a, b) => Number(b.confidence) - Number(a.confidence));
      for (const member of belief.ion.members) this.standings.set(member, { belief, copies });
    }
    const groups = groupIons(beliefs, partners);
    this.inSource = findInSource(groups, this.coelution);
    const decided = [...this.members.values()].map((member) => {
      const [{ choice, confidence }] = this.rank(member);
      const { belief } = this.standings.get(member) as Standing;
      return {
        member,
        choice,
        confidence,
        group: isSameReading(choice, leaderOf(belief)) ? groups.get(belief) : member,
      };
    });
    return [...groupBy(decided, ({ group }) => group).values()].map((compounds, at) => {
      const molecule = describeMolecule(`M${at + 1}`, compounds, this.factory.files.size);
      for (const index of molecule.compounds) this.names.set(index, molecule.name);
      return molecule;
    });
  }

  /** A compound's result with its links. */
  apply(index: number, result: IdentifyResult, proposed: readonly Candidate[]): IdentifyResult {
    const member = this.members.get(index);
    if (member === undefined) return { ...result, molecule: null };
    const top = this.options.strategy === 'global' ? 1 : (this.options.top ?? DEFAULT_TOP);
    const linked = linkedResult(result, proposed, this.rank(member), top);
    const warnings = member.isGuess ? overrulingWarnings(linked) : [];
    const message = this.inSource.get((this.standings.get(member) as Standing).belief.ion);
    if (message) warnings.push({ code: 'in-source-fragment', message });
    return { ...linked, ...addWarnings(linked, warnings), molecule: this.names.get(index) };
  }

  private rank(member: Member): Ranked[] {
    const { belief, copies } = this.standings.get(member) as Standing;
    return rankMember(member, belief, copies);
  }
}
