import {
  BOUND,
  DIFFERENCE_BOUND,
  EXPLAINED,
  INTENSITY,
  SCREEN_VALUES,
  type ScoredGraph,
  SLOTS,
  VALUE,
} from '../../engine/chemistry-kernels.js';
import type { Stop } from '../../support/stop.js';
import type { Candidates } from '../candidates/candidates.js';
import type { AfterTerm } from '../fragments/edge-terms.js';
import type { Vertices } from '../fragments/vertices.js';
import { TERMS } from '../model/all-terms.js';
import type { Prepared } from '../prepared/prepare.js';
import { reserving } from '../prepared/reserve.js';
import { ChosenErrors } from '../scoring/chosen-errors.js';
import { Tally } from '../scoring/tally.js';
import type { CandidateRule, LateRule, Scene } from '../scoring/term.js';

interface Named<Rule> {
  readonly name: string;
  readonly rule: Rule;
}

/** The rules that score a spectrum's candidates apart from their trees and differences. */
export class OwnTerms {
  readonly early: Named<CandidateRule>[] = [];
  readonly late: Named<LateRule>[] = [];

  constructor(scene: Scene) {
    for (const { name, early, late } of TERMS) {
      const [earlyRule, lateRule] = [early?.(scene), late?.(scene)];
      if (earlyRule) this.early.push({ name, rule: earlyRule });
      if (lateRule) this.late.push({ name, rule: lateRule });
    }
  }

  addEarly(tally: Tally, candidate: number, afterTerm?: AfterTerm): void {
    for (let place = 0; place < this.early.length; place++) {
      this.early[place].rule(tally, candidate);
      afterTerm?.(this.early[place].name);
    }
  }

  /** The sum of the late rules that are costly, or of the others. */
  sumLate(tally: Tally, candidate: number, chosen: readonly number[], isCostly: boolean): number {
    for (let place = 0; place < this.late.length && chosen.length > 0; place++) {
      const { rule } = this.late[place];
      if ((rule.isCostly === true) === isCostly) rule.add(tally, candidate, chosen);
    }
    return tally.take();
  }

  costlyBound(candidate: number, choices: number): number {
    let bound = 0;
    for (let place = 0; place < this.late.length && choices > 0; place++) {
      if (this.late[place].rule.isCostly) bound += this.late[place].rule.bound(candidate, choices);
    }
    return bound;
  }

  addLate(tally: Tally, candidate: number, chosen: readonly number[], afterTerm?: AfterTerm): void {
    for (const { name, rule } of chosen.length > 0 ? this.late : []) {
      rule.add(tally, candidate, chosen);
      afterTerm?.(name);
    }
  }
}

/** What is known of a spectrum's candidates before any edge is scored. The lists end where the time ran out. */
export interface Bounds {
  readonly scene: Scene;
  readonly terms: OwnTerms;
  /** Per candidate: the sum of its early terms, and bounds on its late terms, on all its own score and on its tree. */
  readonly early: readonly number[];
  readonly late: readonly number[];
  readonly own: readonly number[];
  readonly tree: readonly number[];
  /** Per candidate: a guess at its score, which only orders the work. */
  readonly estimates: readonly number[];
  /** False if the time ran out before every candidate was listed and bounded. */
  readonly complete: boolean;
}

/** Field by field: a spread gives each scene a hidden class of its own, and `Object.assign` a hash table. */
function sceneOf(prepared: Prepared, candidates: Candidates, vertices: Vertices, explained: Scene['explained']): Scene {
  return {
    conditions: prepared.conditions,
    precursor: prepared.precursor,
    elements: prepared.elements,
    named: prepared.named,
    slots: prepared.slots,
    kernels: prepared.kernels,
    merged: prepared.merged,
    peaks: prepared.peaks,
    mz: prepared.mz,
    charges: prepared.charges,
    shownCharges: prepared.shownCharges,
    colors: prepared.colors,
    colorCount: prepared.colorCount,
    heights: prepared.heights,
    levels: prepared.levels,
    noiseLevel: prepared.noiseLevel,
    classHints: prepared.classHints,
    candidates,
    vertices,
    explained,
    chosenErrors: new ChosenErrors(vertices),
  };
}

/** Bounds every candidate by each peak's best subformula, and the most that an edge and the late terms could add. */
export function boundCandidates(
  prepared: Prepared,
  candidates: Candidates,
  vertices: Vertices,
  graph: ScoredGraph,
  stop: Stop,
): Bounds {
  const { rootOf } = candidates;
  const screened = graph.screen(vertices.formulas.subarray(vertices.firstRoot * SLOTS), reserving(stop, 0.3));
  const explained = { peaks: [] as number[], heights: [] as number[] };
  for (let at = 0; at < screened.length; at += SCREEN_VALUES) {
    explained.peaks.push(screened[at + EXPLAINED] | 0);
    explained.heights.push(screened[at + INTENSITY]);
  }
  const scene = sceneOf(prepared, candidates, vertices, explained);
  const terms = new OwnTerms(scene);
  const tally = new Tally(prepared.conditions.model.weights);
  const [early, late, own, tree, estimates]: number[][] = [[], [], [], [], []];
  // Roots come in the order of their first candidate.
  for (let candidate = 0; candidate < rootOf.length && rootOf[candidate] < explained.peaks.length; candidate++) {
    const at = rootOf[candidate] * SCREEN_VALUES;
    const choices = explained.peaks[rootOf[candidate]];
    terms.addEarly(tally, candidate);
    const score = tally.take();
    let most = 0;
    for (let place = 0; place < terms.late.length && choices > 0; place++)
      most += terms.late[place].rule.bound(candidate, choices);
    early.push(score);
    late.push(most);
    own.push(score + most + screened[at + DIFFERENCE_BOUND]);
    tree.push(screened[at + BOUND]);
    estimates.push(score + screened[at + VALUE]);
  }
  return {
    scene,
    terms,
    early,
    late,
    own,
    tree,
    estimates,
    complete: candidates.complete && early.length === rootOf.length,
  };
}
