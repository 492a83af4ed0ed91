import { type Adduct, chargeSign, isIntrinsic } from '../../chemistry/adduct.js';
import { H, SLOTS } from '../../engine/chemistry-kernels.js';
import type { Bounds } from '../bounds/bounds.js';
import { type AfterTerm, addPeak, EdgeTerms } from '../fragments/edge-terms.js';
import { Tally } from '../scoring/tally.js';
import type { Entry } from '../trees/proof.js';
import type { ScoreTerms, TreeNode } from './candidate.js';

/** Ions that stay on a fragment as its charge, where the adduct brought them. */
const CARRIERS = { positive: ['Na', 'K', 'Li'], negative: ['Cl', 'Br'] };

function total(terms: ScoreTerms): number {
  let sum = 0;
  for (const name in terms) sum += terms[name];
  return sum;
}

/** Writes out the trees of one spectrum's candidates, with every term of every node and loss. */
export class TreeNodes {
  private readonly tally: Tally;
  private readonly edges: EdgeTerms;

  constructor(private readonly bounds: Bounds) {
    this.tally = new Tally(bounds.scene.conditions.model.weights);
    this.edges = new EdgeTerms(bounds.scene, bounds.scene.vertices);
  }

  /** `links` are pairs of parent and child. */
  treeOf(entry: Entry, adduct: Adduct, links: ArrayLike<number>): TreeNode[] {
    const { tally, edges } = this;
    const { scene } = this.bounds;
    const { peakOf, firstRoot, emphasis } = scene.vertices;
    const carriers = CARRIERS[adduct.charge > 0 ? 'positive' : 'negative']
      .filter((symbol) => adduct.change[symbol] > 0)
      .map((symbol) => scene.slots.symbols.indexOf(symbol));
    const linkInto: number[] = new Array(emphasis.length).fill(-1);
    for (let at = 0; at < links.length; at += 2) linkInto[peakOf[links[at + 1]]] = at;

    const tree = [this.node(firstRoot + entry.tree.root, adduct, carriers, null, this.ownTerms(entry), {})];
    const placeOf: number[] = new Array(emphasis.length + 1).fill(0);
    // Heavier peaks first puts parents first, whichever way the tree was found.
    for (let peak = emphasis.length - 1; peak >= 0; peak--) {
      if (linkInto[peak] < 0) continue;
      const [parent, child] = [links[linkInto[peak]], links[linkInto[peak] + 1]];
      const [terms, lossTerms] = [{}, {}];
      addPeak(tally, peak, scene, this.into(terms, emphasis[peak]));
      edges.addFragment(tally, child, this.into(terms, emphasis[peak]));
      edges.addLoss(tally, parent, child, this.into(lossTerms, emphasis[peak]));
      placeOf[peak] = tree.length;
      tree.push(this.node(child, adduct, carriers, placeOf[peakOf[parent]], terms, lossTerms));
    }
    return tree;
  }

  private into(terms: Record<string, number>, factor = 1): AfterTerm {
    return (name) => this.tally.moveTo(terms, name, factor);
  }

  private ownTerms({ candidate, tree: { root, choices } }: Entry): ScoreTerms {
    const { emphasis, peakOf } = this.bounds.scene.vertices;
    const terms = {};
    this.bounds.terms.addEarly(this.tally, candidate, this.into(terms));
    this.bounds.terms.addLate(this.tally, candidate, choices.fragments, this.into(terms));
    for (const fragment of choices.fragments) {
      this.edges.addDifference(this.tally, root, fragment, this.into(terms, emphasis[peakOf[fragment]]));
    }
    return terms;
  }

  /** Its loss is the one that was scored last. */
  private node(
    vertex: number,
    adduct: Adduct,
    carriers: readonly number[],
    parent: number | null,
    terms: ScoreTerms,
    lossTerms: ScoreTerms,
  ): TreeNode {
    const { slots, merged, peaks, vertices } = this.bounds.scene;
    const { formulas, peakOf, errors } = vertices;
    const peak = peakOf[vertex] < peaks.length ? merged.usable[peakOf[vertex]] : merged.precursor;
    const mz = this.bounds.scene.mz[peakOf[vertex]];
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
      relativeIntensity: peak === null ? 0 : merged.all[peak].relativeIntensity,
      loss: parent === null ? null : slots.format(this.edges.lost, 0),
      score: total(terms),
      terms,
      lossScore: total(lossTerms),
      lossTerms,
    };
  }
}
