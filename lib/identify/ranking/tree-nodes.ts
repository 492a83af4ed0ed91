import { type Adduct, chargeSign, isIntrinsic } from '../../chemistry/adduct.js';
import { H, SLOTS } from '../../engine/chemistry-kernels.js';
import { DIFFERENCE, LOSS } from '../model/layout.js';
import type { ScoreTerms, TreeNode } from '../result.js';
import { addFragmentError, addFragmentFormula, addListedFragment } from '../scoring/fragment-terms.js';
import { addLossError, addLossSize, LostAtoms } from '../scoring/loss-terms.js';
import { Tally } from '../scoring/tally.js';
import type { Entry, ScoredCandidates } from './scored-candidates.js';

/** Ions that stay on a fragment as its charge, where the adduct brought them. */
const CARRIERS = { positive: ['Na', 'K', 'Li'], negative: ['Cl', 'Br'] };

interface Scored {
  readonly score: number;
  readonly terms: ScoreTerms;
}

/** Writes out the trees of one spectrum's candidates, with every term of every node and loss. */
export class TreeNodes {
  private readonly tally: Tally;
  private readonly lost: LostAtoms;

  constructor(private readonly scored: ScoredCandidates) {
    this.tally = new Tally(scored.vertices.conditions.model.weights);
    this.lost = new LostAtoms(scored.vertices);
  }

  /** `chosen` are the root's choices, and `links` pairs of parent and child. */
  treeOf(entry: Entry, chosen: readonly number[], links: ArrayLike<number>): TreeNode[] {
    const { adduct, state } = entry;
    const { peakOf, peaks, firstRoot, slots } = this.scored.vertices;
    const carriers = CARRIERS[adduct.charge > 0 ? 'positive' : 'negative']
      .filter((symbol) => adduct.change[symbol] > 0)
      .map((symbol) => slots.symbols.indexOf(symbol));
    const linkInto: number[] = new Array(peaks.length).fill(-1);
    for (let at = 0; at < links.length; at += 2) linkInto[peakOf[links[at + 1]]] = at;

    const tree = [
      this.node(firstRoot + state.root, adduct, carriers, null, this.ownTerms(entry, chosen), {
        loss: null,
        score: 0,
        terms: {},
      }),
    ];
    const placeOf: number[] = new Array(peaks.length + 1).fill(0);
    // Heavier peaks first puts parents first, whichever way the tree was found.
    for (let peak = peaks.length - 1; peak >= 0; peak--) {
      if (linkInto[peak] < 0) continue;
      const parent = links[linkInto[peak]];
      const child = links[linkInto[peak] + 1];
      placeOf[peak] = tree.length;
      tree.push(
        this.node(
          child,
          adduct,
          carriers,
          placeOf[peakOf[parent]],
          this.fragmentTerms(child),
          this.lossTerms(parent, child),
        ),
      );
    }
    return tree;
  }

  private node(
    vertex: number,
    adduct: Adduct,
    carriers: readonly number[],
    parent: number | null,
    own: Scored,
    edge: Scored & { readonly loss: string | null },
  ): TreeNode {
    const { slots, formulas, prepared, peakOf, errors, peaks } = this.scored.vertices;
    const peak = peakOf[vertex] < peaks.length ? prepared.usable[peakOf[vertex]] : prepared.precursor;
    const mz = this.scored.vertices.mz[peakOf[vertex]];
    const calculatedMz = mz - errors[vertex];
    const sign = chargeSign(adduct.charge);
    const atoms = slots.format(formulas, vertex);
    // The split into a neutral formula and an ionization is a convention only: scoring sees the ion's atoms.
    const carrier = carriers.find((slot) => formulas[vertex * SLOTS + slot] > 0) ?? H;
    const count = carrier === H ? adduct.charge : 1;
    const canSplit = !isIntrinsic(adduct) && formulas[vertex * SLOTS + carrier] >= count;
    const rest = canSplit ? slots.format(formulas, vertex, carrier, -count) : '';
    return {
      parent,
      peak,
      formula: rest || atoms,
      ion: rest ? `[M${count > 0 ? '+' : '-'}${slots.symbols[carrier]}]${sign}` : `[M]${sign}`,
      ionFormula: atoms + sign,
      mz,
      calculatedMz,
      massErrorPpm: (mz / calculatedMz - 1) * 1e6,
      relativeIntensity: peak === null ? 0 : prepared.all[peak].relativeIntensity,
      loss: edge.loss,
      score: own.score,
      terms: own.terms,
      lossScore: edge.score,
      lossTerms: edge.terms,
    };
  }

  private ownTerms({ hypothesis, state }: Entry, chosen: readonly number[]): Scored {
    const { scored, tally, lost } = this;
    const { conditions, peakOf, firstRoot } = scored.vertices;
    const { model } = conditions;
    const terms: Record<string, number> = {};
    const traced = new Tally(model.weights, (index, factor) => {
      terms[model.terms[index]] = (terms[model.terms[index]] ?? 0) + factor * model.weights[index];
    });
    scored.addOwn(traced, hypothesis, chosen);
    let formulas = 0;
    let listed: number | undefined;
    for (const fragment of chosen) {
      const gain = scored.peakTerms.gains[peakOf[fragment]];
      lost.between(firstRoot + state.root, fragment).addFormula(tally, DIFFERENCE);
      formulas += gain * tally.take();
      if (lost.addListed(tally, model.differenceStart)) listed = (listed ?? 0) + gain * tally.take();
    }
    if (chosen.length > 0) terms.differenceFormula = formulas;
    if (listed !== undefined) terms.commonDifference = (terms.commonDifference ?? 0) + listed;
    return { score: traced.take() + formulas + (listed ?? 0), terms };
  }

  private fragmentTerms(vertex: number): Scored {
    const { tally } = this;
    const { vertices, peakTerms } = this.scored;
    const gain = peakTerms.gains[vertices.peakOf[vertex]];
    const peak = gain * peakTerms.scores[vertices.peakOf[vertex]];
    addFragmentError(tally, vertices, peakTerms, vertex);
    const massError = gain * tally.take();
    addFragmentFormula(tally, vertices, vertex);
    const fragmentFormula = gain * tally.take();
    const score = peak + massError + fragmentFormula;
    if (!addListedFragment(tally, vertices, vertex)) return { score, terms: { peak, massError, fragmentFormula } };
    const commonFragment = gain * tally.take();
    return { score: score + commonFragment, terms: { peak, massError, fragmentFormula, commonFragment } };
  }

  private lossTerms(parent: number, child: number): Scored & { readonly loss: string } {
    const { tally, lost } = this;
    const { vertices, peakTerms } = this.scored;
    const gain = peakTerms.gains[vertices.peakOf[child]];
    addLossError(tally, vertices, parent, child);
    const lossMassError = gain * tally.take();
    addLossSize(tally, vertices, vertices.peakOf[parent], vertices.peakOf[child]);
    const lossSize = gain * tally.take();
    lost.between(parent, child).addFormula(tally, LOSS);
    const lossFormula = gain * tally.take();
    const loss = vertices.slots.format(lost.counts, 0);
    const score = lossMassError + lossSize + lossFormula;
    if (!lost.addListed(tally)) return { loss, score, terms: { lossMassError, lossSize, lossFormula } };
    const commonLoss = gain * tally.take();
    return { loss, score: score + commonLoss, terms: { lossMassError, lossSize, lossFormula, commonLoss } };
  }
}
